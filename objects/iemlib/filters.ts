/** Filters of the first and second order, whose settings glide. */
import {
  add,
  cell,
  double,
  mul,
  single,
  state,
  type Atoms,
  control,
  defineSignal,
  div,
  floatOf,
  max,
  portable,
  signal,
  type SignalBox,
  sub,
} from '../../runtime/authoring/index.ts';
import { exp } from '../shared/dsp/index.ts';
import { analogGain, digitalGain } from '../shared/response.ts';
import { GLIDE_INLET, Glides, gliding, glidingSection, glidingTuning, positive } from './glides.ts';
import { firstOrder, numeratorOf, secondOrder, type Shape } from './sections.ts';

const TUNED = { in: signal('The signal.'), freq: control('In Hz.') };
export const FILTERED = { out: signal('The filtered signal.') };

export const exampleOf = (box: string): string => `[noise~] -> [iemlib/${box}] -> [*~ 0.1] => [dac~]`;

/** The ports of a filter that has a frequency and no other setting. */
export const BY_FREQUENCY = {
  args: ['freq', 'glide'] as const,
  inlets: { ...TUNED, glide: GLIDE_INLET },
  outlets: FILTERED,
  create(box: SignalBox) {
    const glides = new Glides(box, floatOf(box.args[1]));
    return { inlets: [undefined, glides.parameter('freq', floatOf(box.args[0]), positive), glides.inlet] };
  },
};

const simple = (name: string, shape: Shape, kind: string) =>
  defineSignal({
    name,
    help: `A first-order ${kind} filter.`,
    example: exampleOf(`${name} 1000 50`),
    ...BY_FREQUENCY,
    kernel: ({ in: x }, { rate }) => glidingSection(x, firstOrder(shape, glidingTuning(rate))),
    response: (_, at) => analogGain(numeratorOf(shape, 1, 1), [1, 1], floatOf(at.args[0]), at),
  });

const dampingOf = (q: number): number => 1 / positive(q);

const resonant = (name: string, shape: Shape, kind: string, measure: 'q' | 'width' = 'q', aliases: string[] = []) =>
  defineSignal<string>({
    name,
    aliases,
    help: `A second-order ${kind} filter, set by its ${measure === 'q' ? 'Q' : 'bandwidth'}.`,
    example: exampleOf(`${name} 1000 ${measure === 'q' ? 2 : 500} 50`),
    args: ['freq', measure, 'glide'],
    inlets: { ...TUNED, [measure]: control(measure === 'q' ? 'The Q.' : 'In Hz.'), glide: GLIDE_INLET },
    outlets: FILTERED,
    create(box) {
      const glides = new Glides(box, floatOf(box.args[2]));
      const freq = glides.parameter('freq', floatOf(box.args[0]), positive);
      const breadth = glides.parameter(measure, floatOf(box.args[1]), measure === 'q' ? dampingOf : positive);
      return { inlets: [undefined, freq, breadth, glides.inlet] };
    },
    kernel({ in: x }, { rate }) {
      const [freq, breadth] = [gliding('freq').next, gliding(measure).next];
      const a = measure === 'q' ? breadth : div(breadth, freq);
      return glidingSection(x, secondOrder(shape, glidingTuning(rate, freq), a));
    },
    response(_, at) {
      const [freq, breadth] = numbersOf(at.args);
      const a = measure === 'q' ? 1 / breadth : breadth / freq;
      return analogGain(numeratorOf(shape, 2, a), [1, a, 1], freq, at);
    },
  });

const numbersOf = (args: Atoms): number[] => args.map((atom) => floatOf(atom));
const gainOf = (decibels: number): number => portable.pow(10, decibels / 20);

const parametric = defineSignal({
  name: 'para_bp2~',
  help: 'Raises or lowers a band.',
  example: exampleOf('para_bp2~ 1000 2 -12 50'),
  args: ['freq', 'q', 'gain', 'glide'],
  inlets: { ...TUNED, q: control('The Q.'), gain: control('In decibels.'), glide: GLIDE_INLET },
  outlets: FILTERED,
  create(box) {
    const [freq = 0, q = 0, gain = 0, milliseconds = 0] = numbersOf(box.args);
    const glides = new Glides(box, milliseconds);
    const tuned = [glides.parameter('freq', freq, positive), glides.parameter('a', q, dampingOf)];
    return { inlets: [undefined, ...tuned, glides.parameter('gain', gain, gainOf), glides.inlet] };
  },
  kernel: ({ in: x }, { rate }) =>
    glidingSection(x, secondOrder('peak', glidingTuning(rate), gliding('a').next, 1, gliding('gain').next)),
  response(_, at) {
    const [freq, q, gain] = numbersOf(at.args);
    return analogGain(numeratorOf('peak', 2, 1 / q, gainOf(gain)), [1, 1 / q, 1], freq, at);
  },
});

const LAST = cell('last', 'f32');

const lag = defineSignal({
  name: 'lp1_t~',
  help: 'A one-pole low-pass filter, set by its time constant.',
  example: exampleOf('lp1_t~ 0.5 50'),
  args: ['time', 'glide'],
  inlets: { in: TUNED.in, time: control('In milliseconds.'), glide: GLIDE_INLET },
  messages: { 'set N': 'Makes its output jump to N.' },
  outlets: FILTERED,
  create(box) {
    const glides = new Glides(box, floatOf(box.args[1]), 'line');
    const time = glides.parameter('time', floatOf(box.args[0]), (value) => Math.max(0, value));
    const set = ([value]: Atoms) => box.cell(LAST).set(floatOf(value));
    return { inlets: [{ messages: { set } }, time, glides.inlet] };
  },
  // y = (1 − p)·x + p·y₁, where p = e^(−1 / samples)
  kernel({ in: x }, { rate }) {
    const [last, pole] = [state(LAST), single(exp(div(-1000 / rate, max(1e-6, double(gliding('time', 'line').now)))))];
    return last.set(add(mul(sub(1, pole), x), mul(pole, last.value)));
  },
  response(_, at) {
    const pole = portable.exp(-1000 / at.rate / floatOf(at.args[0]));
    return digitalGain([1 - pole], [1, -pole], at);
  },
});

export const filters = [
  simple('lp1~', 'low', 'low-pass'),
  simple('hp1~', 'high', 'high-pass'),
  simple('ap1~', 'all', 'all-pass'),
  resonant('lp2~', 'low', 'low-pass'),
  resonant('hp2~', 'high', 'high-pass'),
  resonant('ap2~', 'all', 'all-pass'),
  resonant('bpq2~', 'band', 'band-pass', 'q', ['bp2~']),
  resonant('bpw2~', 'band', 'band-pass', 'width'),
  resonant('bsq2~', 'stop', 'band-stop', 'q', ['bs2~']),
  resonant('bsw2~', 'stop', 'band-stop', 'width'),
  resonant('rbpq2~', 'resonant', 'resonant band-pass'),
  resonant('rbpw2~', 'resonant', 'resonant band-pass', 'width'),
  parametric,
  lag,
];
