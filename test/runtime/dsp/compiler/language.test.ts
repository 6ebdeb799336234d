// The parts of the kernel language that random kernels do not reach.
import { expect, test } from 'vitest';
import * as k from '../../../../runtime/authoring/index.ts';
import { errorsOf, render } from '../../../support/render.ts';

function objects(kernel, create) {
  const inlets = { in: k.signal(''), amount: k.dual({ help: '' }) };
  return [
    k.defineSignal({
      name: 'x~',
      help: '',
      example: '',
      args: ['amount'],
      inlets,
      outlets: { out: k.signal('') },
      kernel,
      create,
    }),
  ];
}

const counter = () => k.feedback((last) => k.add(last, 1));

test('a feedback state is flushed before it becomes a denormal', () => {
  const decaying = objects(({ in: x }) => k.feedback((last) => k.add(x, k.mul(last, 0.9))));
  const { samples } = render('[adc~ 1] -> [x~] -> [dac~ 1]', { frames: 2048, input: [[1]], objects: decaying });
  expect(samples[300]).toBeGreaterThan(0);
  expect(samples.findIndex((x) => x === 0)).toBe(384);
});

test('a pass runs only while its condition holds, and its states stand still otherwise', () => {
  const gated = objects(({ amount }) => {
    const out = k.scratchBlock();
    k.pass(true, () => out.write(-1));
    k.pass(k.gt(amount, 0), () => out.add(counter()));
    return out.read();
  });
  const text = 'x = [x~ 1] -> [dac~ 1]\nat 2ms: (0) -> x.amount\nat 3ms: (1) -> x.amount';
  const { samples } = render(text, { frames: 192, objects: gated });
  expect([samples[0], samples[63], samples[64], samples[127], samples[128]]).toEqual([0, 63, -1, -1, 64]);
});

test('lanes run four recurrences side by side', () => {
  const bank = objects(({ in: x }) => {
    const poles = k.state('f32', { wide: true });
    return k.sumLanes(poles.set(k.add(k.mul(poles.value, k.lanes(0.5, 0.25, -0.5, 1)), x)));
  });
  const { samples } = render('[adc~ 1] -> [x~] -> [dac~ 1]', { frames: 70, input: [[1]], objects: bank });
  expect([...samples.subarray(0, 3), samples[69]]).toEqual([4, 1.25, 1.5625, 1]);
});

test.each([1, 5])('no index reaches outside a buffer (%i boxes)', (count) => {
  const guards = [];
  const wild = objects(
    ({ amount }) => {
      const [table, scratch] = [k.buffer('table'), k.buffer('scratch')];
      const index = k.int.truncate(k.mul(k.sub(counter(), 32), amount));
      scratch.write(index, 9);
      scratch.writeBlock(k.int.truncate(amount), 9);
      return k.add(table.read(index), table.readBlock(k.int.truncate(k.neg(amount))));
    },
    (box) => {
      const [before, table, scratch, after] = [8, 4, 4, 8].map((length) => box.allocate(length));
      table.samples.set([1, 2, 3, 4]);
      for (const guard of [before, after]) guards.push(guard);
      box.bind('table', table);
      box.bind('scratch', scratch);
      return {};
    },
  );
  for (const stride of [1, 3, 1e9]) {
    const { samples } = render(`[x~ ${stride}] -> [dac~ 1]\n`.repeat(count), { frames: 64, objects: wild });
    expect([samples[0], samples[31], samples[63]]).toEqual([count, count, 4 * count]);
  }
  for (const guard of guards) expect([...guard.samples]).toEqual(Array(8).fill(0));
});

test('a kernel with the wrong number of outputs is refused at its box', () => {
  expect(errorsOf('[x~] -> [dac~]', { objects: objects(() => [1, 2]) })).toMatch(
    /1:1: .*\[x~\].*2 signals for 1 outlets/,
  );
});

test.each([1, 5])('what depends on a setting and the index follows the setting (%i boxes)', (count) => {
  const shaped = objects(({ amount }) =>
    k.add(
      k.feedback((last) => k.mul(last, 0.5)),
      k.sqrt(k.abs(k.mul(k.mul(amount, amount), k.int.toSingle(k.sampleIndex)))),
    ),
  );
  const boxes = Array.from({ length: count }, (_, i) => `x${i} = [x~ ${i + 1}] -> [dac~ ${i + 1}]`);
  const { channels } = render(`${boxes.join('\n')}\nat 2ms: (7) -> x0.amount`, { frames: 192, objects: shaped });
  expect(channels.map((samples) => [samples[9], samples[64 + 49], samples[128 + 4]])).toEqual(
    [7, 2, 3, 4, 5].slice(0, count).map((later, i) => [3 * (i + 1), 7 * later, 2 * later]),
  );
});

test('a pass can run again, and write from any place in the block', () => {
  const stairs = objects(({ amount }) => {
    const [out, turn] = [k.scratchBlock(), k.blockState(k.cell('turn', 'i32'))];
    k.passWhile(true, () => {
      out.writeFrom(k.int.mul(turn.value, k.int.truncate(amount)), k.int.toSingle(turn.value));
      const goesOn = k.int.ne(turn.value, 3);
      turn.set(k.int.select(goesOn, k.int.add(turn.value, 1), 0));
      return goesOn;
    });
    return out.read();
  });
  const { channels } = render('[x~ 10] -> [dac~ 1]\n[x~ 1e6] -> [dac~ 2]\n[x~ -9] -> [dac~ 3]', {
    frames: 128,
    objects: stairs,
  });
  expect([...channels[0]]).toEqual(Array.from({ length: 128 }, (_, i) => Math.min(3, Math.floor((i % 64) / 10))));
  expect([new Set(channels[1]), new Set(channels[2])]).toEqual([new Set([0]), new Set([3])]);
});
