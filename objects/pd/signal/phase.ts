/** The phase that all of Pd's oscillators share. */
import {
  add,
  blockState,
  cell,
  clamp,
  control,
  declared,
  dual,
  flow,
  int,
  type Int,
  lastOf,
  type Methods,
  mul,
  type Real,
  round,
  type SignalBox,
  state,
  steering,
  sub,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { phaseOf, TURN } from '../../shared/dsp/index.ts';
import { EXACT_PHASE } from './exact.ts';

const PHASE = cell('phase', 'i32');

export const oscillatorInlets = {
  freq: steering(dual({ help: 'The frequency, which may be negative.', unit: 'Hz' })),
  phase: control('A float sets the phase, in turns.'),
};

export function phaseMethods(box: SignalBox): Methods {
  if (box.isExact) return declared({ float: (turns) => box.cell(EXACT_PHASE).set(turns) });
  const phase = box.cell(PHASE);
  const nearest = (turns: Value) => flow.floor(flow.add(flow.mul(turns, TURN), 0.5));
  return declared({ float: (turns) => phase.set(flow.integer(nearest(flow.sub(turns, flow.trunc(turns))))) });
}

/** Rounded to single precision, as Pd's step is, so that the two stay in phase. */
export const turnsPerSample = (frequency: Real, rate: number): Real => mul(frequency, 1 / rate);

export function runningPhase(step: Int): Int {
  const phase = state(PHASE);
  phase.set(int.add(phase.value, step));
  return phase.value;
}

/** The phase as each block begins, for a frequency that holds throughout the block. */
export function blockPhase(turns: Real, blockSize: number): Int {
  const phase = blockState(PHASE);
  phase.set(int.add(phase.value, phaseOf(mul(sub(turns, round(turns)), blockSize))));
  return phase.value;
}

/**
 * The step for Pd's table oscillators, which round their phase to 32 bits only once a block. What rounding took from
 * one block's steps is owed to the next, so that a slow oscillator keeps Pd's frequency.
 */
export function fineStep(turns: Real, blockSize: number): Int {
  const owed = blockState();
  const stepOf = (wanted: Real) => phaseOf(add(wanted, mul(owed.value, 1 / TURN)));
  const last = lastOf(turns);
  const lost = sub(mul(sub(last, round(last)), TURN), int.toSingle(stepOf(last)));
  owed.set(clamp(add(owed.value, mul(round(mul(lost, blockSize)), 1 / blockSize)), -1, 1));
  return stepOf(turns);
}
