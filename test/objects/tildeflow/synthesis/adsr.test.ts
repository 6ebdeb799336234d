import { describe, expect, test } from 'vitest';
import { expectWithin, peakOf, play, RATES } from '../noise/measure.ts';

const largestStep = (samples) => peakOf(samples.subarray(1), (x, i) => x - samples[i]);

describe.each(RATES)('at %i Hz', (rate) => {
  const timeOf = (samples, isReached, from = 0) =>
    (1000 * samples.findIndex((x, i) => i >= (from * rate) / 1000 && isReached(x))) / rate;

  test.each([
    ['floats', ['at 11ms: (0.8) -> it', 'at 203ms: (0) -> it']],
    ['a signal', ['[loadbang] -> (0.8 0 11, 0 0 203) -> [vline~] -> it']],
  ])('each stage ends on time, with a gate of %s', (_, gate) => {
    const level = play('[adsr~ 20 70 0.5 150]', { rate, seconds: 0.4 }, ...gate);
    expectWithin(
      timeOf(level, (x) => x > 0),
      11,
      0.1,
      'the start',
    );
    expectWithin(
      timeOf(level, (x) => x >= 0.79999),
      31,
      0.1,
      'the attack',
    );
    expectWithin(
      timeOf(level, (x) => x <= 0.40001, 31),
      101,
      0.1,
      'the decay',
    );
    expectWithin(
      timeOf(level, (x) => x < 0.39999, 102),
      203,
      0.1,
      'the sustain',
    );
    expectWithin(
      timeOf(level, (x) => x === 0, 203),
      353,
      0.1,
      'the release',
    );
    expect(peakOf(level)).toBeCloseTo(0.8, 6);
  });
});

test.each([
  ['in the release', ['at 50ms: (0) -> it', 'at 70ms: (1) -> it'], 1],
  ['in the same instant as the release', ['at 70ms: (0, 1) -> it'], 1],
  ['with no release between', ['at 70ms: (0.9) -> it'], 0.9],
  ['that is lower than the level', ['at 70ms: (0.1) -> it'], 0.1],
  ['as a bang', ['at 70ms: it'], 1],
])('a new gate %s starts from the present level', (_, gates, peak) => {
  const level = play('[adsr~ 10 20 0.5 100]', {}, 'at 0s: (1) -> it', ...gates);
  expect(largestStep(level)).toBeLessThan(0.003);
  expect(level[80 * 48 - 1]).toBeCloseTo(peak, 2);
});

test('a gate that takes some samples to rise gives its whole peak', () => {
  expect(peakOf(play('[sig~ 1] -> [lop~ 500] -> [adsr~]'))).toBeCloseTo(1, 2);
});

test('times of 0 are steps, and a long stage keeps its time', () => {
  expect(play('[adsr~ 0 0 0.5 0]', {}, 'at 0s: (1) -> it').slice(0, 3)).toEqual(Float32Array.of(1, 0.5, 0.5));
  expect(play('[adsr~ 600000]', { rate: 192000, seconds: 0.6 }, 'at 0s: (1) -> it').at(-1)).toBeCloseTo(0.001, 6);
});
