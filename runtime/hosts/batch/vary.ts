/** `--vary`: a value drawn for each seed. */
import { UsageError } from '../node/errors.ts';
import { hashOf } from './fingerprint.ts';

export type Span = readonly [low: number, high: number, step?: number];

/** A drawn value is short enough to be typed back with `--set`. */
const DIGITS = 6;

export function checkSpan(name: string, span: Span): void {
  const [low, high, step = 1] = Array.from(span);
  if ([low, high, step].every(Number.isFinite) && low! <= high! && step > 0) return;
  throw new UsageError(`vary "${name}" from a low number to a high one, in steps above 0 if any`);
}

/** Uniform. It depends only on the name and the seed, so more seeds or another varied name change no earlier value. */
export function draw(name: string, [low, high, step]: Span, seed: number): number {
  const fraction = parseInt(hashOf(`${seed} ${name}`, 12), 16) / 2 ** 48;
  const span = high - low;
  const offset =
    step === undefined ? fraction * span : step * Math.floor(fraction * Math.floor(span / step + 1 + 1e-9));
  const decimals = DIGITS - 1 - Math.floor(Math.log10(step ?? (span || 1)));
  return Math.min(high, Math.max(low, Number((low + offset).toFixed(Math.min(100, Math.max(0, decimals))))));
}
