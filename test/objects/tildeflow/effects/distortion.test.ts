import { expect, test } from 'vitest';
import { sine } from '../../../support/sounds.ts';
import { countOf, expectWithin, peakOf, RATES } from '../noise/measure.ts';
import { through, tonesOf } from '../tones.ts';

test.each(RATES)('at %i Hz, saturate~ 24 leaves the aliases of a 2.1 kHz sine 60 dB down', (rate) => {
  // At exactly 2.1 kHz, the aliases of 44.1 kHz would hide on the harmonics.
  for (const hz of [2100, 2113]) {
    const [heard] = through('[saturate~ 24]', [sine(rate / 4, hz, 0.5, rate)], { rate });
    const tones = tonesOf(heard, rate);
    expect(tones.strayFrom(hz)).toBeLessThan(-60);
    expectWithin(tones.levelAt(3 * hz) - tones.levelAt(hz), -10.5, 0.5, 'the third harmonic');
    expectWithin(peakOf(heard), 1, 0.06);
  }
});

test.each([100, 16000])('saturate~ only amplifies a quiet tone of %i Hz', (hz) => {
  const [heard] = through('[saturate~ 12 @level -6]', [sine(9000, hz, 0.001, 44100)], { rate: 44100 });
  expectWithin(tonesOf(heard, 44100).levelAt(hz), -54, 0.4);
});

test.each(RATES)('at %i Hz, crush~ has its steps and its rate', (rate) => {
  const [coarse] = through('[crush~ 3 384000]', [sine(2000, 200, 0.8, rate)], { rate });
  expect([...new Set(coarse)].sort((a, b) => a - b)).toEqual([-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75]);
  const [held] = through('[crush~ 24 3000]', [sine(rate / 10, 217, 0.8, rate)], { rate });
  expectWithin(
    countOf(held, (x, i) => x !== held[i - 1]),
    300,
    1,
  );
});
