/** Filters tuned in hertz, Q and decibels, which stay stable when they are swept. */
import { add, defineSignal, div, dual, mul, signal, state, sub, clamp } from '../../runtime/authoring/index.ts';
import { tan } from '../dsp/index.ts';
import { equalise, GENTLE_Q, highShelf, lowShelf, peak } from '../noise/parts/cookbook.ts';

const frequency = (help: string, initial: number) => dual({ help, unit: 'Hz', default: initial, range: [1, 384000] });
const quality = (help: string) => dual({ help, default: GENTLE_Q, range: [0.05, 1000] });

export const svf = defineSignal({
  name: 'svf~',
  help: 'A state-variable filter with four outputs, 12 dB an octave, that can be swept at any speed.',
  example: 'filter = [svf~ 800 4]\n[noises~ pink 1] -> filter\nfilter.band => [dac~]',
  args: ['freq', 'q'],
  inlets: {
    in: signal('The signal to filter.'),
    freq: frequency('The cutoff or centre.', 1000),
    q: quality('The resonance: the gain of low and high at the cutoff.'),
  },
  outlets: {
    low: signal('Low-pass.'),
    high: signal('High-pass.'),
    band: signal('Band-pass, with unity gain at the centre.'),
    notch: signal('All but that band.'),
  },
  // Two trapezoidal integrators in a loop, solved for this sample, so that the tuning holds up to half the rate.
  kernel({ in: x, freq, q }, { rate }) {
    const [g, damping] = [tan(mul(clamp(mul(freq, 1 / rate), 0, 0.499), Math.PI)), div(1, q)];
    const scale = div(1, add(1, mul(g, add(g, damping))));
    const [first, second] = [state(), state()];
    const band = add(mul(scale, first.value), mul(mul(g, scale), sub(x, second.value)));
    first.set(sub(add(band, band), first.value));
    second.set(add(second.value, mul(add(g, g), band)));
    const [low, passed] = [add(second.value, mul(g, band)), mul(damping, band)];
    const notch = sub(x, passed);
    return [low, sub(notch, low), passed, notch];
  },
});

const equaliser = (name: string, help: string, design: typeof peak, freq: ReturnType<typeof frequency>, q: string) =>
  defineSignal({
    name,
    help,
    example: `[noises~ pink] -> [${name} ${freq.default} 9] => [dac~]`,
    args: ['freq', 'gain', 'q'],
    inlets: {
      in: signal('The signal to filter.'),
      freq,
      gain: dual({ help: 'The boost or cut.', unit: 'dB', default: 0, range: [-60, 60] }),
      q: quality(q),
    },
    outlets: { out: signal('The filtered signal.') },
    kernel: ({ in: x, ...band }, { rate }) => equalise(x, design(band, rate)),
  });

const [CORNER, STEEPNESS] = ['Where half of the gain is reached.', 'The steepness. Above 0.707 the shelf overshoots.'];

export const equalisers = [
  equaliser('lowshelf~', 'Boosts or cuts everything below a frequency.', lowShelf, frequency(CORNER, 200), STEEPNESS),
  equaliser(
    'highshelf~',
    'Boosts or cuts everything above a frequency.',
    highShelf,
    frequency(CORNER, 5000),
    STEEPNESS,
  ),
  equaliser('peak~', 'Boosts or cuts a band.', peak, frequency('The centre.', 1000), 'The centre over the width.'),
];
