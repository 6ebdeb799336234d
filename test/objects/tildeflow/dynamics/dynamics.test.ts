import { describe, expect, test } from 'vitest';
import { TruePeakMeter } from '../../../../runtime/sound/analysis/true-peak.ts';
import { largestGap, samplesOf, sine, whiteNoise } from '../../../support/sounds.ts';
import { expectWithin, peakOf, RATES } from '../noise/measure.ts';
import { decibels, through, tonesOf } from '../tones.ts';

const amplitude = (db) => 10 ** (db / 20);
const lastPeak = (samples) => decibels(peakOf(samples.subarray(-0.2 * samples.length)));
/** Holds each level in dB for 100 ms. */
const stairs = (...levels) => samplesOf(4800 * levels.length, (i) => amplitude(levels[Math.floor(i / 4800)]));

describe('compress~', () => {
  test.each([
    [44100, 1000, -6, '-20 4 10 100', -16.5],
    [48000, 50, 0, '-40 10 50 20', -36],
    [96000, 200, -20, '-20 20 0 1000', -20],
    [192000, 5000, -10, '-30 2 1 5', -20],
    [48000, 1000, -30, '-20 4', -30],
    [48000, 1000, -6, '-20 4 @makeup 5', -11.5],
  ])('at %i Hz, %i Hz at %i dB through [compress~ %s] lands on the curve', (rate, hz, level, args, wanted) => {
    const [heard] = through(`[compress~ ${args}]`, [sine(0.4 * rate, hz, amplitude(level), rate)], { rate });
    expectWithin(lastPeak(heard), wanted, 0.5);
    expect(tonesOf(heard, rate, rate / 5).strayFrom(hz, rate / 2, 1)).toBeLessThan(-50);
  });

  test('attack and release are time constants', () => {
    const input = stairs(0, -60);
    const [heard] = through('[compress~ -20 1000 10 50]', [input]);
    expectWithin(decibels(heard[480]), -20 * (1 - 1 / Math.E), 0.1);
    // The attack's smoothing follows the release, which waits 12 ms.
    expectWithin(decibels(heard[4800 + 48 * 62]) + 60, -20 * (1.25 / Math.E - 0.25 * Math.exp(-5)), 0.2);
  });

  test('a loud channel or side chain turns all channels down', () => {
    const [loud, soft] = [sine(9600, 500, 1), sine(9600, 700, 0.01)];
    expect(through('[compress~ -20 2]', [loud, soft]).map(lastPeak)).toEqual(
      [-10, -50].map((db) => expect.closeTo(db, 1)),
    );
    expect(through('[compress~ -20 2]', [soft], {}, '[osc~ 90] -> [pan~ -1] => it.side').map(lastPeak)).toEqual([
      expect.closeTo(-50, 1),
    ]);
  });
});

describe('limit~', () => {
  test.each(RATES)('at %i Hz, no sample passes the ceiling, nor the true peak by 0.5 dB', (rate) => {
    const frames = rate / 5;
    const hard = [
      whiteNoise(frames, 8),
      whiteNoise(frames, 3).map((x, i) => (i % 3000 < 40 ? Math.sign(x) : 0)),
      sine(frames, rate / 4, 2, rate, Math.PI / 4),
      samplesOf(frames, (i) => (i % 2500 === 900 ? 1000 : 0.1)),
      samplesOf(frames, (i) => (i % 400 < 200 ? 1 : -1)),
    ];
    for (const input of hard) {
      const [heard] = through('[limit~ -3]', [input.fill(0, -rate / 100)], { rate });
      const meter = new TruePeakMeter(1);
      meter.add(heard);
      expect(peakOf(heard)).toBeLessThanOrEqual(amplitude(-3));
      expectWithin(decibels(meter.finish()), -3, 0.25);
    }
  });

  test.each(RATES)('at %i Hz, quiet sound is only 5 ms late', (rate) => {
    const input = whiteNoise(3000, 0.3);
    expect(largestGap(through('[limit~ -1]', [input], { rate })[0].subarray(Math.round(rate / 200)), input)).toBe(0);
  });

  test('it turns a tone down without distorting it, in all channels, and then lets go', () => {
    const heard = through('[limit~ -6 @gain 6]', [sine(24000, 110, 1), sine(24000, 300, 0.1)]);
    expect(heard.map(lastPeak)).toEqual([-6, -26].map((db) => expect.closeTo(db, 1)));
    expect(tonesOf(heard[0], 48000).strayFrom(110, 24000, 1)).toBeLessThan(-70);
    expect(through('[limit~ -6 @release 5]', [stairs(0, -20, -20)])[0].at(-1)).toBe(Math.fround(0.1));
  });
});

describe('noisegate~', () => {
  const gains = (box, input, ...more) => through(box, [input], {}, ...more)[0].map((x, i) => x / input[i]);

  test('it opens over the threshold, and closes only well under it', () => {
    const gain = gains('[noisegate~ -40 @hold 10 @release 10]', stairs(-43, -39, -43, -47, -43));
    expect([1, 2, 3, 4, 5].map((step) => gain[4800 * step - 1])).toEqual([0, 1, 1, 0, 0]);
  });

  test('it keeps its times, and its floor', () => {
    const gain = gains('[noisegate~ -40 @attack 10 @hold 30 @release 40 @floor -20]', stairs(-20, -60));
    expect([5, 10, 129, 150, 171].map((time) => gain[48 * time])).toEqual(
      [0.55, 1, 1, 0.55, 0.1].map((x) => expect.closeTo(x, 2)),
    );
  });

  test('any channel or a side chain opens it', () => {
    expect(through('[noisegate~ -40]', [stairs(-60), stairs(-20)])[0].at(-1)).toBe(Math.fround(0.001));
    expect(gains('[noisegate~ -40]', stairs(-20), '[sig~ 0] -> it.side').at(-1)).toBe(0);
  });
});
