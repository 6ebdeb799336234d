/** Circular functions for kernels, in radians and in their operand's precision. */
import {
  abs,
  add,
  clamp,
  div,
  double,
  floor,
  ge,
  gt,
  lt,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  type Real,
  round,
  select,
  single,
  sqrt,
  sub,
} from '../../../runtime/authoring/index.ts';
import { alternating, factorial, isDouble, operand, series } from './series.ts';

export const TWO_PI = 2 * Math.PI;

// π/2 in two parts, the first so short that its whole multiples are exact.
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_LOW = 6.077100506506192e-11;

/** sin(angle + quarters·π/2) */
function shiftedSine(angle: Num, quarters: number): Real {
  const narrowed = isDouble(operand(angle)) ? double : single;
  const x = double(angle);
  const n = round(mul(x, 2 / Math.PI));
  const r = clamp(narrowed(sub(x, mul(n, HALF_PI_HIGH), mul(n, HALF_PI_LOW))), -1, 1);
  const terms = { single: 5, double: 9 };
  const sine = mul(
    r,
    series(mul(r, r), terms, (k) => alternating(k) / factorial(2 * k + 1)),
  );
  const cosine = series(mul(r, r), terms, (k) => alternating(k) / factorial(2 * k));
  const turns = mul(add(n, quarters), 0.25);
  const halves = mul(narrowed(sub(turns, floor(turns))), 2);
  const size = select(ne(halves, floor(halves)), cosine, sine);
  return select(ge(halves, 1), neg(size), size);
}

export const sin = (angle: Num): Real => shiftedSine(angle, 0);
export const cos = (angle: Num): Real => shiftedSine(angle, 1);
export const tan = (angle: Num): Real => div(sin(angle), cos(angle));

/** For t from 0 to 1. Above tan(π/8), atan t = π/4 + atan((t − 1) / (t + 1)). */
function firstOctant(t: Real): Real {
  const isHigh = gt(t, Math.SQRT2 - 1);
  const r = select(isHigh, div(sub(t, 1), add(t, 1)), t);
  const angle = mul(
    r,
    series(mul(r, r), { single: 9, double: 20 }, (k) => alternating(k) / (2 * k + 1)),
  );
  return select(isHigh, add(angle, Math.PI / 4), angle);
}

/** The angle of the point (x, y); 0 at the origin. */
export function atan2(y: Num, x: Num): Real {
  const [rise, run] = [abs(y), abs(x)];
  const octant = firstOctant(clamp(operand(div(min(rise, run), max(rise, run))), 0, 1));
  const quadrant = select(gt(rise, run), sub(Math.PI / 2, octant), octant);
  const half = select(lt(x, 0), sub(Math.PI, quadrant), quadrant);
  return select(lt(y, 0), neg(half), half);
}

export const atan = (x: Num): Real => atan2(x, 1);

/** √(1 − x²), and 0 beyond ±1. */
const otherSide = (x: Num): Real => sqrt(max(0, mul(sub(1, x), add(1, x))));

export const asin = (x: Num): Real => atan2(x, otherSide(x));
export const acos = (x: Num): Real => atan2(otherSide(x), x);
