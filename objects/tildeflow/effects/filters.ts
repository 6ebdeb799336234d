/** Filters tuned in hertz, Q and decibels, which stay stable when they are swept. */
import { add, defineSignal, dual, type Port, portable, signal, spare } from '../../../runtime/authoring/index.ts';
import {
  type Equaliser,
  GENTLE_Q,
  highShelf,
  lowShelf,
  peak,
  stateVariable,
  tuning,
} from '../../shared/dsp/cookbook.ts';
import { analogGain } from '../../shared/response.ts';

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
    high: spare('High-pass.'),
    band: spare('Band-pass, with unity gain at the centre.'),
    notch: spare('All but that band.'),
  },
  response: ({ freq, q }, at) =>
    [[1], [0, 0, 1], [0, 1 / q], [1, 0, 1]].map((zeros) => analogGain(zeros, [1, 1 / q, 1], freq, at)),
  kernel({ in: x, freq, q }, { rate }) {
    const { low, high, band } = stateVariable(x, tuning(freq, rate), q);
    return [low, high, band, add(low, high)];
  },
});

/** The analogue prototypes of Robert Bristow-Johnson's Audio EQ Cookbook, in rising powers of s. A = 10^(gain/40). */
type Prototype = (a: number, q: number) => [zeros: number[], poles: number[]];

const shelfOf = (a: number, q: number) => [a, Math.sqrt(a) / q, 1];
const raised = (a: number, zeros: number[]) => zeros.map((c) => a * c);
const PROTOTYPES = new Map<Equaliser, Prototype>([
  [lowShelf, (a, q) => [raised(a, shelfOf(a, q)), shelfOf(a, q).reverse()]],
  [highShelf, (a, q) => [raised(a, shelfOf(a, q).reverse()), shelfOf(a, q)]],
  [
    peak,
    (a, q) => [
      [1, a / q, 1],
      [1, 1 / (a * q), 1],
    ],
  ],
]);

const equaliser = (name: string, help: string, filter: Equaliser, freq: Port, q: string) =>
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
    response: (band, at) =>
      analogGain(...PROTOTYPES.get(filter)!(portable.pow(10, band.gain / 40), band.q), band.freq, at),
    kernel: ({ in: x, ...band }, { rate }) => filter(x, band, rate),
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
