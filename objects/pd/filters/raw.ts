/** Filters that are given their coefficients. */
import {
  add,
  type Atoms,
  cell,
  type CellKey,
  defineSignal,
  dual,
  floatOf,
  mul,
  neg,
  type Real,
  setting,
  signal,
  type SignalBox,
  type State,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { complexGains, digitalGain } from '../../shared/response.ts';
import { isExact } from '../signal/exact.ts';
import { type Complex, type ComplexState, complexState, minus, plus, times } from './complex.ts';

const MEMORY = [cell('first', 'f32'), cell('second', 'f32')];

const storingIn = (box: SignalBox, keys: readonly CellKey[]) => (atoms: Atoms) =>
  keys.forEach((key, i) => box.cell(key).set(floatOf(atoms[i])));

/** The messages that reach the first `count` cells of memory. */
function memoryMessages(box: SignalBox, count: number) {
  const set = storingIn(box, MEMORY.slice(0, count));
  return { set, clear: () => set([]) };
}

/** The numerator and the denominator of a transfer function in z⁻¹. */
type Transfer = [Parameters<typeof digitalGain>[0], Parameters<typeof digitalGain>[1]];

const realFilter = (
  name: string,
  help: string,
  transfer: (a: number) => Transfer,
  step: (x: Real, a: Real, memory: State<Real>) => Real,
) =>
  defineSignal({
    name,
    help,
    example: `[noise~] -> [${name} 0.9] -> [*~ 0.05] => [dac~]`,
    args: ['coefficient'],
    inlets: { in: signal('The signal, x.'), coefficient: dual({ help: 'The coefficient, a.' }) },
    outlets: { out: signal('The filtered signal, y.') },
    messages: { 'set VALUE': 'Sets the remembered sample.', clear: 'Sets it to zero.' },
    create: (box) => ({ inlets: [{ messages: memoryMessages(box, 1) }] }),
    response: ({ coefficient }, at) => digitalGain(...transfer(coefficient), at),
    kernel: ({ in: x, coefficient }) => step(x, coefficient, state(MEMORY[0])),
  });

const complexFilter = (
  name: string,
  help: string,
  transfer: (re: number, im: number) => Transfer,
  /** With `exactly`, a real part takes its three terms from left to right. */
  step: (x: Complex, a: Complex, memory: ComplexState, exactly: boolean) => Complex,
) =>
  defineSignal({
    name,
    help,
    example: `[noise~] -> [*~ 0.05] -> [${name} 0.9 0.2] => [dac~]`,
    args: ['re', 'im'],
    inlets: {
      real: signal('The real part of the signal, x.'),
      imaginary: signal('Its imaginary part.'),
      re: dual({ help: 'The real part of the coefficient, a.' }),
      im: dual({ help: 'Its imaginary part.' }),
    },
    outlets: { real: signal('The real part of the filtered signal, y.'), imaginary: signal('Its imaginary part.') },
    messages: { 'set RE IM': 'Sets the remembered sample.', clear: 'Sets it to zero.' },
    create: (box) => ({ inlets: [{ messages: memoryMessages(box, 2) }] }),
    response: ({ re, im }, at) => complexGains(...transfer(re, im), at),
    variant: isExact,
    kernel: ({ real, imaginary, re, im }, { variant }) =>
      step([real, imaginary], [re, im], complexState(state(MEMORY[0]), state(MEMORY[1])), variant),
  });

/** Stores `x` and gives what was stored a sample ago. */
function delayed<Sample>(x: Sample, memory: { value: Sample; set(next: Sample): unknown }): Sample {
  memory.set(x);
  return memory.value;
}

const conjugate = ([re, im]: Complex): Complex => [re, neg(im)];

const COEFFICIENTS = ['fb1', 'fb2', 'ff1', 'ff2', 'ff3'].map((name) => cell(name, 'f32'));

/** Whether both roots of z² − fb1·z − fb2 are on or inside the unit circle. */
function isStable(fb1: number, fb2: number): boolean {
  const { fround } = Math;
  if (fround(fb1 * fb1) + 4 * fb2 < 0) return fb2 >= -1;
  return Math.abs(fb1) <= 2 && fround(1 - fb1) >= fb2 && fround(1 + fb1) >= fb2;
}

const biquad = defineSignal({
  name: 'biquad~',
  help: 'Two poles and two zeros: w = x + fb1·w₁ + fb2·w₂, y = ff1·w + ff2·w₁ + ff3·w₂. Unstable ones give silence.',
  example: '[noise~] -> [biquad~ 1.9 -0.95 0.02 0 -0.02] => [dac~]',
  args: [{ name: 'coefficients', type: 'rest', help: 'fb1, fb2, ff1, ff2 and ff3.' }],
  inlets: { in: signal('The signal, x. A list replaces the coefficients.') },
  outlets: { out: signal('The filtered signal, y.') },
  messages: { 'set W1 W2': 'Sets the remembered samples.', clear: 'Sets them to zero.' },
  create(box) {
    const store = storingIn(box, COEFFICIENTS);
    const list = (atoms: Atoms) => store(isStable(floatOf(atoms[0]), floatOf(atoms[1])) ? atoms : []);
    list(box.args);
    return { inlets: [{ list, messages: memoryMessages(box, 2) }] };
  },
  response(_, at) {
    const [fb1, fb2, ...forward] = COEFFICIENTS.map((_, i) => floatOf(at.args[i]));
    return digitalGain(forward, [1, -fb1, -fb2], at);
  },
  variant: isExact,
  kernel({ in: x }, { variant: exactly }) {
    const [fb1, fb2, ff1, ff2, ff3] = COEFFICIENTS.map((key) => setting(key));
    const last = state(MEMORY[0]);
    const [w1, w2] = [last.value, delayed(last.value, state(MEMORY[1]))];
    const w = last.set(exactly ? add(x, mul(fb1, w1), mul(fb2, w2)) : add(x, mul(fb2, w2), mul(fb1, w1)));
    const terms = [mul(ff1, w), mul(ff2, w1), mul(ff3, w2)] as const;
    return exactly ? add(terms[2], terms[1], terms[0]) : add(...terms);
  },
});

const linear = (...coefficients: Transfer[0]) => coefficients;
const onePole = (re: number, im: number): Transfer => [[1], linear(1, [-re, -im])];
const oneZero = (re: number, im: number): Transfer => [linear(1, [-re, -im]), [1]];
const reversedZero = (re: number, im: number): Transfer => [linear([-re, -im], 1), [1]];

export const rawFilters = [
  biquad,
  realFilter(
    'rpole~',
    'One real pole: y = x + a·y₁.',
    (a) => [[1], [1, -a]],
    (x, a, y) => y.set(add(x, mul(a, y.value))),
  ),
  realFilter(
    'rzero~',
    'One real zero: y = x − a·x₁.',
    (a) => [[1, -a], [1]],
    (x, a, memory) => sub(x, mul(a, delayed(x, memory))),
  ),
  realFilter(
    'rzero_rev~',
    'One real zero, reversed in time: y = x₁ − a·x.',
    (a) => [[-a, 1], [1]],
    (x, a, memory) => sub(delayed(x, memory), mul(a, x)),
  ),
  complexFilter('cpole~', 'One complex pole: y = x + a·y₁.', onePole, (x, a, y, exactly) => {
    const [re, im] = plus(x, times(a, y.value));
    return y.set([exactly ? sub(add(x[0], mul(a[0], y.value[0])), mul(a[1], y.value[1])) : re, im]);
  }),
  complexFilter('czero~', 'One complex zero: y = x − a·x₁.', oneZero, (x, a, memory, exactly) => {
    const last = delayed(x, memory);
    const [re, im] = minus(x, times(a, last));
    return [exactly ? sub(add(x[0], mul(a[1], last[1])), mul(a[0], last[0])) : re, im];
  }),
  complexFilter('czero_rev~', 'One complex zero, reversed in time: y = x₁ − a·conj(x).', reversedZero, (x, a, memory) =>
    minus(delayed(x, memory), times(a, conjugate(x))),
  ),
];
