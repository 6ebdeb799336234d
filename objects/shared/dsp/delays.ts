/** Ways to read a delay line between its samples, and to change a delay without a click. */
import {
  add,
  and,
  type Blocking,
  blockState,
  delayLine,
  div,
  feedback,
  floor,
  gt,
  int,
  le,
  lt,
  max,
  mul,
  ne,
  type Num,
  type Real,
  sampleIndex,
  select,
  single,
  sub,
  type TappedDelayLine,
} from '../../../runtime/authoring/index.ts';
import { cubic } from './interpolation.ts';
import { blend, smoothStep } from './smoothing.ts';

const CROSSFADE_MILLISECONDS = 30;

/** The whole part of `delay − margin`, at least 1, and the rest. A plain number stays one, for the quick taps. */
function split(line: TappedDelayLine, delay: Num, margin: number) {
  if (typeof delay === 'number') {
    const whole = Math.max(1, Math.floor(delay - margin));
    return { at: (offset: number) => line.tap(whole + offset), whole, fraction: single(delay - whole) };
  }
  const whole = max(1, floor(sub(delay, margin)));
  const index = int.truncate(whole);
  return { at: (offset: number) => line.tap(int.add(index, offset)), whole, fraction: single(sub(delay, whole)) };
}

/** Four-point Lagrange interpolation, for a delay of at least 1. Below 2 it is linear, as the newest point is not there yet. */
export function cubicTap(line: TappedDelayLine, delay: Num): Real {
  const { at, whole, fraction } = split(line, delay, 0);
  const [near, far] = [at(0), at(1)];
  return select(lt(whole, 2), blend(near, far, fraction), cubic([at(-1), near, far, at(2)], fraction));
}

/**
 * The parts of Thiran's first-order all-pass interpolation, which loses no treble: y = η·(near − y₁) + far, with
 * η = (1 − d) / (1 + d) for a fraction d from ½ to 1½. A delay near 1 would need η near 1, and is rounded instead.
 */
export function allPassTapParts(line: TappedDelayLine, delay: Num): Real[] {
  const { at, fraction } = split(line, delay, 0.5);
  const [near, isWhole] = [at(0), lt(fraction, 0.01)];
  return [near, select(isWhole, near, at(1)), select(isWhole, 0, div(sub(1, fraction), add(1, fraction)))];
}

export const allPassInterpolated = ([near, far, eta]: readonly Real[]): Real =>
  feedback((y1) => sub(add(mul(eta, near), far), mul(eta, y1)));

/**
 * Reads at a delay that floats set. It fades from the old delay to the new, since a glide would bend the pitch. A change
 * during a fade waits for its end.
 */
export function crossfaded(read: (delay: Real) => Real[], delay: Real, { rate, blockSize }: Blocking): Real[] {
  const [older, newer, remaining] = [blockState('f64'), blockState('f64'), blockState()];
  const isIdle = le(remaining.value, 0);
  const from = older.set(select(isIdle, newer.value, older.value));
  const to = newer.set(select(isIdle, delay, newer.value));
  // Before the first block, the old delay is 0.
  const left = select(and(isIdle, ne(from, to), gt(from, 0)), 1, remaining.value);
  const step = 1000 / (CROSSFADE_MILLISECONDS * rate);
  remaining.set(max(0, sub(left, step * blockSize)));
  const share = smoothStep(max(0, sub(left, mul(int.toSingle(sampleIndex), step))));
  const old = read(max(from, 1));
  return read(to).map((part, index) => blend(part, old[index], share));
}

/** Schroeder's all-pass, (z⁻ᴺ − g) / (1 − g·z⁻ᴺ). `read` gives the line at the delay N. */
export function schroederAllPass(x: Real, gain: Num, longest: number, read: (line: TappedDelayLine) => Real): Real {
  const line = delayLine(longest);
  const late = read(line);
  const inner = add(x, mul(gain, late));
  line.write(inner);
  return sub(late, mul(gain, inner));
}

/** `x`, a whole number of samples ago. */
export function delayed(x: Real, samples: number): Real {
  if (samples < 1) return x;
  const line = delayLine(samples);
  const late = line.tap(samples);
  line.write(x);
  return late;
}
