import { defineSignal, dual, int, mul, signal, state, sub } from '../../../runtime/authoring/index.ts';
import { cosOfPhase, phaseOf, sinOfPhase } from '../../shared/dsp/index.ts';
import { quadrature } from '../../shared/dsp/quadrature.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';

/** Single-sideband modulation: cos(a + b) = cos a · cos b − sin a · sin b. */
export const freqshift = defineSignal({
  name: 'freqshift~',
  help: 'Moves every frequency by the same number of hertz, which makes harmonic sounds metallic.',
  example: '[saw~ 220] -> [*~ 0.2] -> [freqshift~ 75] => [dac~]',
  args: ['shift'],
  inlets: {
    in: signal('Any signal.'),
    shift: dual({ help: 'Up, or down if it is negative.', unit: 'Hz', default: 100, range: [-20000, 20000] }),
  },
  outlets: { out: signal('The shifted signal.') },
  kernel({ in: x, shift }, setup) {
    const { rate } = setup;
    const { inPhase, lagging } = quadrature(x, rate);
    const phase = state('i32');
    phase.set(int.add(phase.value, phaseOf(mul(smoothed(shift, setup, 'shift'), 1 / rate))));
    return sub(mul(inPhase, cosOfPhase(phase.value)), mul(lagging, sinOfPhase(phase.value)));
  },
});
