/** Functions of C's library that `portable` lacks. */
import { portable } from '../../../runtime/authoring/index.ts';

const ROOT_PI = Math.sqrt(Math.PI);
/** Below this, erf's series is quick; above it, erfc's continued fraction is. */
const CROSSOVER = 2;
const TERMS = 60;

/** erf x = 2/√π · e^(−x²) · Σ 2ⁿ·x²ⁿ⁺¹ / (1·3···(2n + 1)) */
function erfNearZero(x: number): number {
  let sum = 0;
  for (let n = 0, term = x; n < TERMS; n++, term *= (2 * x * x) / (2 * n + 1)) sum += term;
  return (2 / ROOT_PI) * portable.exp(-x * x) * sum;
}

/** erfc x = e^(−x²)/√π / (x + ½/(x + 1/(x + …))) */
function erfcFarOut(x: number): number {
  let fraction = x;
  for (let n = TERMS; n > 0; n--) fraction = x + n / 2 / fraction;
  return portable.exp(-x * x) / ROOT_PI / fraction;
}

export const erf = (x: number): number =>
  Math.abs(x) < CROSSOVER ? erfNearZero(x) : Math.sign(x) * (1 - erfcFarOut(Math.abs(x)));

export const erfc = (x: number): number => (x < CROSSOVER ? 1 - erf(x) : erfcFarOut(x));

export function factorial(n: number): number {
  let product = 1;
  for (let k = 2; k <= n && product < Infinity; k++) product *= k;
  return product;
}

/** What is left after taking away the nearest multiple of y; of two that are as near, the even one. */
export function remainder(x: number, y: number): number {
  const [size, step] = [Math.abs(x), Math.abs(y)];
  const rest = size % step;
  const isPastHalf = 2 * rest > step || (2 * rest === step && size % (2 * step) >= step);
  return (x < 0 ? -1 : 1) * (isPastHalf ? rest - step : rest);
}

export const copysign = (size: number, sign: number): number =>
  sign < 0 || Object.is(sign, -0) ? -Math.abs(size) : Math.abs(size);

export const roundAway = (x: number): number => copysign(Math.floor(Math.abs(x) + 0.5), x);

export const roundToEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
