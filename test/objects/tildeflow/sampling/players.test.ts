import { describe, expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';
import { differenceDb, rmsDb, samplesOf, sine, whiteNoise } from '../../../support/sounds.ts';
import { channelsOf, countOf, expectWithin, levelOf, peakOf, play } from '../noise/measure.ts';
import { tonesOf, withFile } from '../tones.ts';

describe('sample~', () => {
  const NOISE = [whiteNoise(480), whiteNoise(480, 0.5, 2)];
  const noise = withFile('a.wav', NOISE, 48000);

  test.each([
    [44100, 48000, 1, 1000],
    [44100, 48000, 1, 18000],
    [96000, 44100, 1, 15000],
    [22050, 192000, 1, 9000],
    [48000, 48000, 0.37, 12000],
    [48000, 44100, 2.9, 5000],
  ])('a file of %i Hz, at %i Hz and speed %d, plays %i Hz with errors 70 dB down', (fileRate, rate, speed, hz) => {
    const file = withFile('a.wav', [sine(fileRate / 4, hz, 0.5, fileRate)], fileRate);
    const heard = play(`[loadbang] -> [sample~ a.wav ${speed}]`, { rate, frames: 3000, ...file }).subarray(500);
    const ideal = sine(3000, hz * Math.fround(speed), 0.5, rate).subarray(500);
    expect(differenceDb(heard, ideal) - rmsDb(ideal)).toBeLessThan(-70);
  });

  test('what would pass half the rate is left out', () => {
    const heard = play('[loadbang] -> [sample~ a.wav 1.7]', withFile('a.wav', [sine(9600, 15000, 1)], 48000));
    expect(levelOf(heard.subarray(500))).toBeLessThan(-75);
  });

  test('a bang plays each channel of the file as it is, from its very sample, and the end is reported', () => {
    const { channels, prints } = render(
      'it = [sample~ a.wav]\nit -> [dac~ 1]\nat 10.5ms: it\nit.done -> [print]',
      noise,
    );
    expect(channels.map((side) => side.subarray(504, 984))).toEqual(NOISE);
    expect(countOf(channels[0], (x) => x !== 0)).toBe(480);
    expect(prints).toEqual(['print: bang']);
  });

  test('it plays backwards, from further in, at a gain, and on a signal', () => {
    const start = (chain) => play(chain, noise).subarray(0, 240);
    expect(start('[loadbang] -> [sample~ a.wav -1]')).toEqual(NOISE[0].slice(240).reverse());
    expect(start('[loadbang] -> (0.5) -> [sample~ a.wav @start 5]')).toEqual(NOISE[0].slice(240).map((x) => x / 2));
    expect(start('[sig~ 1] -> [sample~ a.wav]')).toEqual(NOISE[0].slice(0, 240));
  });

  test('it loops without a seam', () => {
    const file = withFile('a.aiff', [sine(441, 1000, 0.5, 44100)], 44100, { container: 'aiff', format: 's24' });
    expect(tonesOf(play('[loadbang] -> [sample~ a.aiff @loop 1]', file), 48000).strayFrom(1000, 24000, 1)).toBeLessThan(
      -75,
    );
  });

  test('a new start and a stop fade out what was playing', () => {
    const file = withFile('a.wav', [sine(9600, 100)], 48000);
    const heard = play('[sample~ a.wav]', file, 'at 0s: it', 'at 22.5ms: it', 'at 45ms: (stop) -> it');
    expect(peakOf(heard.subarray(1), (x, i) => x - heard[i])).toBeLessThan(0.012);
    expect(peakOf(heard.subarray(50 * 48))).toBe(0);
  });

  test('a param or a message picks the file, and faults are reported', () => {
    expect(play('[loadbang] -> [sample~ $file]', { ...noise, set: { file: 'a.wav' } }, 'param file b.wav')[0]).toBe(
      NOISE[0][0],
    );
    expect(play('[loadbang] -> (open a.wav, bang) -> [sample~]', noise)[0]).toBe(NOISE[0][0]);
    expect(render('[loadbang] -> (open b.wav, bang) -> [sample~]').warnings).toEqual([
      expect.stringContaining('cannot find the file b.wav'),
      expect.stringContaining('nothing to play'),
    ]);
    const long = withFile('a.wav', [new Float32Array(600000)], 48000);
    expect(errorsOf('[sample~ a.wav]', { ...long, limits: { memory: 2 } })).toContain('memory limit');
  });
});

describe('grains~', () => {
  /** A low tone in its first half and a high one in its second, at 22.05 kHz. */
  const halves = withFile(
    'a.wav',
    [samplesOf(22050, (i) => 0.3 * Math.sin((2 * Math.PI * (i < 11025 ? 500 : 2000) * i) / 22050))],
    22050,
  );
  const cloud = (settings) => tonesOf(play(`[grains~ a.wav 60 50 ${settings}]`, { ...halves, seconds: 0.4 }), 48000);

  test('position and pitch pick what is heard, and their spreads widen it', () => {
    expectWithin(cloud('@position 0.2').strongest(), 500, 20);
    expectWithin(cloud('@position 0.8 @pitch -12').strongest(), 1000, 20);
    expect(cloud('@position 0.2').levelAt(2000)).toBeLessThan(-70);
    const wide = cloud('@position 0.5 @position_spread 1');
    expect(Math.min(wide.levelAt(500), wide.levelAt(2000))).toBeGreaterThan(-25);
    expect(cloud('@position 0.8 @pitch_spread 7').strayFrom(2000)).toBeGreaterThan(-2);
  });

  test('grains come at their density, last their size, and have soft edges', () => {
    const heard = play('[grains~ a.wav 20 10 @jitter 0]', {
      ...withFile('a.wav', [new Float32Array(9600).fill(0.5)], 48000),
      seconds: 0.5,
    });
    expect(countOf(heard, (x, i) => x > 0 && !heard[i - 1])).toBe(10);
    expect(countOf(heard, (x) => x > 0)).toBe(4800);
    expect(peakOf(heard.subarray(1), (x, i) => x - heard[i])).toBeLessThan(0.004);
  });

  test('a dense cloud keeps the level and the channels of its sound', () => {
    const sides = [whiteNoise(48000, 0.5), whiteNoise(48000, 0.05, 2)];
    const heard = channelsOf('[grains~ a.wav 500 50 @position_spread 1] -> [dac~ 1]', {
      ...withFile('a.wav', sides, 48000),
      seconds: 0.5,
    });
    expect(heard).toHaveLength(2);
    heard.forEach((side, index) => expectWithin(levelOf(side.subarray(4800)), levelOf(sides[index]), 1));
  });
});
