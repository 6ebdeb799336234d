/** Random numbers for kernels, and the events that they decide. */
import {
  add,
  and,
  double,
  floor,
  ge,
  int,
  type Int,
  lt,
  type Mask,
  mul,
  neg,
  type Num,
  type Real,
  select,
  state,
  type State,
  sub,
  clamp,
  eq,
} from '../../../../runtime/authoring/index.ts';

const SIGN_BIT = 0x80000000;

/** The state that follows `s`, which is also the draw. */
export function xorshift32(s: Int): Int {
  s = int.xor(s, int.shl(s, 13));
  s = int.xor(s, int.shrUnsigned(s, 17));
  return int.xor(s, int.shl(s, 5));
}

/** Draws from Marsaglia's xorshift128, whose cycle is 2¹²⁸ − 1 long. Its four words may not all be 0. */
export function xorshift128([x, y, z, w]: readonly State<Int>[]): Int {
  const t = int.xor(x.value, int.shl(x.value, 11));
  x.set(y.value);
  y.set(z.value);
  z.set(w.value);
  return w.set(int.xor(int.xor(int.xor(t, int.shrUnsigned(t, 8)), w.value), int.shrUnsigned(w.value, 19)));
}

/** An unsigned draw less 2³¹, as a signed one. */
export const centred = (s: Int): Int => int.xor(s, SIGN_BIT);

/** A signed draw from −1 to 1. */
export const bipolar = (draw: Int): Real => mul(int.toSingle(draw), 1 / SIGN_BIT);

/** A signed draw from 0 up to 1, which it never reaches. */
export const uniform = (draw: Int): Real => add(mul(int.toSingle(int.shr(draw, 8)), 1 / 0x1000000), 0.5);

/** s / 2³¹ − 1, for an unsigned draw. */
export const white = (s: Int): Real => bipolar(centred(s));

/** Whether draw / 2³² + ½ < perSecond / rate, for a signed draw. It compares integers, so no rounding moves an event. */
export function poisson(draw: Int, perSecond: Num, rate: number): Mask {
  const above = sub(SIGN_BIT, mul(double(perSecond), (2 * SIGN_BIT) / rate));
  return int.lt(draw, int.truncate(neg(floor(above))));
}

/** One event in each period, at any of its samples alike: until it has come, its chance is 1 / the samples left. */
export function oncePerPeriod(draw: Int, perSecond: Num, rate: number): Mask {
  // A period lasts `rate` units and a sample `perSecond`, so whole numbers never drift.
  const [elapsed, isSpent] = [state('f64'), state()];
  const step = clamp(double(perSecond), 0, rate);
  const fires = and(eq(isSpent.value, 0), lt(mul(uniform(draw), sub(rate, elapsed.value)), step));
  const next = add(elapsed.value, step);
  const isOver = ge(next, rate);
  elapsed.set(select(isOver, sub(next, rate), next));
  isSpent.set(select(isOver, 0, select(fires, 1, isSpent.value)));
  return fires;
}

export const isOdd = (draw: Int): Mask => int.eq(int.and(draw, 1), 1);
