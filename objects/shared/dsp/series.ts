/** What the transcendental functions are made of. */
import { add, mul, type Num, type Real, real, single } from '../../../runtime/authoring/index.ts';

/** A plain number counts as single precision. */
export const operand = (x: Num): Real => (real(x).op === 'literal' ? single(x) : real(x));

export const isDouble = (x: Real): boolean => x.type === 'f64';

/** c₀ + c₁·x + c₂·x² + … */
export const polynomial = (x: Real, coefficients: readonly number[]): Real =>
  coefficients.map(real).reduceRight((rest, c) => add(mul(rest, x), c));

/** A power series in x, with as many terms as x's precision calls for. */
export function series(x: Real, terms: { single: number; double: number }, coefficient: (n: number) => number): Real {
  const length = isDouble(x) ? terms.double : terms.single;
  return polynomial(
    x,
    Array.from({ length }, (_, n) => coefficient(n)),
  );
}

export const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** (−1)ⁿ */
export const alternating = (n: number): number => (n % 2 ? -1 : 1);
