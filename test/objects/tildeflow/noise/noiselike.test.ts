import { expect, test } from 'vitest';
import { bandLevels, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { errorsOf } from '../../../support/render.ts';
import { mix, sine, whiteNoise } from '../../../support/sounds.ts';
import { tonesOf, withFile } from '../tones.ts';
import { channelsOf, correlationOf, expectWithin, levelOf } from './measure.ts';

const like = (planes, fileRate, options) =>
  channelsOf('[noiselike~ room.wav] -> [dac~ 1]', { ...withFile('room.wav', planes, fileRate), ...options });

const bandsOf = (samples, rate) => bandLevels(spectrumOf(samples, rate, rate > 50000 ? 65536 : 32768), 3).slice(2);

/** Rumble, a resonance and a steep loss of treble, with the right side quieter and partly the same as the left. */
const ROOM = channelsOf(
  `common = [noises~ brown 0.3], [noises~ pink 0.1]
  tone = [hip~ 30] -> [peak~ 800 15 6] -> [svf~ 3000] -> [dac~ 1]
  sides = [snake~ in 2] -> tone
  common, [noises~ brown 0.2] -> sides.0
  common, [noises~ pink 0.3] -> [*~ 0.5] -> sides.1`,
  { rate: 44100, seconds: 5 },
);

test.each([44100, 96000])('at %i Hz, it has the bands, level and width of the recording', (rate) => {
  const made = like(ROOM, 44100, { rate, seconds: 5 });
  expect(made).toHaveLength(2);
  made.forEach((samples, side) => {
    const wanted = bandsOf(ROOM[side], 44100);
    bandsOf(samples, rate).forEach(({ hz, db }, band) => expectWithin(db, wanted[band].db, 1, `${hz} Hz`));
    expectWithin(levelOf(samples), levelOf(ROOM[side]), 0.3, 'the level');
    expectWithin(levelOf(samples.subarray(0, rate / 10)), levelOf(samples), 3, 'the first tenth of a second');
  });
  expectWithin(correlationOf(...made), correlationOf(...ROOM), 0.05, 'the correlation');
});

test('it never repeats itself or the recording', () => {
  const recording = whiteNoise(4000, 0.1);
  const [made] = like([recording], 8000, { rate: 8000, seconds: 4 });
  const piece = made.subarray(0, 500);
  const energy = piece.length * 10 ** (levelOf(made) / 10);
  let likeness = 0;
  for (const other of [made.subarray(1), recording]) {
    for (let lag = 0; lag + piece.length <= other.length; lag++) {
      let sum = 0;
      for (let i = 0; i < piece.length; i++) sum += piece[i] * other[lag + i];
      likeness = Math.max(likeness, sum / energy);
    }
  }
  expect(likeness).toBeLessThan(0.3);
});

test('hum stays a steady tone, in its place between the channels', () => {
  const rate = 8000;
  const side = (gain, seed) => mix(sine(3 * rate, 99.7, gain, rate), whiteNoise(3 * rate, 0.003, seed));
  const [left, right] = like([side(0.1, 1), side(-0.05, 2)], rate, { rate, seconds: 4 });
  for (let from = 0; from < 3 * rate; from += 4000) expectWithin(levelOf(left.subarray(from, from + 800)), -23, 0.7);
  expectWithin(tonesOf(left, rate).strongest(), 99.7, 0.1);
  expectWithin(levelOf(right), -29, 0.3);
  expect(correlationOf(left, right)).toBeLessThan(-0.98);
});

test('like channels stay alike, and silence stays silent', () => {
  const noise = whiteNoise(3000);
  const [left, right, third] = like([noise, noise, new Float32Array(3000)], 8000, { rate: 8000 });
  expect(correlationOf(left, right)).toBeCloseTo(1, 5);
  expect(levelOf(third)).toBe(-Infinity);
});

test('a missing or bad file is an error that names it', () => {
  expect(errorsOf('[noiselike~ gone.wav]')).toContain('cannot find the file gone.wav');
  expect(errorsOf('[noiselike~ a.wav]', { files: { '/patches/a.wav': 'only words' } })).toContain('a.wav: ');
  expect(errorsOf('[noiselike~ a.wav]', withFile('a.wav', [new Float32Array(0)], 8000))).toContain('holds no sound');
});
