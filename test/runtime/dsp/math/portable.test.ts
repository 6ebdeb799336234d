import { describe, expect, it } from 'vitest';
import * as portable from '../../../../runtime/dsp/math/index.ts';

const SPECIAL = [0, -0, 1, -1, 2, -2, 0.5, -0.5, 3, Infinity, -Infinity, NaN, 5e-324, 1e-300, 710, 1e22, 1.7e308];

/** Both signs, dense near 1 and thinning out over all magnitudes. */
const samples = Array.from({ length: 6000 }, (_, i) => {
  const spread = ((i * 0.6180339887498949) % 1) * 2 - 1;
  return (i % 2 ? -1 : 1) * Math.exp(spread * [1, 6, 700][i % 3]);
});

function ulps(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  if (!Number.isFinite(expected) || !Number.isFinite(actual) || expected === actual) return Infinity;
  return Math.abs(actual - expected) / Math.max(5e-324, 2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52));
}

const worst = (name, cases) =>
  cases.map((args) => [ulps(portable[name](...args), Math[name](...args)), ...args]).sort((a, b) => b[0] - a[0])[0];

describe('portable math', () => {
  // Math's own results are up to one unit off too.
  it.each([
    ...['sin', 'cos', 'atan', 'exp', 'log', 'log1p', 'cbrt'].map((name) => [name, 1]),
    ...['tan', 'asin', 'acos', 'expm1', 'log2', 'log10', 'cosh'].map((name) => [name, 2]),
    ...['sinh', 'tanh', 'asinh', 'acosh', 'atanh'].map((name) => [name, 3]),
  ])('%s is within %d ulp of Math', (name, limit) => {
    const [error, x] = worst(
      name,
      [...SPECIAL, ...samples].map((value) => [value]),
    );
    expect(error, `at ${x}`).toBeLessThanOrEqual(limit);
  });

  it.each(['pow', 'atan2', 'hypot'])('%s is within 2 ulp of Math', (name) => {
    const pairs = [
      ...SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])),
      ...samples.map((x, i) => [x, samples[(i * 7 + (i >> 3)) % 6000]]),
    ];
    // C and JavaScript disagree on powers of ±1, and on a NaN beside an infinity.
    const [error, ...at] = worst(
      name,
      pairs.filter(([x, y]) => (Number.isFinite(y) ? !Number.isNaN(x) : Math.abs(x) !== 1 && Number.isFinite(x))),
    );
    expect(error, `at ${at}`).toBeLessThanOrEqual(2);
  });

  it('is exact where the result is a round number', () => {
    const { pow, log2, log10, exp2, cbrt, ldexp } = portable;
    expect([pow(10, 15), pow(10, -3), pow(-3, 5), pow(9, 0.5), exp2(-1074)]).toEqual([1e15, 0.001, -243, 3, 5e-324]);
    expect([log2(1024), log10(1000), log10(1e-5), cbrt(27), ldexp(3, 4)]).toEqual([10, 3, -5, 3, 48]);
  });
});
