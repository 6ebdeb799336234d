import { describe, expect, test } from 'vitest';
import { congruentialAfter, congruentialStart, cyclePosition, xorshiftAfter } from '../../../objects/shared/seeding.ts';
import { channelsOf, correlationOf, expectWithin, levelOf, play } from '../tildeflow/noise/measure.ts';
import { xorshift } from '../tildeflow/noise/models.ts';

describe('starting points', () => {
  test('a jump lands where stepping does', () => {
    const draw = xorshift(1);
    let state = 0n;
    for (let steps = 1; steps <= 3000; steps++) {
      state = (1103515245n * state + 12345n) % 2n ** 31n;
      expect(xorshiftAfter(steps)).toBe(draw());
      expect(congruentialAfter(steps, { multiplier: 1103515245, increment: 12345, bits: 31 })).toBe(Number(state));
    }
    expect(xorshiftAfter(2 ** 32 - 1)).toBe(1);
  });

  test.each([
    ['clones', (n) => ({ place: `/clone:0#${n}/pink~:0` })],
    ['clones in an abstraction', (n) => ({ place: `/choir:0/clone:0#${n}/pink~:0` })],
    ['ranks', (n) => ({ place: `/pink~:${n}` })],
    ['seeds', (seed) => ({ seed, place: '/pink~:0' })],
  ])('2,000 %s are spread round the cycle', (_, origin) => {
    const positions = Array.from({ length: 2000 }, (_, n) => cyclePosition(origin(n))).sort((a, b) => a - b);
    const gaps = positions.slice(1).map((position, i) => position - positions[i]);
    expect(Math.min(...gaps)).toBeGreaterThan(2 ** 32 / 2000 / 8);
  });

  test('a generator with a shorter cycle is spread round that', () => {
    const [origin, congruence] = [{ place: 'a' }, { multiplier: 435898247, increment: 382842987 }];
    expect(congruentialAfter(2 ** 30, congruence)).toBe(0);
    expect(congruentialStart(origin, congruence)).toBe(congruentialAfter(cyclePosition(origin) >>> 2, congruence));
  });
});

describe.each([
  'noises~',
  'noises~ @classic 1',
  'noiseosc~',
  'pink~',
  'sparse~ 9000',
  'velvet~',
  'vinyl~ 1 0 0 0 0 1',
  'tapehiss~',
  'asperity~ 0 0',
  'crackle~ 9000',
  'noisegen~ @white 0',
])('[%s]', (text) => {
  const [box, seconds] = [`[${text}] -> [rzero~ 1]`, 1];

  test('has its own stream for each box and each --seed', () => {
    const [first, second] = channelsOf(`${box} -> [dac~ 1]\n${box} -> [dac~ 2]`, { seconds });
    const [reseeded] = channelsOf(`${box} -> [dac~ 1]`, { seconds, seed: 1 });
    expect(Math.abs(correlationOf(first, second))).toBeLessThan(0.03);
    expect(Math.abs(correlationOf(first, reseeded))).toBeLessThan(0.03);
  });

  test('has its own stream in each clone, so their powers add', () => {
    const many = play('[clone voice 16]', { seconds }, `patch voice {\n${box} -> [outlet~]\n}`);
    expectWithin(levelOf(many) - levelOf(play(box, { seconds })), 12, 0.5);
  });

  test('keeps its stream through edits elsewhere, and --seed 0 is the default', () => {
    const edited = `${box} -> [dac~ 2]\nother = ${box} -> [dac~ 2]\nit = ${box}\nit -> [dac~ 1]`;
    expect(channelsOf(edited, { seed: 0 })[0]).toEqual(play(box));
  });

  test('with @seed minds neither its place nor --seed', () => {
    const seeded = `[${text} @seed 5]`;
    expect(channelsOf(`${seeded} -> [dac~ 1]`, { seed: 9 })[0]).toEqual(play(seeded));
  });
});
