import { exp, expm1, log, log1p } from './exponential.ts';

/** Beyond this, e^−x is lost in the rounding of e^x. */
const LARGE = 20;
/** Beyond this, 1 is lost in the rounding of x². */
const HUGE = 1e9;

/** e^x / 2, which is finite a little further than e^x. */
const halfExp = (x: number): number => (x < 709 ? exp(x) / 2 : (exp(x / 2) / 2) * exp(x / 2));

export function sinh(x: number): number {
  if (x < 0) return -sinh(-x);
  if (x > LARGE) return halfExp(x);
  const growth = expm1(x);
  return (growth + growth / (growth + 1)) / 2;
}

export function cosh(x: number): number {
  const half = halfExp(Math.abs(x));
  return half + 0.25 / half;
}

export function tanh(x: number): number {
  if (x < 0) return -tanh(-x);
  if (x > LARGE) return 1;
  const growth = expm1(2 * x);
  return growth / (growth + 2);
}

export function asinh(x: number): number {
  if (x < 0) return -asinh(-x);
  if (x === 0) return x;
  return x > HUGE ? log(x) + Math.LN2 : log1p(x + (x * x) / (1 + Math.sqrt(1 + x * x)));
}

export function acosh(x: number): number {
  if (x < 1) return NaN;
  return x > HUGE ? log(x) + Math.LN2 : log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
}

export const atanh = (x: number): number => (x < 0 ? -atanh(-x) : log1p((2 * x) / (1 - x)) / 2);
