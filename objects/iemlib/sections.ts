/**
 * The filters' sections: H(s) = N(s) / (1 + a·s + b·s²), through the bilinear transform s = l·(1 − z⁻¹) / (1 + z⁻¹)
 * with l = cot(π·freq / rate). Given single precision, they round in iemlib's order, since below some 20 Hz the
 * rounding decides where their poles lie.
 */
import {
  abs,
  add,
  clamp,
  div,
  double,
  ge,
  min,
  mul,
  neg,
  type Num,
  previous,
  type Real,
  select,
  single,
  state,
  sub,
} from '../../runtime/authoring/index.ts';
import { cos, sin } from '../shared/dsp/index.ts';

/** `resonant` is a band-pass whose peak is Q. `peak` is the input with its band scaled by `gain`. */
export type Shape = 'low' | 'high' | 'band' | 'resonant' | 'stop' | 'all' | 'peak';

/** w = x + back₀·w₁ + back₁·w₂, y = forward₀·w + forward₁·w₁ + forward₂·w₂. A first-order section has one term less. */
export interface Coefficients {
  readonly forward: readonly Num[];
  readonly back: readonly Num[];
}

/** Keeps the poles inside the unit circle. */
const MARGIN = 0.9999998;

export const angleOf = (freq: Real, rate: number): Real => mul(freq, Math.fround(Math.PI) / rate);

export const cotangent = (angle: Real): Real => div(single(cos(double(angle))), single(sin(double(angle))));

/** `al` is a·l. */
export function firstOrder(shape: Shape, al: Real): Coefficients {
  const scale = div(1, add(1, al));
  const back = clamp(mul(scale, sub(al, 1)), -MARGIN, MARGIN);
  const high = mul(scale, al);
  return {
    forward: shape === 'low' ? [scale, scale] : shape === 'high' ? [high, neg(high)] : [neg(back), 1],
    back: [back],
  };
}

export function secondOrder(shape: Shape, l: Real, a: Num, b: Num = 1, gain: Num = 1): Coefficients {
  const [al, even] = [mul(a, l), add(mul(l, l, b), 1)];
  const scale = div(1, add(al, even));
  const back = [mul(scale, 2, sub(even, 2)), mul(scale, sub(al, even))];
  const mirrored = (outer: Real, middle: number) => [outer, mul(outer, middle), outer];
  const band = (outer: Real) => [outer, 0, neg(outer)];
  const notched = (width: Num) => [mul(scale, add(even, width)), neg(back[0]), mul(scale, sub(even, width))];
  const forward = {
    low: () => mirrored(scale, 2),
    high: () => mirrored(mul(scale, sub(even, 1)), -2),
    band: () => band(mul(scale, al)),
    resonant: () => band(mul(scale, l)),
    stop: () => notched(0),
    peak: () => notched(mul(gain, al)),
    all: () => [neg(back[1]), neg(back[0]), 1],
  };
  return { forward: forward[shape](), back };
}

/** The same, with any pole that rounding has put on or past the unit circle moved back inside. */
export function stabilized({ forward, back }: Coefficients): Coefficients {
  if (back.length < 2) return { forward, back };
  const [first, second] = [clamp(back[0], -2 * MARGIN, 2 * MARGIN), clamp(back[1], -MARGIN, MARGIN)];
  const arePolesReal = ge(add(mul(back[0], back[0]), mul(4, back[1])), 0);
  return { forward, back: [first, select(arePolesReal, min(second, sub(MARGIN, abs(first))), second)] };
}

/** Direct form II, in the precision of `x`. */
export function section(x: Real, { forward, back }: Coefficients): Real {
  const last = state(x.type, { mayLookAhead: false });
  const past = back.length > 1 ? [last.value, previous(last.value)] : [last.value];
  const now = last.set(add(x, ...past.map((w, i) => mul(back[i], w))));
  return add(mul(forward[0], now), ...past.map((w, i) => mul(forward[i + 1], w)));
}

/** N(s), from its constant term up, for `response`. */
export function numeratorOf(shape: Shape, order: number, a: number, gain = 1): number[] {
  if (order === 1) return shape === 'low' ? [1] : shape === 'high' ? [0, 1] : [1, -1];
  const byShape = { low: [1], high: [0, 0, 1], band: [0, a], resonant: [0, 1], stop: [1, 0, 1], all: [1, -a, 1] };
  return shape === 'peak' ? [1, gain * a, 1] : byShape[shape];
}
