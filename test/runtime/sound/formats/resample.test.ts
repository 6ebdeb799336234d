import { expect, it } from 'vitest';
import { channelOf, interleave, memorySource, readAll } from '../../../../runtime/sound/formats/index.ts';
import { resample } from '../../../../runtime/sound/formats/resample.ts';
import { differenceDb, rmsDb, sine } from '../../../support/sounds.ts';

const middle = (samples) => samples.subarray(samples.length >> 2, -(samples.length >> 2));

it.each([
  [44100, 48000],
  [48000, 44100],
  [192000, 44100],
  [8000, 96000],
  [44101, 48000],
])('carries tones from %i Hz to %i Hz with no delay, within -110 dB', (from, to) => {
  const pitches = [997, 0.45 * Math.min(from, to)];
  const source = resample(memorySource(interleave(pitches.map((hz) => sine(from, hz, 1, from))), from, 2), to);
  const samples = readAll(source);
  expect([source.frames, samples.length]).toEqual([to, 2 * to]);
  pitches.forEach((hz, channel) => {
    expect(differenceDb(middle(channelOf(samples, 2, channel)), middle(sine(to, hz, 1, to)))).toBeLessThan(-110);
  });
});

it.each([22100, 23000, 40000])('removes %i Hz, which would alias', (hz) => {
  const samples = readAll(resample(memorySource(sine(20000, hz, 1, 96000), 96000), 44100));
  expect(rmsDb(middle(samples))).toBeLessThan(-118);
});

it.each([0, 1, 5, 1000])('rounds the length of %i frames', (frames) => {
  expect(readAll(resample(memorySource(sine(frames, 440), 48000), 44100)).length).toBe(Math.round(frames * 0.91875));
});

it('refuses a ratio that would take for ever', () => {
  expect(() => resample(memorySource(sine(10, 440), 1), 48000)).toThrow('too far apart');
});
