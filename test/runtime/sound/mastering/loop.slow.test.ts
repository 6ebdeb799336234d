import { describe, expect, it } from 'vitest';
import { bandLevel, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { framesToRender, master } from '../../../../runtime/sound/mastering/index.ts';
import { channelOf, interleave, memorySource, peakOf, readAll } from '../../../../runtime/sound/formats/index.ts';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { largestGap, memoryHost, mix, rmsDb, samplesOf, sine, whiteNoise } from '../../../support/sounds.ts';

const RATE = 16000;
const LOOP = { loop: true };
const tone = (frames, hz, amplitude) => sine(frames, hz, amplitude, RATE);

/** Two turns of the loop that is made of `signal(frames)`. */
async function twice(signal, seconds, channels = 1) {
  const frames = Math.round(seconds * RATE);
  const source = memorySource(signal(framesToRender(frames, RATE, LOOP)), RATE, channels);
  const samples = readAll(await master(source, frames, LOOP, memoryHost()));
  expect(samples.length).toBe(frames * channels);
  return joinSamples([samples, samples]);
}

function windowsOf(samples, size) {
  const count = Math.floor((samples.length - size) / (size / 4));
  return Array.from({ length: count }, (_, index) => samples.subarray((index * size) / 4, (index * size) / 4 + size));
}

/** The furthest that any window's level in a band gets from `db`. */
const swing = (samples, size, [low, high], db) =>
  Math.max(
    ...windowsOf(samples, size).map((part) => Math.abs(bandLevel(spectrumOf(part, RATE, size), low, high) - db)),
  );

const levelOfTone = (amplitude) => 20 * Math.log10(amplitude / Math.SQRT2);

describe('a loop', () => {
  const tones = [0.1, 1, 4].flatMap((seconds) => [0, 0.13, 0.25, 0.5, 0.52, 0.8].map((turns) => [seconds, turns]));
  it.each(tones)(
    'of %f s keeps the level of a tone that is %f of a turn out, with no click',
    async (seconds, turns) => {
      const hz = 440 + turns / seconds;
      const samples = await twice((frames) => tone(frames, hz, 0.5), seconds);
      expect(swing(samples, 512, [0, 8000], levelOfTone(0.5))).toBeLessThan(0.1);
      for (const part of windowsOf(samples, 512))
        expect(bandLevel(spectrumOf(part, RATE, 512), 2000, 8000)).toBeLessThan(-90);
    },
  );

  it.each([1, 4])('of %f s keeps the level of each tone in a chord over noise, and of the noise', async (seconds) => {
    const notes = [
      [220.5 / seconds, 0.3],
      [613.1, 0.1],
      [1000, 0.2],
      [1500 + 0.5 / seconds, 0.1],
    ];
    const chord = (frames) =>
      mix(whiteNoise(frames, 0.02), ...notes.map(([hz, amplitude]) => tone(frames, hz, amplitude)));
    const samples = await twice(chord, seconds);
    for (const [hz, amplitude] of notes)
      expect(swing(samples, 2048, [hz - 30, hz + 30], levelOfTone(amplitude))).toBeLessThan(0.3);
    expect(swing(samples, 4096, [2000, 8000], 10 * Math.log10((0.02 ** 2 / 3) * 0.75))).toBeLessThan(0.6);
  });

  it('keeps the level of white and of deep noise', async () => {
    const white = await twice((frames) => whiteNoise(frames), 5);
    expect(swing(white, 4096, [0, 8000], rmsDb(whiteNoise(100000)))).toBeLessThan(0.4);

    const ratios = [];
    for (let seed = 1; seed <= 8; seed++) {
      let y = 0;
      const deep = await twice((frames) => whiteNoise(frames, 0.5, seed).map((x) => (y += 0.03 * (x - y))), 6);
      ratios.push(rmsDb(deep.subarray(4 * RATE, 5 * RATE)) - rmsDb(deep.subarray(0, 3 * RATE)));
    }
    expect(Math.abs(ratios.reduce((sum, db) => sum + db) / ratios.length)).toBeLessThan(0.25);
  });

  it.each([55.3, 110.25, 331.7])('keeps the shape, and so the peak, of a square wave at %f Hz', async (hz) => {
    const square = (frames) => mix(...[1, 3, 5, 7, 9, 11, 13, 15].map((n) => tone(frames, n * hz, 0.8 / n)));
    expect(peakOf(await twice(square, 2)) / peakOf(square(RATE))).toBeLessThan(1.02);
  });

  it('keeps the peak of a sawtooth with sharp edges', async () => {
    const saw = (frames) => samplesOf(frames, (at) => (((110.27 * at) / RATE) % 1) - 0.5);
    const samples = await twice(saw, 2);
    expect(peakOf(samples)).toBeLessThan(0.51);
    expect(swing(samples, 2048, [50, 8000], rmsDb(saw(RATE)))).toBeLessThan(0.2);
  });

  it('treats each channel by itself', async () => {
    const samples = await twice((frames) => interleave([tone(frames, 200, 0.5), tone(frames, 204.25, 0.5)]), 2, 2);
    for (const channel of [0, 1])
      expect(swing(channelOf(samples, 2, channel), 1024, [0, 8000], levelOfTone(0.5))).toBeLessThan(0.1);
  });

  it('leaves a pattern of its own length as it is, first beat first', async () => {
    const beats = (frames) => samplesOf(frames, (at) => Math.exp(-(at % 4000) / 100));
    expect(largestGap(await twice(beats, 1), beats(2 * RATE))).toBe(0);
  });

  it('starts once a slow filter has settled', async () => {
    const samples = await twice((frames) => samplesOf(frames, (at) => 1 - Math.exp(-at / (0.3 * RATE))), 0.5);
    expect(
      largestGap(
        samples,
        samplesOf(RATE, () => 1),
      ),
    ).toBeLessThan(1e-3);
  });

  it.each([0, 1, 2, 63, 64, 200])('may be %i frames short', async (frames) => {
    expect(peakOf(await twice((length) => whiteNoise(length), frames / RATE))).toBeLessThan(1.5);
  });

  it('says so if the render ends early', async () => {
    const host = memoryHost();
    const cut = (missing) => memorySource(whiteNoise(framesToRender(RATE, RATE, LOOP) - missing), RATE);
    expect(readAll(await master(cut(10), RATE, LOOP, host)).length).toBe(RATE - 10);
    expect(host.warnings).toEqual([expect.stringContaining('not a seamless loop')]);
    await expect(master(cut(RATE + 1), RATE, LOOP, host)).rejects.toThrow('warming up');
  });
});
