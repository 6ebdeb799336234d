/** Filters of one biquad, or of several in a row. */
import {
  add,
  type Atoms,
  cell,
  control,
  double,
  dual,
  feedback,
  floatOf,
  gt,
  lt,
  max,
  mul,
  neg,
  type Num,
  type Port,
  portable,
  previous,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  spare,
} from '../../../runtime/authoring/index.ts';
import { biquad, type BiquadCoefficients, twoPoles } from '../../shared/dsp/index.ts';
import { type Messages, signalObject } from '../parts/declare.ts';
import { onNoise } from '../parts/examples.ts';
import { bypassable, choice, CLEAR, clearable, perChannel, recompiling, setAndRecompile } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { angleOf, LEAST, qOfBandwidth, qOfDecay, sectionAt, type Shape } from './coefficients.ts';

export const FILTER_INPUT = signal('The signal to filter.');
export const FILTER_OUTLET = { out: signal('The filtered signal.') };
export const hertz = (help: string, fallback = 0): Port => dual({ help, unit: 'Hz', default: fallback });

const RESONANCE = choice('resonance', ['q', 'bw', 't60']);
type Resonance = (typeof RESONANCE.words)[number];

const RESONANCE_MESSAGES = {
  ...CLEAR,
  q: 'The resonance is a Q, as at first.',
  bw: 'The resonance is a bandwidth in octaves.',
  t60: 'The resonance is the time that it takes to fall by 60 dB, in milliseconds.',
};

function qOf(mode: Resonance, reson: Real, angle: Real, rate: number): Real {
  if (mode === 'q') return reson;
  return mode === 'bw' ? qOfBandwidth(reson, angle) : qOfDecay(reson, angle, rate);
}

/** Without any resonance, the input passes unchanged. */
export function resonating(shape: Shape, x: Real, angle: Real, q: Real, decibels?: Real): Real {
  const isOff = lt(q, LEAST);
  const { b0, b1, b2, a1, a2 } = sectionAt(shape, angle, q, decibels);
  const unlessOff = (coefficient: Real, off = 0) => select(isOff, off, coefficient);
  return biquad(x, {
    b0: unlessOff(b0, 1),
    b1: unlessOff(b1),
    b2: unlessOff(b2),
    a1: unlessOff(a1),
    a2: unlessOff(a2),
  });
}

const eachChannel = (box: SignalBox, ...names: string[]): Messages =>
  Object.fromEntries(names.map((name) => [name, perChannel(box, name)]));

const resonantFilter = (name: string, shape: Shape, help: string, reson: number) =>
  bypassable({
    name,
    help,
    example: onNoise(`${name} 800 4`),
    flags: { '-bw': 'As `bw`.', '-t60': 'As `t60`.' },
    args: ['freq', 'reson'],
    inlets: {
      in: FILTER_INPUT,
      freq: hertz('The cutoff or centre frequency.'),
      reson: dual({ help: 'The resonance.', default: reson }),
    },
    outlets: FILTER_OUTLET,
    messages: RESONANCE_MESSAGES,
    create: (box) => clearable(box, { ...RESONANCE.messages(box), ...eachChannel(box, 'freq', 'reson') }),
    variant: RESONANCE.of,
    kernel({ in: x, freq, reson }, { rate, variant }) {
      const angle = angleOf(freq, rate);
      return resonating(shape, x, angle, qOf(variant, reson, angle, rate));
    },
  });

const GAIN = dual({ help: 'The boost, or if negative the cut.', unit: 'dB' });

const equaliser = bypassable({
  name: 'eq~',
  help: 'Boosts or cuts a band.',
  example: onNoise('eq~ 800 4 12'),
  flags: { '-bw': 'As `bw`.' },
  args: ['freq', 'reson', 'db'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The centre.'),
    reson: dual({ help: 'The resonance.', default: 1 }),
    db: GAIN,
  },
  outlets: FILTER_OUTLET,
  messages: RESONANCE_MESSAGES,
  create: (box) => clearable(box, { ...RESONANCE.messages(box), ...eachChannel(box, 'freq', 'reson', 'db') }),
  variant: RESONANCE.of,
  kernel({ in: x, freq, reson, db }, { rate, variant }) {
    const angle = angleOf(freq, rate);
    return resonating('eq', x, angle, qOf(variant, reson, angle, rate), db);
  },
});

