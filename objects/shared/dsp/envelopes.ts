/** Envelopes, and followers of a signal's level. Slow states are doubles, whose small steps survive at 192 kHz. */
import {
  abs,
  add,
  and,
  div,
  double,
  ge,
  gt,
  lt,
  type Mask,
  max,
  min,
  mul,
  type Num,
  or,
  type Real,
  select,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { exp } from './folded.ts';
import { blend } from './smoothing.ts';

/** What is left after one sample of a decay with this time constant. */
export const decayOver = (milliseconds: Num, rate: number): Real => exp(div(-1000 / rate, max(1e-6, milliseconds)));

/** The step that goes from 0 to 1 in this time, or in one sample if that is longer. */
export const stepOver = (milliseconds: Num, rate: number): Real =>
  div(1, max(1, mul(double(milliseconds), rate / 1000)));

/** The greatest magnitude among some channels. */
export const peakOfChannels = ([first, ...rest]: readonly Real[]): Real => max(abs(first), ...rest.map(abs));

/** Jumps up to each peak of `x`, stays for `holdSamples`, and then falls towards `x` by the factor `decay`. */
export function heldPeak(x: Real, holdSamples: number, decay: Real): Real {
  const [level, waited] = [state('f64'), state()];
  const isPeak = ge(x, level.value);
  const isHolding = lt(waited.value, holdSamples);
  waited.set(select(isPeak, 0, min(add(waited.value, 1), holdSamples)));
  return level.set(select(isPeak, x, select(isHolding, level.value, blend(x, level.value, decay))));
}

/** The greatest of the last `length` samples, and of up to as many before those. `x` may not be negative. */
export function recentMaximum(x: Real, length: number): Real {
  const [count, current, completed] = [state(), state(), state()];
  const isFull = ge(count.value, length);
  count.set(select(isFull, 1, add(count.value, 1)));
  return max(
    current.set(max(select(isFull, 0, current.value), x)),
    completed.set(select(isFull, current.value, completed.value)),
  );
}

/** `begins` and `ends` hold for one sample each. The times are in ms, and `curve` goes from 0 (straight) to 1. */
export interface AdsrInputs extends Readonly<
  Record<'peak' | 'attack' | 'decay' | 'sustain' | 'release' | 'curve', Real>
> {
  readonly begins: Mask;
  readonly ends: Mask;
}

/**
 * The attack is straight. Decay and release follow u·(1 − curve + curve·u³), where u is the share of their time that is
 * left: it is close to an exponential, but arrives on time.
 */
export function adsr({ begins, ends, peak, attack, decay, sustain, release, curve }: AdsrInputs, rate: number): Real {
  // Progress goes from 0 to 1 in the attack and the release, and from 1 to 2 in the decay.
  const [wasOn, progress, origin, level] = [state(), state('f64'), state(), state()];
  const changes = or(begins, and(ends, gt(wasOn.value, 0)));
  const isOn = gt(wasOn.set(select(begins, 1, select(ends, 0, wasOn.value))), 0);
  const from = origin.set(select(changes, level.value, origin.value));

  const before = select(changes, 0, progress.value);
  const isDecaying = and(isOn, ge(before, 1));
  const step = select(isDecaying, stepOver(decay, rate), select(isOn, stepOver(attack, rate), stepOver(release, rate)));
  const end = select(isDecaying, 2, 1);
  const left = single(sub(end, progress.set(min(add(before, step), end))));

  const fall = mul(left, add(sub(1, curve), mul(curve, left, left, left)));
  const whileOn = select(isDecaying, mul(peak, blend(sustain, 1, fall)), blend(peak, from, left));
  return level.set(select(isOn, whileOn, mul(from, fall)));
}
