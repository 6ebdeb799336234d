import { describe, expect, test } from 'vitest';
import { expectWithin, meanOf, peakOf, play } from '../noise/measure.ts';
import { decibels, tonesOf } from '../tones.ts';

/** The amplitude of each wave's kth harmonic. */
const WAVES = {
  'saw~ HZ': (k) => 2 / (Math.PI * k),
  'tri~ HZ': (k) => ((k % 2) * 8) / (Math.PI * k) ** 2,
  'pulse~ HZ': (k) => ((k % 2) * 4) / (Math.PI * k),
  'pulse~ HZ 0.07': (k) => Math.abs((4 * Math.sin(Math.PI * k * 0.07)) / (Math.PI * k)),
};

describe.each(Object.entries(WAVES))('[%s]', (text, ideal) => {
  test.each([
    [44100, [103.7, 1234.5, 2093, 2690, 3011, 4030, 4850, 4999, 5400, 9100]],
    [48000, [-2093, 4700]],
    [192000, [1234.5, 4999]],
  ])('at %i Hz, has true harmonics and nothing else above −70 dB', (rate, pitches) => {
    for (const signed of pitches) {
      const hz = Math.abs(signed);
      const tones = tonesOf(play(`[${text.replace('HZ', signed)}]`, { rate, frames: hz < 200 ? 16384 : 8192 }), rate);
      expect(tones.strayFrom(hz, 20000), `at ${hz} Hz`).toBeLessThan(-70);
      for (let k = 1; k * hz <= 15000; k += Math.ceil(k / 8)) {
        if (ideal(k) > 1e-5) expectWithin(tones.levelAt(k * hz), decibels(ideal(k)), 1, `harmonic ${k} of ${hz} Hz`);
      }
    }
  });

  test('goes from −1 to 1', () => {
    const samples = play(`[${text.replace('HZ', 5)}]`, { seconds: 0.4 }).sort();
    expectWithin(samples[50], -1, 0.02);
    expectWithin(samples.at(-50), 1, 0.02);
  });

  test('survives FM through zero', () => {
    // With a modulator at the carrier's own pitch, the result has that period too.
    const samples = play(`[osc~ 311] -> [*~ 900] -> [+~ 311] -> [${text.replace('HZ', 0)}]`, { frames: 16384 });
    expect(peakOf(samples)).toBeLessThan(1.35);
    expect(tonesOf(samples, 48000).strayFrom(311, 20000)).toBeLessThan(-55);
  });
});

test('the waves start as their help says', () => {
  const [saw, tri, pulse] = ['saw~ 10', 'tri~ 10', 'pulse~ 10 0.25'].map((text) => play(`[${text}]`));
  expect([saw[1200], saw[3600], tri[0], tri[600], pulse[600], pulse[1800]]).toEqual(
    [-0.5, 0.5, 0, 0.5, 1, -1].map((x) => expect.closeTo(x, 3)),
  );
  expect(meanOf(pulse, (x) => x)).toBeCloseTo(-0.5, 2);
  expect(play('[saw~ 0]', {}, '[loadbang] -> (0.75) -> it.phase')[10]).toBeCloseTo(0.5, 5);
});