const shelf = (shape: Shape, side: string) =>
  bypassable({
    name: `${shape}~`,
    help: `Boosts or cuts all that is ${side} a frequency.`,
    example: onNoise(`${shape}~ 800 1 6`),
    args: ['freq', 'slope', 'db'],
    inlets: {
      in: FILTER_INPUT,
      freq: hertz('The middle of the slope.'),
      slope: dual({ help: 'The steepness.', range: [0, 1] }),
      db: GAIN,
    },
    outlets: FILTER_OUTLET,
    messages: CLEAR,
    create: (box) => clearable(box, eachChannel(box, 'freq', 'slope', 'db')),
    kernel: ({ in: x, freq, slope, db }, { rate }) => biquad(x, sectionAt(shape, angleOf(freq, rate), slope, db)),
  });

const MOST_ALLPASS_ORDER = 128;

/** `order / 2` all-pass biquads in a row, with the last sample of their output fed back. */
export function allpassChain(x: Real, section: BiquadCoefficients, order: number, amount: Num): Real {
  const chain = (input: Real) => times(order / 2, () => section).reduce<Real>(biquad, input);
  return feedback((last) => chain(add(x, mul(amount, last))), 'f64');
}

export const allpassOrder = (box: SignalBox): number =>
  wholeWithin(box.parameter('n').get(), 2, MOST_ALLPASS_ORDER) & ~1;

const allpassFilter = bypassable({
  name: 'allpass.filt~',
  help: 'An all-pass filter of any even order, with feedback.',
  example: onNoise('allpass.filt~ 8 500 1 0.5'),
  args: ['n', 'freq', 'reson', 'feedback'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The centre.'),
    reson: dual({ help: 'The Q.', default: 1 }),
    feedback: dual({ help: 'How much of the output is fed back.', range: [-1, 1] }),
  },
  outlets: FILTER_OUTLET,
  attributes: { n: { help: `The order, up to ${MOST_ALLPASS_ORDER}.`, default: 2 } },
  messages: CLEAR,
  create: (box) =>
    clearable(box, {
      n: (order) => {
        recompiling(box, 'n').n(order);
        box.clearState();
      },
      ...eachChannel(box, 'freq', 'reson'),
    }),
  variant: allpassOrder,
  kernel: ({ in: x, freq, reson, feedback: amount }, { rate, variant: order }) =>
    allpassChain(x, sectionAt('allpass', angleOf(freq, rate), reson), order, amount),
});

/** Direct form II, as [biquad~] has it. It answers a change of coefficients as ELSE's cascades do. */
function canonical(x: Real, { b0, b1, b2, a1, a2 }: BiquadCoefficients): Real {
  const w = twoPoles(double(x), neg(a1), neg(a2));
  const w1 = previous(w);
  return add(mul(b0, w), mul(b1, w1), mul(b2, previous(w1)));
}

/** Section k of a Butterworth filter of order n has Q = 1 / (2·sin(π(2k + 1) / 2n)). An odd order ends with Q = ½. */
export const butterworth = (shape: Shape, x: Real, angle: Real, order: number): Real =>
  times(Math.ceil(order / 2), (k) => 0.5 / portable.sin((Math.PI * (2 * k + 1)) / (2 * order))).reduce<Real>(
    (y, q) => canonical(y, sectionAt(shape, angle, q)),
    x,
  );

const butterworthFilter = (name: string, shape: Shape, kind: string) =>
  signalObject({
    name,
    help: `A Butterworth ${kind} filter of any order.`,
    example: onNoise(`${name} 1000 8`),
    args: ['freq', 'n'],
    inlets: { in: FILTER_INPUT, freq: hertz('The cutoff.'), order: control('Sets the order.') },
    outlets: FILTER_OUTLET,
    attributes: { n: { help: 'The order, from 2 to 100.', default: 2 } },
    create(box) {
      const messages = recompiling(box, 'n');
      return { inlets: [{ messages }, undefined, { float: (order) => messages.n([order]) }] };
    },
    variant: (box) => wholeWithin(box.parameter('n').get(), 2, 100),
    kernel: ({ in: x, freq }, { rate, variant: order }) => butterworth(shape, x, angleOf(freq, rate), order),
  });

