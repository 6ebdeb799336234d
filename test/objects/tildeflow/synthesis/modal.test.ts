import { expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';
import { expectWithin, peakOf, play, RATES } from '../noise/measure.ts';
import { cents, impulse, through, tonesOf } from '../tones.ts';

const MODES = [
  [61.7, 0.2, 30000],
  [440, 0.3, 2000],
  [3217, 0.1, 700],
  [9000, 0.2, 20000],
  [15011, 0.1, 400],
];

test.each(RATES)('at %i Hz, each mode has its pitch within a cent and its decay within 5 %%', (rate) => {
  const size = rate > 90000 ? 2 ** Math.ceil(Math.log2(rate / 6)) : 8192;
  const samples = play(`[loadbang] -> [modal~ ${MODES.flat().join(' ')}]`, { rate, frames: 2 * size });
  const [early, late] = [0, size].map((from) => tonesOf(samples.subarray(from, from + size), rate));
  for (const [hz, , decay] of MODES) {
    expectWithin(cents(early.strongest(0.7 * hz, 1.3 * hz), hz), 0, 1, `the pitch of ${hz} Hz`);
    const measured = (60000 * size) / rate / (early.levelAt(hz) - late.levelAt(hz));
    expectWithin(measured / decay, 1, 0.05, `the decay at ${hz} Hz`);
  }
});

test('a bang, a float and an impulse ring a mode at its gain, on their very sample', () => {
  const banged = play('[modal~ 1000 0.5 5000]', {}, 'at 10.5ms: it');
  expect(banged.findIndex((x) => x !== 0)).toBe(505);
  expect(peakOf(banged)).toBeCloseTo(0.5, 2);
  expect(peakOf(play('[loadbang] -> (0.2) -> [modal~ 1000 0.5 5000]', { rate: 96000 }))).toBeCloseTo(0.1, 2);
  expect(peakOf(through('[modal~ 1000 0.5 5000]', [impulse(500)])[0])).toBeCloseTo(0.5, 2);
});

test('a list replaces the bank, with more modes or fewer', () => {
  const struck = (list) => tonesOf(play('[modal~ 500 1 9000 700 1 9000]', {}, `at 0s: (${list}, bang) -> it`), 48000);
  const [more, fewer] = [struck([1, 2, 3, 4, 5, 6].map((k) => `${k}000 1 90000`).join(' ')), struck('2000 1 90000')];
  for (const hz of [1000, 3000, 6000]) expectWithin(more.levelAt(hz), 0, 0.1);
  expectWithin(fewer.levelAt(2000), 0, 0.1);
  expect(Math.max(more.levelAt(500), fewer.levelAt(700))).toBeLessThan(-100);
});

test('params and the pitch inlet retune it, and a mode above half the rate is left out', () => {
  const samples = play(
    '[modal~ $hz 1 9000 20000 1 9000 @pitch 2]',
    {},
    'param hz 300',
    'at 0s: (400) -> hz',
    'at 0s: it',
  );
  expectWithin(tonesOf(samples, 48000).strongest(), 800, 0.1);
  expect(tonesOf(samples, 48000).levelAt(8000)).toBeLessThan(-100);
});

test('bad modes are reported', () => {
  expect(errorsOf('[modal~ 440 loud]')).toContain('must be numbers');
  expect(render('[loadbang] -> (440 1) -> [modal~]').warnings).toEqual([expect.stringContaining('FREQ GAIN DECAY')]);
});
