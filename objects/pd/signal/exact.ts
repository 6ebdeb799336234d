/** Parts for `--exact`: the same formulas as the quick ones, rounded at the places where Pd rounds them. */
import {
  abs,
  add,
  cell,
  clamp,
  gt,
  double,
  floor,
  int,
  mul,
  div,
  type Num,
  type Real,
  sampleIndex,
  select,
  type SignalBox,
  single,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';

/** For an object whose kernel has only these two variants. */
export const isExact = (box: SignalBox): boolean => box.isExact;

/** The largest that is not above x, within the normal numbers. */
const powerOfTwoIn = (x: Real): Real =>
  clamp(int.fromBits(int.and(int.bitsOf(x), 0x7f800000)), 1.17549435e-38, 1.70141183e38);

/** The last bit of a double near this is worth 2⁻³². */
const ROUNDER = 3 * 2 ** 19;

/** Pd keeps 32 bits of the fraction of a position in a table. */
export const toFixedPoint = (position: Real): Real => sub(add(double(position), ROUNDER), ROUNDER);

/** The same for a position of any size. From 2¹⁹ on, Pd takes the wrong bits, which halves it once or more. */
export function toOverflowingFixedPoint(position: Real): Real {
  const sum = abs(add(double(position), ROUNDER));
  const nearPower = double(powerOfTwoIn(single(sum)));
  return div(mul(sum, 2 ** 20), select(gt(nearPower, sum), mul(nearPower, 0.5), nearPower));
}

/** In turns. */
export const EXACT_PHASE = cell('exact phase', 'f64');

/**
 * An oscillator's position in a table of `points`, from 0 up to that. Each step is rounded to 2⁻³² point, and the
 * phase to 2⁻³² turn at the end of each block.
 */
export function exactPosition(turns: Real, points: Num, blockSize: number): Real {
  const phase = state(EXACT_PHASE);
  const rounder = div(ROUNDER, double(points));
  const now = add(phase.value, rounder);
  const next = sub(add(now, turns), rounder);
  const wrapped = (x: Real) => sub(x, floor(x));
  phase.set(select(int.eq(sampleIndex, blockSize - 1), wrapped(toFixedPoint(next)), next));
  return mul(wrapped(sub(now, rounder)), points);
}

/** The four-point cubic of `cubic`. With `isWide`, its outer steps are in double precision. */
export function exactCubic([a, b, c, d]: readonly Real[], fraction: Real, isWide: boolean): Real {
  const slope = sub(c, b);
  const bend = add(sub(mul(add(mul(slope, 3), sub(a, d)), fraction), add(a, a)), sub(mul(b, 3), d));
  const weight = isWide ? mul(sub(1, double(fraction)), single(0.1666667)) : mul(sub(1, fraction), 1 / 6);
  return single(add(mul(add(mul(bend, weight), slope), fraction), b));
}

/** 1/√x as Pd had it before 0.55: one step of Newton's method from the roots of x's power of two and ten top bits. */
export function newtonReciprocalRoot(x: Real): Real {
  const bits = int.bitsOf(x);
  const top = int.fromBits(int.or(int.and(bits, 0x007fe000), 0x3f800000));
  const rootOf = (part: Real) => single(div(1, sqrt(double(part))));
  const guess = double(mul(rootOf(powerOfTwoIn(x)), rootOf(top)));
  return sub(mul(guess, 1.5), mul(guess, 0.5, mul(guess, guess), x));
}