const brickwall = signalObject({
  name: 'brickwall~',
  help: 'A Butterworth low-pass filter of order 10.',
  example: onNoise('brickwall~ 2000'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('The cutoff. With 0, three eighths of the sample rate.') },
  outlets: FILTER_OUTLET,
  kernel: ({ in: x, freq }, { rate }) =>
    butterworth('lowpass', x, angleOf(select(gt(freq, 0), freq, 0.375 * rate), rate), 10),
});

const crossover = signalObject({
  name: 'crossover~',
  help: 'A Linkwitz–Riley crossover of order 4, whose two sides add up to a flat response.',
  example: onNoise('crossover~ 500'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('Where the sides meet.', 1000) },
  outlets: { low: signal('What is below.'), high: spare('What is above.') },
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel({ in: x, freq }, { rate }) {
    const angle = angleOf(max(freq, 1), rate);
    return (['lowpass', 'highpass'] as const).map((shape) => {
      const section = sectionAt(shape, angle, Math.SQRT1_2);
      return biquad(biquad(x, section), section);
    });
  },
});

const MOST_SECTIONS = 50;
const SECTIONS = cell('sections', 'i32');
const coefficient = (index: number) => cell(`coefficient ${index}`, 'f64');

const cascade = bypassable({
  name: 'biquads~',
  help: `Up to ${MOST_SECTIONS} biquads in a row, each given by five numbers as for [biquad~].`,
  example: `filter = [else/biquads~]\n[loadbang] -> (1.41 -0.74 0.08 0.17 0.08) -> filter\n[noise~] -> filter -> [*~ 0.1] => [dac~]`,
  inlets: { in: signal('The signal. A list sets the coefficients.') },
  outlets: FILTER_OUTLET,
  messages: CLEAR,
  create(box) {
    function list(values: Atoms): void {
      const count = Math.min(Math.floor(values.length / 5), MOST_SECTIONS);
      values.slice(0, 5 * count).forEach((value, i) => box.cell(coefficient(i)).set(floatOf(value)));
      setAndRecompile(box, box.cell(SECTIONS), count);
    }
    return { inlets: [{ list, messages: { clear: () => box.clearState() } }] };
  },
  variant: (box) => box.cell(SECTIONS).get(),
  kernel({ in: x }, { variant: count }) {
    const sections = times(count, (k) => times(5, (i) => setting(coefficient(5 * k + i))));
    const y = sections.reduce<Real>(
      (input, [c1, c2, b0, b1, b2]) => canonical(input, { b0, b1, b2, a1: neg(c1), a2: neg(c2) }),
      x,
    );
    return y;
  },
});

export const biquadFilters = [
  resonantFilter('lowpass~', 'lowpass', 'A resonant low-pass filter of order 2.', Math.SQRT1_2),
  resonantFilter('highpass~', 'highpass', 'A resonant high-pass filter of order 2.', Math.SQRT1_2),
  resonantFilter('bandpass~', 'bandpass', 'A band-pass filter with unity gain at its centre.', 1),
  resonantFilter('resonant~', 'resonant', 'A band-pass filter whose gain at the centre is its Q.', 0),
  resonantFilter('bandstop~', 'bandstop', 'A notch filter.', 1),
  resonantFilter('allpass.2nd~', 'allpass', 'An all-pass filter of order 2.', 1),
  equaliser,
  shelf('lowshelf', 'below'),
  shelf('highshelf', 'above'),
  allpassFilter,
  butterworthFilter('lop.bw~', 'lowpass', 'low-pass'),
  butterworthFilter('hip.bw~', 'highpass', 'high-pass'),
  brickwall,
  crossover,
  cascade,
];
