import { expect, test } from 'vitest';
import { whiteNoise } from '../../../support/sounds.ts';
import { impulse, through } from '../tones.ts';
import { countOf, expectWithin, peakOf, play, RATES } from './measure.ts';
import { frequencies, gainAt } from './response.ts';

test.each(RATES)('at %i Hz, tilt~ is within 0.2 dB of its line from 31.5 Hz to 16 kHz', (rate) => {
  for (const slope of [-9, -6.02, -3, 1.5, 4.5, 9]) {
    const [response] = through(`[tilt~ ${slope}]`, [impulse(rate / 4)], { rate });
    for (const hz of frequencies(31.5, 16000))
      expectWithin(gainAt(response, hz, rate), slope * Math.log2(hz / 1000), 0.2, `${slope} dB at ${hz} Hz`);
  }
});

test('tilt~ 0 changes nothing', () => {
  expect(through('[tilt~ 0]', [whiteNoise(500)])).toEqual([whiteNoise(500)]);
});

test('drift~ fills its range, with so many new values a second and no corners', () => {
  const samples = play('[drift~ 100]', { seconds: 4 });
  const slopes = samples.subarray(1).map((x, i) => x - samples[i]);
  expect(peakOf(samples)).toBeLessThanOrEqual(1);
  expect(
    Math.min(
      peakOf(samples, (x) => Math.max(x, 0)),
      peakOf(samples, (x) => Math.min(x, 0)),
    ),
  ).toBeGreaterThan(0.95);
  // Of three random values in a row, the middle one is the highest or the lowest two times in three.
  const coarse = slopes.filter((_, i) => i % 48 === 24);
  expectWithin(
    countOf(coarse, (x, i) => x * coarse[i + 1] < 0),
    (2 / 3) * 400,
    30,
    'the count of turns',
  );
  // Straight lines between the values would bend 160 times as sharply.
  expect(peakOf(slopes.subarray(1), (x, i) => x - slopes[i])).toBeLessThan(12.1 / 480 ** 2);
});
