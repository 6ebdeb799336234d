/** Parameters that change without a click. */
import {
  abs,
  add,
  and,
  blockState,
  eq,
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
  state,
  sub,
} from '../../../runtime/authoring/index.ts';

export const GLIDE_MILLISECONDS = 10;

/** A one-pole never reaches its target exactly, so it snaps to it within this distance. */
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

/** As `smoothed`, but with a time constant of its own, and for signals too. */
export function lagging(target: Real, milliseconds: number, rate: number): Real {
  const [reached, hasBegun] = [state('f64'), blockState()];
  hasBegun.set(1);
  const gap = select(and(eq(hasBegun.value, 0), int.eq(sampleIndex, 0)), 0, sub(reached.value, target));
  return reached.set(add(target, mul(gap, portable.exp(-1000 / (milliseconds * rate)))));
}

/** 3x² − 2x³, which goes from 0 to 1 with no slope at either end. */
export const smoothStep = (x: Real): Real => mul(x, x, sub(3, mul(2, x)));

/** a + share·(b − a) */
export const blend = (a: Num, b: Num, share: Num): Real => add(a, mul(share, sub(b, a)));
