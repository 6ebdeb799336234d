import { exponentOf, factorial, ldexp, polynomial, series, sumError } from './parts.ts';

const alternating = (index: number): number => (index % 2 === 0 ? -1 : 1);

/** Taylor series in x², after their first terms. They suffice up to π/4, and up to 7/16 for the arctangent. */
const SIN_TAIL = series(8, (i) => alternating(i) / factorial(2 * i + 3));
const COS_TAIL = series(7, (i) => -alternating(i) / factorial(2 * i + 4));
const ATAN_TAIL = series(22, (i) => alternating(i) / (2 * i + 3));

/** π/2 in three parts. The first two have 33 bits, so that their multiples below 2^20 are exact. */
const [RIGHT_HIGH, RIGHT_MIDDLE, RIGHT_LOW] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/** 2/π to enough binary places for the largest double. */
const PLACES = 1184;
const TWO_OVER_PI =
  0xa2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abdebbc561b7246e3a424dd2e006492eea09d1921cfe1deb1cb129a73ee88235f52ebb4484e99c7026b45f7e413991d639835339f49c845f8bbdf9283b1ff897ffde05980fef2f118b5a0a6d1f6d367ecf27cb09b74f463f669e5fea2d7527bac7ebe5f17b3d0739f78a5292ea6bfb5fb11f8d5d0856033046n;

/** The arctangents of 1/2, 1, 3/2 and infinity, each in two parts. */
const ANCHORS = [
  [0.4636476090008061, 2.2698777452961687e-17],
  [0.7853981633974483, 3.061616997868383e-17],
  [0.982793723247329, 1.3903311031230998e-17],
  [1.5707963267948966, 6.123233995736766e-17],
];

/** sin(quarters · π/2 + x + low), for |x| up to π/4. */
function sineAround(quarters: number, x: number, low: number): number {
  const square = x * x;
  const half = square / 2;
  const head = 1 - half;
  const value =
    quarters & 1
      ? head + (1 - head - half + (square * square * polynomial(COS_TAIL, square) - x * low))
      : x + (x * square * polynomial(SIN_TAIL, square) + low * head);
  return quarters & 2 ? -value : value;
}

/** Takes whole quarter turns off a large angle in integer arithmetic. */
function sineOfLarge(x: number, shift: number): number {
  const exponent = exponentOf(x) - 52;
  const turns = (BigInt(ldexp(x, -exponent)) * TWO_OVER_PI) >> BigInt(PLACES - exponent - 128);
  const fraction = BigInt.asIntN(128, turns);
  const quarters = Number(((turns - fraction) >> 128n) & 3n);
  const angle = (fraction << BigInt(PLACES)) / TWO_OVER_PI;
  const high = Number(angle);
  return sineAround(quarters + shift, ldexp(high, -128), ldexp(Number(angle - BigInt(high)), -128));
}

/** sin(x + shift · π/2). */
function shiftedSine(x: number, shift: number): number {
  if (!(Math.abs(x) < 1e6)) return Number.isFinite(x) ? sineOfLarge(x, shift) : NaN;
  const quarters = Math.round(x * (2 / Math.PI));
  const coarse = x - quarters * RIGHT_HIGH;
  const step = -quarters * RIGHT_MIDDLE;
  const fine = coarse + step;
  const rest = sumError(coarse, step) - quarters * RIGHT_LOW;
  return sineAround(quarters + shift, fine + rest, sumError(fine, rest));
}

export const sin = (x: number): number => (x === 0 ? x : shiftedSine(x, 0));

export const cos = (x: number): number => shiftedSine(x, 1);

export const tan = (x: number): number => sin(x) / cos(x);

export function atan(x: number): number {
  if (x < 0) return -atan(-x);
  if (x < 7 / 16) return x === 0 ? x : x + x * x * x * polynomial(ATAN_TAIL, x * x);
  const index = x < 11 / 16 ? 0 : x < 19 / 16 ? 1 : x < 39 / 16 ? 2 : 3;
  const anchor = (index + 1) / 2;
  const offset = index === 3 ? -1 / x : (x - anchor) / (1 + x * anchor);
  const [high, low] = ANCHORS[index];
  return high + (offset + (low + offset * offset * offset * polynomial(ATAN_TAIL, offset * offset)));
}

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

export function atan2(y: number, x: number): number {
  if (isNegative(y)) return -atan2(-y, x);
  const size = Math.abs(x);
  const angle = y === size ? (y === 0 ? 0 : Math.PI / 4) : atan(y / size);
  return isNegative(x) ? Math.PI - (angle - 2 * ANCHORS[3][1]) : angle;
}

export const asin = (x: number): number => atan2(x, Math.sqrt((1 - x) * (1 + x)));

export const acos = (x: number): number => atan2(Math.sqrt((1 - x) * (1 + x)), x);
