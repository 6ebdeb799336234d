/** When two renderings count as the same. */
import type { Rendering } from './pd.ts';

/** A ramp that wraps one sample later is no difference to the ear. */
const OUTLIER_SHARE = 0.0005;
const SILENT_POWER = 1e-10;

export interface Tolerance {
  /** The most that the difference's power may be, relative to Pd's signal. */
  readonly residualDb: number;
  /** The absolute error allowed in a printed number, beside 1 part in 10,000. */
  readonly slack: number;
}

export const power = (samples: Float32Array): number => samples.reduce((sum, x) => sum + x * x, 0) / samples.length;

export const isAudible = (samples: Float32Array): boolean => power(samples) > SILENT_POWER;

const decibels = (a: Float32Array, b: Float32Array): number => 10 * Math.log10(power(a) / power(b));

/** The difference's power relative to the expected signal's, without its few worst samples. */
export function residualDb(expected: Float32Array, actual: Float32Array): number {
  const errors = expected.map((x, i) => Math.abs(x - actual[i])).sort();
  return decibels(errors.subarray(0, Math.ceil(errors.length * (1 - OUTLIER_SHARE))), expected);
}

function isSameLine(expected = '', actual = '', slack: number): boolean {
  const [left, right] = [expected.trim().split(/ +/), actual.trim().split(/ +/)];
  const isSameWord = (word: string, i: number) =>
    word === right[i] || Math.abs(Number(word) - Number(right[i])) <= slack + 1e-4 * Math.abs(Number(word));
  return left.length === right.length && left.every(isSameWord);
}

export function printDifference(
  expected: readonly string[],
  actual: readonly string[],
  slack: number,
): string | undefined {
  for (let i = 0; i < Math.max(expected.length, actual.length); i++) {
    if (!isSameLine(expected[i], actual[i], slack))
      return `print ${i + 1} is "${actual[i] ?? ''}", Pd has "${expected[i] ?? ''}"`;
  }
  return undefined;
}

function audioDifference(expected: Float32Array, actual: Float32Array, limit: number): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} samples, Pd has ${expected.length}`;
  if (!Number.isFinite(power(actual))) return 'NaN or infinity in the output';
  if (!isAudible(expected)) return power(actual) > 10 * SILENT_POWER ? 'sound where Pd is silent' : undefined;
  const residual = residualDb(expected, actual);
  if (residual > limit) return `audio differs by ${residual.toFixed(1)} dB`;
  // Clicks and impulses are all outliers, so their power is compared whole.
  const gain = decibels(actual, expected);
  return Math.abs(gain) > 0.1 ? `level differs by ${gain.toFixed(1)} dB` : undefined;
}

/** Says how `actual` departs from `expected`, or gives undefined if it does not. */
export const difference = (expected: Rendering, actual: Rendering, tolerance: Tolerance): string | undefined =>
  actual.problem ??
  printDifference(expected.prints, actual.prints, tolerance.slack) ??
  audioDifference(expected.samples, actual.samples, tolerance.residualDb);
