import { expect, test } from 'vitest';
import { largestGap, mix, sine, whiteNoise } from '../../../support/sounds.ts';
import { expectWithin, peakOf, RATES } from '../noise/measure.ts';
import { cents, through, tonesOf } from '../tones.ts';

/** How far each cycle's pitch lies from `hz`, in per cent. */
function strayings(samples, hz, rate) {
  const crossings = [];
  for (let i = rate / 2; i < samples.length; i++)
    if (samples[i - 1] < 0 && samples[i] >= 0) crossings.push(i - samples[i] / (samples[i] - samples[i - 1]));
  return crossings.slice(1).map((at, i) => 100 * (rate / hz / (at - crossings[i]) - 1));
}

test.each([
  [0.1, 0.5, 1],
  [1, 0.8, 2],
  [5, 4, 3],
])('with wow~ %d %d, the pitch strays by about that at its peaks', (percent, hz, seed) => {
  const rate = 16000;
  const heard = through(
    `[wow~ ${percent} ${hz}]`,
    [0, 1].map(() => sine(10 * rate, 300, 0.5, rate)),
    { rate, seed },
  );
  const strayed = strayings(heard[0], 300, rate);
  expectWithin(peakOf(strayed, (x) => Math.max(x, 0)) / percent, 1, 0.25, 'the rise');
  expectWithin(peakOf(strayed, (x) => Math.min(x, 0)) / percent, 1, 0.25, 'the fall');
  expect(largestGap(...heard)).toBe(0);
});

test.each([
  [44100, 110, 12],
  [44100, 440, -12],
  [48000, 1000, 0.3],
  [48000, 261.6, 7],
  [96000, 3000, -5],
  [192000, 440, 19],
])('at %i Hz, pitchshift~ moves %d Hz by %d semitones, within 5 cents and cleanly', (rate, hz, semitones) => {
  const tones = tonesOf(
    through(`[pitchshift~ ${semitones}]`, [sine(0.55 * rate, hz, 1, rate)], { rate })[0],
    rate,
    0.15 * rate,
  );
  const wanted = hz * 2 ** (semitones / 12);
  expectWithin(cents(tones.strongest(), wanted), 0, 0.5);
  expectWithin(tones.levelAt(wanted), 0, 0.5);
  expect(tones.strayFrom(wanted, rate / 2, 1)).toBeLessThan(-45);
});

test('pitchshift~ moves each note of a chord, and keeps it in its channel', () => {
  const input = [mix(sine(24000, 262, 0.3), sine(24000, 330, 0.3)), sine(24000, 392, 0.3)];
  const [left, right] = through('[pitchshift~ 12]', input).map((side) => tonesOf(side, 48000));
  for (const [side, hz] of [[left, 524], [left, 660], [right, 784]]) expectWithin(side.levelAt(hz), -10.5, 0.7); // prettier-ignore
  expect(left.levelAt(784)).toBeLessThan(-50);
});

test('pitchshift~ 0 only delays, by its window', () => {
  const input = whiteNoise(6000);
  expect(largestGap(through('[pitchshift~ 0 @window 20]', [input])[0].subarray(960), input)).toBeLessThan(1e-5);
});

test.each(RATES)('at %i Hz, freqshift~ leaves the other sideband 50 dB down', (rate) => {
  for (const [hz, shift] of [[30, 500], [440, -100], [5000, 333], [19000, -1000]] /* prettier-ignore */) {
    const [heard] = through(`[freqshift~ ${shift}]`, [sine(0.7 * rate, hz, 1, rate)], { rate });
    const tones = tonesOf(heard, rate, 0.3 * rate);
    expectWithin(cents(tones.strongest(), hz + shift), 0, 0.1);
    expectWithin(tones.levelAt(hz + shift), 0, 0.05);
    expect(tones.levelAt(Math.abs(hz - shift)), `${hz} Hz`).toBeLessThan(-55);
  }
});
