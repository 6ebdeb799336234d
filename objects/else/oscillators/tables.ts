/** Oscillators that read a table. */
import {
  add,
  type Atoms,
  buffer,
  cell,
  clamp,
  div,
  dual,
  floor,
  int,
  min,
  mul,
  portable,
  previous,
  real,
  type Real,
  round,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { butterworthQs } from '../filters/cascades.ts';
import { ON_NUMBERS, type Section, sectionOf } from '../filters/coefficients.ts';
import { type Flags, type Given, type Messages, numberArgument, signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { between, fractional } from '../parts/kernels.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { RandomStream } from '../parts/random.ts';
import {
  followTable,
  INTERPOLATION,
  INTERPOLATION_FLAGS,
  INTERPOLATION_MESSAGES,
  interpolationMessages,
  readCycle,
} from '../parts/tables.ts';
import {
  FREQUENCY_INLET,
  oscillator,
  OSCILLATOR,
  PHASE_INLETS,
  phaseAt,
  type PhaseInputs,
  type PhaseSetup,
  tuningOf,
} from './phase.ts';
import { plainOscillator } from './waves.ts';

const WAVETABLE_EXAMPLE = (box: string) => `[table wave 4]\n[loadbang] -> (; wave 0 0 1 0.5 -1)\n${heard(box)}`;
const SLICES = [cell('slices across', 'f32'), cell('slices down', 'f32')];

const TABLE_OSCILLATOR = {
  ...OSCILLATOR,
  outlets: { out: signal('The wave.') },
  messages: { 'table NAME': 'Uses another table.', ...INTERPOLATION_MESSAGES, ...OSCILLATOR.messages },
  variant: (box: SignalBox) => ({
    ...tuningOf(box),
    interpolation: INTERPOLATION.of(box),
    isSliced: SLICES.map((key) => box.cell(key).get() > 1),
  }),
  create(box: SignalBox, given: Given): SignalInstance {
    const { find, set } = followTable(box, symbolOf(given.rest[0]));
    const n = (counts: Atoms) => {
      SLICES.forEach((key, i) => box.cell(key).set(wholeWithin(counts[i], 1, 2 ** 20)));
      box.recompile();
    };
    n([]);
    if (typeof given.rest[0] === 'number') box.parameter('freq').set(given.rest[0]);
    return oscillator(box, given, 1, { messages: { table: set, n, ...interpolationMessages(box) }, prepare: find });
  },
};

const TABLE_NAME = argument('table', 'any', 'The name of the table, which needs no guard points.');
const flagsWith = (slices: Flags) => ({ ...OSCILLATOR.flags, ...INTERPOLATION_FLAGS, ...slices });

type TableVariant = ReturnType<typeof TABLE_OSCILLATOR.variant>;

/** The table is cut into slices of one cycle each, which form rows. Each position fades between two neighbours. */
function scanned(phase: Real, positions: readonly Real[], { interpolation, isSliced }: TableVariant): Real {
  const [samples, counts] = [buffer('table'), SLICES.map((key) => setting(key))];
  const size = floor(div(int.toDouble(samples.length), mul(counts[0], counts[1])));
  const sliceAt = (slice: Real) => readCycle(samples, phase, size, interpolation, int.truncate(mul(slice, size)));
  function fading(axis: number, read: (index: Real) => Real): Real {
    if (!isSliced[axis] || !positions[axis]) return read(real(0));
    const place = mul(clamp(positions[axis], 0, 1), sub(counts[axis], 1));
    const first = floor(place);
    return between(read(first), read(min(add(first, 1), sub(counts[axis], 1))), sub(place, first));
  }
  return fading(1, (row) => fading(0, (column) => sliceAt(add(mul(row, counts[0]), column))));
}

const position = (help: string) => dual({ help, range: [0, 1] });

const wavetable = signalObject({
  name: 'wavetable~',
  aliases: ['wt~'],
  help: 'Plays a table as one cycle, or fades through its slices.',
  example: WAVETABLE_EXAMPLE('wavetable~ wave 110'),
  ...TABLE_OSCILLATOR,
  flags: flagsWith({ '-n N': 'Cuts the table into so many cycles, as the message `n` does.' }),
  args: [TABLE_NAME, 'freq', 'phase', 'slice'],
  inlets: { freq: FREQUENCY_INLET, ...PHASE_INLETS, slice: position('From the first slice to the last.') },
  kernel: (inputs, setup) => scanned(phaseAt(inputs, setup), [inputs.slice], setup.variant),
});

const wt2d = signalObject({
  name: 'wt2d~',
  help: 'Fades through the slices of a table in two dimensions.',
  example: WAVETABLE_EXAMPLE('wt2d~ wave 110'),
  ...TABLE_OSCILLATOR,
  flags: flagsWith({ '-n COLUMNS ROWS': 'Cuts the table into rows of cycles, as the message `n` does.' }),
  args: [TABLE_NAME, 'freq', 'phase', 'x', 'y'],
  inlets: {
    freq: FREQUENCY_INLET,
    ...PHASE_INLETS,
    x: position('From the first column to the last.'),
    y: position('From the first row to the last.'),
  },
  kernel: (inputs, setup) => scanned(phaseAt(inputs, setup), [inputs.x, inputs.y], setup.variant),
});

const OVERSAMPLING = 8;
const DECIMATOR_ORDER = 10;

/** Reads the table at several points in each sample, and low-passes those before it keeps one. */
const bandLimitedTable = signalObject({
  name: 'bl.wavetable~',
  help: `Plays a table as one cycle, oversampled ${OVERSAMPLING} times so that it hardly aliases.`,
  example: WAVETABLE_EXAMPLE('bl.wavetable~ wave 110'),
  ...TABLE_OSCILLATOR,
  flags: flagsWith({}),
  args: [TABLE_NAME, 'freq', 'phase'],
  inlets: { freq: FREQUENCY_INLET, ...PHASE_INLETS },
  kernel(inputs, setup) {
    const phase = phaseAt(inputs, setup);
    const change = sub(phase, previous(phase));
    const step = div(sub(change, round(change)), OVERSAMPLING);
    let run = times(OVERSAMPLING, (k) =>
      scanned(fractional(sub(phase, mul(step, OVERSAMPLING - 1 - k))), [], setup.variant),
    );
    const angle = (2 * Math.PI * 0.375) / OVERSAMPLING;
    for (const q of butterworthQs(DECIMATOR_ORDER)) {
      run = filteredRun(
        run,
        sectionOf(ON_NUMBERS, 'lowpass', { cosine: portable.cos(angle), sine: portable.sin(angle), q, a: 1 }),
      );
    }
    return run[OVERSAMPLING - 1];
  },
});

/** A biquad in transposed direct form II, stepped once for each of several values. */
function filteredRun(run: readonly Real[], { b0, b1, b2, a1, a2 }: Section<number>): Real[] {
  const states = [state(), state()];
  let [s1, s2] = states.map(({ value }) => value);
  const outputs = run.map((x) => {
    const y = add(mul(b0, x), s1);
    [s1, s2] = [sub(add(mul(b1, x), s2), mul(a1, y)), sub(mul(b2, x), mul(a2, y))];
    return y;
  });
  [s1, s2].forEach((next, i) => states[i].set(next));
  return outputs;
}

const CYCLE_POINTS = 4096;

/** An oscillator that fills a table of its own. */
function ownTable(box: SignalBox): (fill: (samples: Float32Array) => void) => void {
  const points = box.allocate(CYCLE_POINTS);
  box.bind('table', points);
  return (fill) => fill(points.samples);
}

const readOwnTable = (inputs: PhaseInputs, setup: PhaseSetup) =>
  readCycle(buffer('table'), phaseAt(inputs, setup), real(CYCLE_POINTS), 'spline');

/** The amplitude of each harmonic. All are sines, except those of the impulse. */
const HARMONICS: Readonly<Record<string, (k: number) => number>> = {
  saw: (k) => 1 / k,
  saw2: (k) => (k % 2 ? 1 : -1) / k,
  square: (k) => (k % 2) / k,
  tri: (k) => ((k % 2) * (k % 4 === 1 ? 1 : -1)) / (k * k),
  imp: () => 1,
};
const MOST_HARMONICS = 1024;

export function normalise(samples: Float32Array, peak = 1): void {
  const largest = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  if (largest > 0) for (let i = 0; i < samples.length; i++) samples[i] *= peak / largest;
}

const sineCycle = () =>
  Float64Array.from({ length: CYCLE_POINTS }, (_, i) => portable.sin((2 * Math.PI * i) / CYCLE_POINTS));

const additive = signalObject({
  name: 'bl.osc~',
  help: 'A classic wave made of a fixed number of harmonics.',
  example: heard('bl.osc~ saw 12 220'),
  ...OSCILLATOR,
  args: [
    argument('wave', 'symbol', 'As one of the messages.'),
    numberArgument('harmonics', 'As `n`. Default: 1.'),
    'freq',
    'phase',
  ],
  inlets: { freq: FREQUENCY_INLET, ...PHASE_INLETS },
  outlets: { out: signal('The wave, with a peak of 1.') },
  messages: {
    'saw, saw2, square, tri, imp': 'Chooses the wave.',
    'n N': `The highest harmonic, up to ${MOST_HARMONICS}.`,
    ...OSCILLATOR.messages,
  },
  create(box, given) {
    const [refill, sines] = [ownTable(box), box.shared(sineCycle)];
    function build(wave: string, highest: number): Messages {
      return {
        ...Object.fromEntries(Object.keys(HARMONICS).map((name) => [name, () => draw((wave = name), highest)])),
        n: ([count]) => draw(wave, (highest = wholeWithin(count, 1, MOST_HARMONICS))),
      };
    }
    function draw(wave: string, highest: number): void {
      box.spend((CYCLE_POINTS * highest) / 64);
      const lead = wave === 'imp' ? CYCLE_POINTS / 4 : 0;
      refill((samples) => {
        samples.fill(0);
        for (let k = 1; k <= highest; k++) {
          const amplitude = HARMONICS[wave](k);
          for (let i = 0; i < CYCLE_POINTS; i++) samples[i] += amplitude * sines[(k * i + lead) % CYCLE_POINTS];
        }
        normalise(samples);
      });
    }
    const wave = symbolOf(given.rest[0], 'saw');
    if (!Object.hasOwn(HARMONICS, wave)) throw new Error(`its waves are ${Object.keys(HARMONICS).join(', ')}`);
    const messages = build(wave, 1);
    messages.n(given.rest.slice(1));
    return oscillator(box, given, 1, { messages });
  },
  variant: tuningOf,
  kernel: readOwnTable,
});

const NOISE_POINTS = 512;

const oscnoise = plainOscillator(
  'oscnoise~',
  `Plays ${NOISE_POINTS} random points as one cycle. A bang draws new ones.`,
  (inputs, setup) => readCycle(buffer('table'), phaseAt(inputs, setup), real(NOISE_POINTS), 'spline'),
  {
    create(box: SignalBox, given: Given) {
      const [refill, random] = [ownTable(box), new RandomStream(box)];
      const bang = () => refill((samples) => samples.set(times(NOISE_POINTS, () => random.bipolar())));
      bang();
      return oscillator(box, given, 1, { bang });
    },
  },
);

export const tableOscillators = [wavetable, wt2d, bandLimitedTable, additive, oscnoise];
