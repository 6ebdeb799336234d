// Random kernels are run twice from one description: compiled, and on plain numbers one sample at a time.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as k from '../../../../runtime/authoring/index.ts';
import { ALL_OPTIMISATIONS } from '../../../../runtime/dsp/compiler/optimisations.ts';
import { propertyRuns } from '../../../support/properties.ts';
import { render } from '../../../support/render.ts';

const { fround } = Math;
const single = (x) => ({ x: fround(x), isDouble: false });
const lifted =
  (compute) =>
  (...given) => {
    const operands = given.slice(0, compute.length);
    const isDouble = operands.some((operand) => operand.isDouble);
    const x = compute(...operands.map((operand) => operand.x));
    return isDouble ? { x, isDouble } : single(x);
  };

/** Each operation on symbols, then on numbers. All keep their results within ±1. */
const OPERATIONS = [
  [(a, b) => k.mul(k.add(a, b), 0.5), (a, b) => lifted((x) => x / 2)(lifted((x, y) => x + y)(a, b))],
  [(a, b) => k.mul(a, b), lifted((x, y) => x * y)],
  [(a, b) => k.min(a, b), lifted(Math.min)],
  [(a, b) => k.max(k.neg(a), b), lifted((x, y) => Math.max(-x, y))],
  [(a) => k.sqrt(k.abs(a)), (a) => lifted((x) => Math.sqrt(Math.abs(x)))(a)],
  [(a, b, c) => k.select(k.lt(a, b), c, a), (a, b, c) => lifted((x, z) => (x < b.x ? z : x))(a, c)],
  [(a, b) => k.select(k.ge(a, b), a, 0), (a, b) => lifted((x) => (x >= b.x ? x : 0))(a)],
  [(a) => k.double(a), (a) => ({ x: a.x, isDouble: true })],
  [(a) => k.single(a), (a) => single(a.x)],
  [(a) => k.mul(k.int.toSingle(k.int.truncate(k.mul(a, 8))), 1 / 8), (a) => single(Math.trunc(a.x * 8) / 8)],
].map(([symbolic, numeric]) => ({ symbolic, numeric }));

const index = fc.nat(1000);
const recipesOf = (operand, minLength, maxLength) =>
  fc.record({
    states: fc.array(fc.record({ type: fc.constantFrom('f32', 'f64'), next: index }), { maxLength: 3 }),
    steps: fc.array(fc.tuple(fc.nat(OPERATIONS.length - 1), operand, index, operand), { minLength, maxLength }),
    multiplier: fc.constantFrom(1, 69069),
    increment: fc.constantFrom('constant', 'setting', 'signal'),
  });

function valuesOf({ steps }, sources, kind) {
  const values = [...sources];
  for (const [operation, ...picks] of steps) {
    values.push(OPERATIONS[operation][kind](...picks.map((pick) => values.at(pick % values.length))));
  }
  return values;
}

/** Sources: the input, a setting, an integer recurrence, the sample's index, the block's last output, the states. */
function objectOf(config) {
  return k.defineSignal({
    name: 'random~',
    help: '',
    example: '',
    args: ['amount'],
    inlets: { in: k.signal(''), amount: k.dual({ help: '' }) },
    outlets: { out: k.signal('') },
    kernel({ in: x, amount }) {
      const [word, last] = [k.state('i32'), k.blockState()];
      const source = { setting: amount, signal: x }[config.increment];
      const increment = source ? k.int.truncate(k.mul(source, 2 ** 28)) : 123456789;
      word.set(k.int.add(config.multiplier === 1 ? word.value : k.int.mul(word.value, config.multiplier), increment));
      const states = config.states.map(({ type }) => k.state(type));
      const scaled = [k.mul(k.int.toSingle(word.value), 2 ** -31), k.mul(k.int.toSingle(k.sampleIndex), 2 ** -7)];
      const values = valuesOf(
        config,
        [x, amount, ...scaled, last.value, ...states.map(({ value }) => value)],
        'symbolic',
      );
      states.forEach((state, i) => state.set(values[config.states[i].next % values.length]));
      last.set(k.lastOf(values.at(-1)));
      return values.at(-1);
    },
  });
}

function expected(config, input, amount, blockSize) {
  let [word, last] = [0, 0];
  let states = config.states.map(({ type }) => ({ x: 0, isDouble: type === 'f64' }));
  return input.map((x, i) => {
    const sources = [x, amount, fround(word) / 2 ** 31, (i % blockSize) / 2 ** 7, last].map(single);
    const values = valuesOf(config, [...sources, ...states], 'numeric');
    const source = { setting: amount, signal: x }[config.increment];
    word = (Math.imul(word, config.multiplier) + (source === undefined ? 123456789 : Math.trunc(source * 2 ** 28))) | 0;
    states = config.states.map(({ type, next }) => {
      const { x: held } = values[next % values.length];
      // The compiler flushes such a state, which a test of its own covers.
      fc.pre(held === 0 || Math.abs(held) > 1e-15);
      return type === 'f64' ? { x: held, isDouble: true } : single(held);
    });
    if (i % blockSize === blockSize - 1) last = fround(values.at(-1).x);
    return values.at(-1).x;
  });
}

const switches = fc.record({
  ...Object.fromEntries(Object.keys(ALL_OPTIMISATIONS).map((name) => [name, fc.boolean()])),
  // It rounds otherwise, and has its own test.
  lookAhead: fc.constant(false),
});
const FRAMES = 192;

test.each([
  ['a small kernel', recipesOf(index, 1, 14), fc.constantFrom(1, 2, 4, 8, 64)],
  ['a long chain', recipesOf(fc.constantFrom(-1, -1, -2), 20, 40), fc.constantFrom(16, 64)],
])('%s gives what its arithmetic gives, however it is compiled', (_, recipes, sizes) => {
  const property = fc.property(
    recipes,
    fc.integer({ min: 1, max: 6 }),
    sizes,
    switches,
    (config, count, size, optimisations) => {
      const input = Array.from({ length: count }, (_, c) =>
        Float32Array.from({ length: FRAMES }, (_, i) => Math.sin(i * (c + 0.7))),
      );
      const amounts = input.map((_, c) => (c + 1) / 8);
      const voices = amounts.map((amount) => `[inlet~] -> [random~ ${amount}] -> [outlet~]`);
      const ports = input.map((_, c) => c + 1).join(' ');
      const text = `patch inner {\n[block~ ${size}]\n${voices.join('\n')}\n}\n[adc~ ${ports}] => [inner] => [dac~ ${ports}]`;
      const { channels } = render(text, { frames: FRAMES, input, objects: [objectOf(config)], optimisations });
      channels.forEach((samples, c) => {
        const unsigned = (x) => x + 0;
        expect(samples.map(unsigned)).toEqual(expected(config, input[c], amounts[c], size).map(unsigned));
      });
    },
  );
  fc.assert(property, propertyRuns(200));
});
