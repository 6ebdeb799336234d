/** Parameters that change without a click. */
import {
  abs,
  add,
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
  sub,
} from '../../../runtime/authoring/index.ts';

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
