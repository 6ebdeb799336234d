/** Filters of one biquad, or of several in a row. */
import {
  add,
  dual,
  feedback,
  lt,
  mul,
  type Num,
  type Real,
  select,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { biquad, type BiquadCoefficients } from '../../shared/dsp/index.ts';
import type { Messages } from '../parts/declare.ts';
import { onNoise } from '../parts/examples.ts';
import { bypassable, choice, CLEAR, clearable, perChannel, recompiling } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { brickwall, butterworthFilter, cascade, crossover } from './cascades.ts';
import { angleOf, LEAST, prototypeGain, qOfBandwidth, qOfDecay, sectionAt, type Shape } from './coefficients.ts';
import { FILTER_INPUT, FILTER_OUTLET, hertz } from './ports.ts';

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
    response: ({ freq, reson }, at) => prototypeGain(shape, { freq, q: reson }, at),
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
  response: ({ freq, reson, db }, at) => prototypeGain('eq', { freq, q: reson, db }, at),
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
    response: ({ freq, slope, db }, at) => prototypeGain(shape, { freq, q: slope, db }, at),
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
