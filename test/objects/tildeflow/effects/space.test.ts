import { expect, test } from 'vitest';
import { bandLevel, bandLevels, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { fitLine } from '../../../../runtime/sound/analysis/spectrum.ts';
import { mix, sine, whiteNoise } from '../../../support/sounds.ts';
import { channelsOf, correlationOf, countOf, expectWithin, levelOf, RATES } from '../noise/measure.ts';
import { frequencies, gainAt } from '../noise/response.ts';
import { impulse, through } from '../tones.ts';

/** From Schroeder's backward integral, between −5 and −25 dB. */
function decayTime(response, rate) {
  const left = new Float64Array(response.length + 1);
  for (let i = response.length - 1; i >= 0; i--) left[i] = left[i + 1] + response[i] ** 2;
  const points = [];
  for (let i = 0; i < response.length; i += 64) {
    const db = 10 * Math.log10(left[i] / left[0]);
    if (db < -5 && db > -25) points.push([i / rate, db]);
  }
  return -60 / fitLine(points).slope;
}

const bandOf = (hz, box, seconds, rate = 48000) =>
  channelsOf(
    `band = [svf~ ${hz} 2]\nagain = [svf~ ${hz} 2]\n[input~] -> ${box} -> band\nband.band -> again\nagain.band -> [dac~ 1]`,
    {
      input: [impulse(1)],
      rate,
      seconds,
    },
  );

test.each([
  [0.3, 44100, ''],
  [1, 192000, ''],
  [2, 48000, '@damping 1'],
  [2, 96000, '@damping 0 @size 2'],
  [8, 44100, ''],
])('reverb~ %d at %i Hz %s falls by 60 dB in its time, at 1 kHz', (seconds, rate, more) => {
  for (const side of bandOf(1000, `[reverb~ ${seconds} 1 ${more}]`, 0.2 + 0.7 * seconds, rate))
    expectWithin(decayTime(side, rate) / seconds, 1, 0.15);
});

test('the tail of reverb~ is dense and wide, and its treble dies first', () => {
  const [left, right] = through('[reverb~ 2 1]', [impulse(48000)]);
  // Abel and Huang's echo density: in noise, 32 % of the samples lie beyond the RMS.
  const piece = left.subarray(3840, 4800);
  expect(countOf(piece, (x) => Math.abs(x) > 10 ** (levelOf(piece) / 20)) / piece.length).toBeGreaterThan(0.25);
  expect(Math.abs(correlationOf(left, right))).toBeLessThan(0.1);
  expectWithin(levelOf(left), levelOf(right), 0.5);
  expect(decayTime(bandOf(8000, '[reverb~ 2 1]', 1)[0], 48000)).toBeLessThan(1.1);
});

test.each([0.3, 3])('the wet sound of reverb~ %d is as loud as the dry', (seconds) => {
  const input = whiteNoise(96000);
  const middle = (samples) => bandLevel(spectrumOf(samples.subarray(48000), 48000), 200, 2000);
  expectWithin(middle(through(`[reverb~ ${seconds} 1]`, [input])[0]), middle(input), 1.5);
});

test('source => [reverb~] => [dac~] works for mono and stereo, and a mix of 0 is dry', () => {
  const input = [whiteNoise(2000), whiteNoise(2000, 0.5, 2)];
  const heard = (source) => channelsOf(`${source} => [reverb~ 2 0] => [dac~]`, { input, frames: 2000 });
  expect(heard('[adc~ 1]')).toEqual([input[0], input[0]]);
  expect(heard('[adc~]')).toEqual(input);
  expect(heard('[input~]')).toEqual(input);
});

test('the predelay of reverb~ delays the wet sound', () => {
  const start = (more) => through(`[reverb~ 2 1 ${more}]`, [impulse(9600)])[0].findIndex((x) => x !== 0);
  expect(start('@predelay 50') - start('')).toBe(2400);
});

test.each(RATES)('at %i Hz, width~ colours neither side', (rate) => {
  for (const side of through('[width~ 1]', [impulse(rate / 5)], { rate }))
    for (const hz of frequencies(20, 20000)) expectWithin(gainAt(side, hz, rate), 0, 0.05);
});

test('width~ goes from mono to unrelated sides, and its sum keeps the bass and has no hole', () => {
  const input = whiteNoise(48000);
  const [none, half, full] = [0, 0.5, 1].map((amount) => through(`[width~ ${amount}]`, [input]));
  expect(none[0]).toEqual(none[1]);
  expectWithin(correlationOf(...half), 0.7, 0.1);
  expectWithin(correlationOf(...full), 0, 0.1);
  const [dry, sum] = [input, mix(...full)].map((samples) => bandLevels(spectrumOf(samples, 48000), 3));
  sum.forEach(({ hz, db }, band) => expect(db - 6.02 - dry[band].db, `${hz} Hz`).toBeGreaterThan(hz < 70 ? -1.5 : -5));
});

test('chorus~ spreads a tone, keeps the level of noise, and differs between channels', () => {
  const [left, right] = through('[chorus~ 5 1]', [sine(96000, 2000), sine(96000, 2000)]);
  const spectrum = spectrumOf(left, 48000, 32768);
  expect(bandLevel(spectrum, 2010, 2100)).toBeGreaterThan(levelOf(left) - 12);
  expect(bandLevel(spectrum, 2100, 20000)).toBeLessThan(levelOf(left) - 50);
  expect(correlationOf(left, right)).toBeLessThan(0.8);
  expectWithin(levelOf(through('[chorus~]', [whiteNoise(48000)])[0]), levelOf(whiteNoise(48000)), 1);
});
