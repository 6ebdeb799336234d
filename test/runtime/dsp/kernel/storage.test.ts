// Kernels that read back what they write, against the same arithmetic done sample by sample.
import { describe, expect, test } from 'vitest';
import * as k from '../../../../runtime/authoring/index.ts';
import { delayLine, table } from '../../../../runtime/objects.ts';
import { errorsOf, load, pull, render } from '../../../support/render.ts';

const f = Math.fround;
const FRAMES = 640;
const INPUT = Float32Array.from({ length: FRAMES }, (_, i) => Math.sin(i * i));

function objects(kernel, create) {
  const ports = { inlets: { in: k.signal(''), amount: k.dual({ help: '' }) }, outlets: { out: k.signal('') } };
  return [k.defineSignal({ name: 'x~', help: '', example: '', args: ['amount'], ...ports, kernel, create })];
}

/** One channel for each amount. Several boxes run packed in lanes, and one runs alone. */
function outputs(kernel, amounts, { blockSize = 64, create } = {}) {
  const boxes = amounts.map((amount) => `in -> [x~ ${amount}] -> [outlet~]`);
  const cords = amounts.map((_, i) => `all.${i} -> [dac~ ${i + 1}]`);
  const text = [
    `patch boxes {\n[block~ ${blockSize}]\nin = [inlet~]`,
    ...boxes,
    '}',
    'all = [adc~ 1] -> [boxes]',
    ...cords,
  ];
  return render(text.join('\n'), { frames: FRAMES, input: [INPUT], objects: objects(kernel, create) }).channels;
}

/** y[n] = x[n] + 0.5·y[n − delay] */
function comb(delay, input = INPUT) {
  const y = new Float32Array(FRAMES);
  const [whole, fraction] = [Math.floor(delay), delay % 1];
  for (let n = 0; n < FRAMES; n++) {
    const [near, far] = [y[n - whole] ?? 0, y[n - whole - 1] ?? 0];
    y[n] = input[n] + 0.5 * f(near + f(fraction * f(far - near)));
  }
  return y;
}

function combOf(x, delay) {
  const line = delayLine(130);
  const y = k.add(x, k.mul(0.5, line.read(delay)));
  line.write(y);
  return y;
}

const DELAYS = [1, 2, 3, 4, 5, 1.5, 2.25, 63, 64, 65, 100.5, 130];

describe.each([1, 2, 64])('in blocks of %i', (blockSize) => {
  test.each(DELAYS)('a comb filter is exact at a delay of %f', (delay) => {
    for (const kernel of [({ in: x, amount }) => combOf(x, amount), ({ in: x }) => combOf(x, delay)]) {
      expect(outputs(kernel, [delay], { blockSize })).toEqual([comb(delay)]);
    }
  });

  test('packed combs each have their own line', () => {
    const delays = DELAYS.slice(0, 7);
    expect(outputs(({ in: x, amount }) => combOf(x, amount), delays, { blockSize })).toEqual(
      delays.map((d) => comb(d)),
    );
  });
});

test.each([[[1]], [[2]], [[3]], [[7]], [[1, 2, 3, 4, 9]]])('a comb on a plain buffer is exact at %j', (delays) => {
  function kernel({ in: x, amount }) {
    const [ring, position] = [k.buffer('ring'), k.state('i32')];
    position.set(k.int.and(k.int.add(position.value, 1), 15));
    const y = k.add(x, k.mul(0.5, ring.read(k.int.and(k.int.sub(position.value, k.int.truncate(amount)), 15))));
    ring.write(position.value, y);
    return y;
  }
  const create = (box) => (box.bind('ring', box.allocate(16)), {});
  expect(outputs(kernel, delays, { create })).toEqual(delays.map((delay) => comb(delay)));
});

test('combs in a row, in one kernel or in two', () => {
  const twice = comb(2, comb(1));
  expect(outputs(({ in: x }) => combOf(combOf(x, 1), 2), [0])).toEqual([twice]);
  const options = { frames: FRAMES, input: [INPUT], objects: objects(({ in: x, amount }) => combOf(x, amount)) };
  expect(render('[adc~ 1] -> [x~ 1] -> [x~ 2] -> [dac~ 1]', options).samples).toEqual(twice);
});

test('a delay is clamped to the line, and may be 0 once the sample is written', () => {
  function delayed({ in: x, amount }) {
    const line = delayLine(3);
    line.write(x);
    return line.read(amount);
  }
  const shifted = (by) => INPUT.map((_, n) => INPUT[n - by] ?? 0);
  expect(outputs(delayed, [-5, 0, 1, 3, 1e9])).toEqual([0, 0, 1, 3, 3].map(shifted));
  expect(outputs(({ in: x, amount }) => combOf(x, amount), [0, 999])).toEqual([comb(1), comb(130)]);
});

test('a table interpolates, and stops at its ends', () => {
  const channels = outputs(({ amount }) => table([10, 20, 40]).read(amount), [-1, 0.5, 1.25, 2, 9]);
  expect(channels.map((samples) => samples[99])).toEqual([10, 15, 25, 40, 40]);
});

test('each box has its own copy of a table that it writes, and reads see the writes before them', () => {
  function counting({ amount }) {
    const counts = table([100, 0]);
    counts.write(0, k.add(counts.read(0), amount));
    return counts.read(0);
  }
  const amounts = [1, 2, 3, 4, 5];
  expect(outputs(counting, amounts)).toEqual(amounts.map((step) => INPUT.map((_, n) => 100 + step * (n + 1))));
});

test('a block that is added to and read back elsewhere keeps its order', () => {
  function kernel({ in: x }) {
    const samples = k.buffer('samples');
    samples.addBlock(1, x);
    samples.addBlock(1, x);
    return samples.readBlock(0);
  }
  const create = (box) => (box.bind('samples', box.allocate(65)), {});
  const [samples] = outputs(kernel, [0], { create });
  expect(samples.slice(1, 64)).toEqual(INPUT.slice(0, 63).map((x) => 2 * x));
});

test('clearState empties a line', () => {
  const create = (box) => ({ inlets: [{ bang: () => box.clearState() }] });
  const options = { input: [[1]], objects: objects(({ in: x }) => combOf(x, 100), create) };
  const { engine } = load('x = [x~] -> [dac~ 1]\n[adc~ 1] -> x\n[r clear] -> x', options);
  expect(pull(engine, 128)[0][100]).toBe(0.5);
  engine.set('clear', []);
  expect(pull(engine, 256)[0].every((x) => x === 0)).toBe(true);
});

test.each([
  [({ amount }) => delayLine(amount).read(1), 'as a plain number'],
  [() => table([]).read(0), 'a table needs a length'],
  [() => ((line) => (line.write(0), line.write(1), 0))(delayLine(4)), 'written once'],
])('a misuse is refused: %#', (kernel, message) => {
  expect(errorsOf('[x~] -> [dac~]', { objects: objects(kernel) })).toContain(message);
});
