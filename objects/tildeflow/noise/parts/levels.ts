/** Levels that change without a click. */
import {
  abs,
  add,
  blockState,
  type Parameter,
  eq,
  gt,
  int,
  lt,
  mul,
  type Num,
  portable,
  type Real,
  sampleIndex,
  select,
  type Setup,
  single,
  sub,
} from '../../../../runtime/authoring/index.ts';
import { decibelsToGain } from '../../../shared/dsp/index.ts';

export const GLIDE_MILLISECONDS = 10;

/** A one-pole never arrives, so within this distance it counts as there. */
export const ARRIVED = 1e-6;

/**
 * `target`, which is worked out from one inlet or from attributes: as it is for a signal, and gliding from its first value for floats.
 * The one-pole steps once a block, with straight lines between, so no sample waits for the one before.
 */
export function smoothed<Inlet extends string>(
  target: Num,
  { rate, blockSize, connected }: Setup<Inlet>,
  inlet?: NoInfer<Inlet>,
): Real {
  if (inlet && connected[inlet]) return single(target);
  const [reached, hasBegun] = [blockState('f64'), blockState()];
  const gap = select(eq(hasBegun.value, 0), 0, sub(reached.value, target));
  const shrunk = mul(gap, portable.exp((-1000 * blockSize) / (GLIDE_MILLISECONDS * rate)));
  const left = select(lt(abs(shrunk), ARRIVED), 0, shrunk);
  reached.set(add(target, left));
  hasBegun.set(1);
  return add(single(add(target, gap)), mul(single(mul(sub(left, gap), 1 / blockSize)), int.toSingle(sampleIndex)));
}

const OFF = -120;

/** A level in dB whose lowest value is silence. */
export const decibels = (help: string, initial = 0): Parameter => ({
  help: `${help} ${OFF}, or off, is silence.`,
  unit: 'dB',
  default: initial,
  range: [OFF, 60],
  names: { off: OFF },
});

export const decibelsOff = (help: string): Parameter => decibels(help, OFF);

export const gainOf = (level: Real): Real => select(gt(level, OFF), decibelsToGain(level), 0);
