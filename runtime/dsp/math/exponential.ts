import { exponentOf, factorial, ldexp, polynomial, productError, series, sumError } from './parts.ts';

/** ln 2 in two parts. The first has 32 bits, so that its multiples are exact. */
const [LN2_HIGH, LN2_LOW] = [0.6931471803691238, 1.9082149292705877e-10];
/** (e^r − 1 − r) / r², for |r| up to ln 2 / 2. */
const EXP_TAIL = series(12, (i) => 1 / factorial(i + 2));
/** (2 atanh s − 2s) / s³ in powers of s², for |s| up to 0.172. */
const LOG_TAIL = series(11, (i) => 2 / (2 * i + 3));
const LOG_FAR_TAIL = series(12, (i) => 2 / (2 * i + 5));
/** What 2/3 loses as a double. */
const TWO_THIRDS_LOW = 3.700743415417188e-17;

/** e^(high + low), where low is a small correction. */
function expOfSum(high: number, low: number): number {
  if (!(Math.abs(high) < 800)) return high < 0 ? 0 : high * Infinity;
  const octaves = Math.round(high * Math.LOG2E);
  const reduced = high - octaves * LN2_HIGH;
  const correction = low - octaves * LN2_LOW;
  const r = reduced + correction;
  const head = 1 + reduced;
  return ldexp(head + (1 - head + reduced + correction + r * r * polynomial(EXP_TAIL, r)), octaves);
}

export const exp = (x: number): number => expOfSum(x, 0);

export function expm1(x: number): number {
  if (Math.abs(x) < 0.35) return x === 0 ? x : x + x * x * polynomial(EXP_TAIL, x);
  if (!(Math.abs(x) < 36)) return exp(x) - 1;
  const octaves = Math.round(x * Math.LOG2E);
  const r = x - octaves * LN2_HIGH - octaves * LN2_LOW;
  const scale = ldexp(1, octaves);
  return scale - 1 + scale * r + scale * r * r * polynomial(EXP_TAIL, r);
}

/** The power of two that is nearest to x by ratio. */
const octaveOf = (x: number): number => (x > 1e308 ? 1 + octaveOf(x / 2) : exponentOf(x * Math.SQRT2));

const isPositiveFinite = (x: number): boolean => x > 0 && x < Infinity;

export function log(x: number): number {
  if (!isPositiveFinite(x)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  const octaves = octaveOf(x);
  // ln(1 + f) = 2 atanh s = f − s·f + s³·tail, in which the largest term is exact.
  const f = ldexp(x, -octaves) - 1;
  const s = f / (2 + f);
  return octaves * LN2_HIGH + (f - (s * (f - s * s * polynomial(LOG_TAIL, s * s)) - octaves * LN2_LOW));
}

export function log1p(x: number): number {
  const sum = 1 + x;
  if (sum === 1) return x;
  return isPositiveFinite(sum) ? log(sum) + sumError(1, x) / sum : log(sum);
}

export function log2(x: number): number {
  if (!isPositiveFinite(x)) return log(x);
  const octaves = octaveOf(x);
  return octaves + log(ldexp(x, -octaves)) / Math.LN2;
}

export function log10(x: number): number {
  const result = log(x) / Math.LN10;
  const whole = Math.round(result);
  return Math.abs(result - whole) < 1e-13 && pow(10, whole) === x ? whole : result;
}

/** e^(y ln x). The logarithm is carried in two doubles, because y magnifies its error. */
function positivePower(x: number, y: number): number {
  const octaves = octaveOf(x);
  const f = ldexp(x, -octaves) - 1;
  const divisor = 2 + f;
  const s = f / divisor;
  const sLow = (f - s * divisor - productError(s, divisor) - s * sumError(2, f)) / divisor;
  const square = s * s;
  const cube = square * s;
  const cubeLow = productError(square, s) + s * productError(s, s) + 3 * square * sLow;
  const third = cube * (2 / 3);
  const thirdLow = productError(cube, 2 / 3) + cube * TWO_THIRDS_LOW + cubeLow * (2 / 3);
  const head = 2 * s + third;
  const body = octaves * LN2_HIGH + head;
  const errors = sumError(2 * s, third) + sumError(octaves * LN2_HIGH, head) + thirdLow + 2 * sLow;
  const rest = errors + octaves * LN2_LOW + cube * square * polynomial(LOG_FAR_TAIL, square);
  const logarithm = body + rest;
  return expOfSum(y * logarithm, productError(y, logarithm) + y * sumError(body, rest));
}

/** Exact wherever the result fits 53 bits. */
function wholePower(x: number, count: number): number {
  let result = 1;
  for (let i = 0; i < count; i++) result *= x;
  return result;
}

/** With the special cases of C's pow. */
export function pow(x: number, y: number): number {
  if (y === 0 || x === 1) return 1;
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  if (y === 2) return x * x;
  if (x < 0 || Object.is(x, -0)) {
    if (Math.trunc(y) !== y && isPositiveFinite(-x)) return NaN;
    return Math.abs(y % 2) === 1 ? -pow(-x, y) : pow(-x, y);
  }
  if (!isPositiveFinite(x) || Math.abs(y) > 1e20) return x > 1 === y > 0 ? Infinity : 0;
  if (y === 1) return x;
  if (y === 0.5) return Math.sqrt(x);
  if (Number.isInteger(x) && Number.isInteger(y)) {
    if (x === 2) return ldexp(1, y);
    const whole = Math.abs(y) < 34 ? wholePower(x, Math.abs(y)) : Infinity;
    if (whole <= Number.MAX_SAFE_INTEGER) return y < 0 ? 1 / whole : whole;
  }
  return positivePower(x, y);
}

export const exp2 = (x: number): number => pow(2, x);

export function cbrt(x: number): number {
  if (!isPositiveFinite(Math.abs(x))) return x;
  const guess = Math.sign(x) * pow(Math.abs(x), 1 / 3);
  return guess + (x / (guess * guess) - guess) / 3;
}

export function hypot(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (!isPositiveFinite(larger)) return larger;
  const octaves = exponentOf(larger);
  const [a, b] = [ldexp(x, -octaves), ldexp(y, -octaves)];
  return ldexp(Math.sqrt(a * a + b * b), octaves);
}
