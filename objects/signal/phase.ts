/** The phase that all of Pd's oscillators share. */
import {
  cell,
  control,
  dual,
  int,
  type Int,
  type Methods,
  mul,
  type Real,
  type SignalBox,
  state,
} from '../../runtime/authoring/index.ts';
import { phaseOf, TURN } from '../dsp/index.ts';

const PHASE = cell('phase', 'i32');

export const oscillatorInlets = {
  freq: dual({ help: 'The frequency, which may be negative.', unit: 'Hz' }),
  phase: control('A float sets the phase, in turns.'),
};

export function phaseMethods(box: SignalBox): Methods {
  const phase = box.cell(PHASE);
  return { float: (turns) => phase.set(Math.round((turns % 1) * TURN) | 0) };
}

/** The step is rounded to single precision first, as Pd's is, so that the two stay in phase. */
export function runningPhase(frequency: Real, rate: number): Int {
  const phase = state(PHASE);
  phase.set(int.add(phase.value, phaseOf(mul(frequency, 1 / rate))));
  return phase.value;
}
