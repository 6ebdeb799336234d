/** Filters of several biquads in a row. */
import {
  add,
  type Atoms,
  cell,
  control,
  double,
  floatOf,
  gt,
  max,
  mul,
  neg,
  portable,
  previous,
  type Probe,
  type Real,
  select,
  setting,
  signal,
  spare,
} from '../../../runtime/authoring/index.ts';
import { biquad, type BiquadCoefficients, twoPoles } from '../../shared/dsp/index.ts';
import { signalObject } from '../parts/declare.ts';
import { onNoise } from '../parts/examples.ts';
import { bypassable, CLEAR, clearable, recompiling, setAndRecompile } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { angleOf, prototypeGain, sectionAt, type Shape } from './coefficients.ts';
import { FILTER_INPUT, FILTER_OUTLET, hertz } from './ports.ts';

/** Direct form II, as [biquad~] has it. It answers a change of coefficients as ELSE's cascades do. */
function canonical(x: Real, { b0, b1, b2, a1, a2 }: BiquadCoefficients): Real {
  const w = twoPoles(double(x), neg(a1), neg(a2));
  const w1 = previous(w);
  return add(mul(b0, w), mul(b1, w1), mul(b2, previous(w1)));
}

/** Section k of a Butterworth filter of order n has Q = 1 / (2·sin(π(2k + 1) / 2n)). An odd order ends with Q = ½. */
export const butterworthQs = (order: number): number[] =>
  times(Math.ceil(order / 2), (k) => 0.5 / portable.sin((Math.PI * (2 * k + 1)) / (2 * order)));

const butterworth = (shape: Shape, x: Real, angle: Real, order: number): Real =>
  butterworthQs(order).reduce<Real>((y, q) => canonical(y, sectionAt(shape, angle, q)), x);

export const butterworthGain = (shape: Shape, freq: number, order: number, at: Probe): number =>
  butterworthQs(order).reduce((gain, q) => gain * prototypeGain(shape, { freq, q }, at), 1);

export const butterworthFilter = (name: string, shape: Shape, kind: string) =>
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
    response: ({ freq, n }, at) => butterworthGain(shape, freq, n, at),
    kernel: ({ in: x, freq }, { rate, variant: order }) => butterworth(shape, x, angleOf(freq, rate), order),
  });

export const brickwall = signalObject({
  name: 'brickwall~',
  help: 'A Butterworth low-pass filter of order 10.',
  example: onNoise('brickwall~ 2000'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('The cutoff. With 0, three eighths of the sample rate.') },
  outlets: FILTER_OUTLET,
  response: ({ freq }, at) => butterworthGain('lowpass', freq || 0.375 * at.rate, 10, at),
  kernel: ({ in: x, freq }, { rate }) =>
    butterworth('lowpass', x, angleOf(select(gt(freq, 0), freq, 0.375 * rate), rate), 10),
});

export const crossover = signalObject({
  name: 'crossover~',
  help: 'A Linkwitz–Riley crossover of order 4, whose two sides add up to a flat response.',
  example: onNoise('crossover~ 500'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('Where the sides meet.', 1000) },
  outlets: { low: signal('What is below.'), high: spare('What is above.') },
  messages: CLEAR,
  create: (box) => clearable(box),
  response: ({ freq }, at) =>
    (['lowpass', 'highpass'] as const).map((shape) => portable.pow(butterworthGain(shape, freq, 2, at), 2)),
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
export const coefficient = (index: number) => cell(`coefficient ${index}`, 'f64');

export const cascade = bypassable({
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
