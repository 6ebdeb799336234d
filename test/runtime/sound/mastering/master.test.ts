import { describe, expect, it } from 'vitest';
import { analyze } from '../../../../runtime/sound/analysis/index.ts';
import { checkMastering, framesToRender, master, prepareInput } from '../../../../runtime/sound/mastering/index.ts';
import { channelOf, interleave, memorySource, readAll } from '../../../../runtime/sound/formats/index.ts';
import { temporarySpool } from '../../../../runtime/hosts/node/sound/index.ts';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { largestGap, memoryHost, RATE, samplesOf, sine, whiteNoise } from '../../../support/sounds.ts';

async function finish(samples, options, channels = 1) {
  const host = { ...memoryHost(), spool: temporarySpool };
  const source = await master(memorySource(samples, RATE, channels), samples.length / channels, options, host);
  const result = readAll(source);
  source.close();
  return { samples: result, warnings: host.warnings, ...analyze(memorySource(result, RATE, channels)) };
}

describe('levels', () => {
  it.each([0.9, 0.01, 1e-5])('brings noise of amplitude %f to a loudness', async (amplitude) => {
    const result = await finish(whiteNoise(6 * RATE, amplitude), { lufs: -16, peak: -1 }, 3);
    expect(result).toMatchObject({ lufs: expect.closeTo(-16, 2), warnings: [], frames: 2 * RATE });
  });

  it('allows for the quiet part that the gain lifts over the gate', async () => {
    const samples = joinSamples([sine(2 * RATE, 1000, 6e-4), sine(2 * RATE, 1000, 3e-4)]);
    expect((await finish(samples, { lufs: -20 })).lufs).toBeCloseTo(-20, 2);
  });

  it('brings the true peak up or down to a target', async () => {
    for (const amplitude of [0.1, 3]) {
      expect((await finish(whiteNoise(RATE, amplitude), { peak: -1 })).truePeakDb).toBeCloseTo(-1, 3);
    }
  });

  it('lets the peak win, with a warning', async () => {
    const { truePeakDb, lufs, warnings } = await finish(sine(RATE, 997, 0.1), { lufs: -3, peak: -6 });
    expect(truePeakDb).toBeCloseTo(-6, 3);
    expect(lufs).toBeCloseTo(-9.01, 1);
    expect(warnings).toEqual([expect.stringMatching(/-9.0 LUFS, not -3.*-6 dB/)]);
  });

  it('measures after the fades', async () => {
    expect((await finish(whiteNoise(3 * RATE), { lufs: -20, fadeIn: 1, fadeOut: 1 })).lufs).toBeCloseTo(-20, 2);
  });

  it('leaves silence alone', async () => {
    const result = await finish(new Float32Array(RATE), { lufs: -16, peak: -1 });
    expect(result).toMatchObject({ peakDb: -Infinity, warnings: [expect.stringContaining('silent')] });
  });
});

describe('fades', () => {
  const curve = (x) => (x < 1 ? x * x * (3 - 2 * x) : 1);

  it.each([
    [0.5, 1],
    [0.001, 0.0013],
    [3, 5],
    [0, 2],
  ])('of %f s in and %f s out shape both channels alike', async (fadeIn, fadeOut) => {
    const frames = 2 * RATE;
    const noise = whiteNoise(frames);
    const { samples } = await finish(interleave([noise, noise, noise]), { fadeIn, fadeOut }, 3);
    const [rising, falling] = [fadeIn, fadeOut].map((seconds) => Math.round(seconds * RATE));
    const expected = noise.map((x, at) => x * curve(at / rising) * curve((frames - 1 - at) / falling));
    expect(samples.length).toBe(3 * frames);
    for (const channel of [0, 2]) expect(largestGap(channelOf(samples, 3, channel), expected)).toBeLessThan(1e-6);
  });

  it('end where the sound ends, if that is early', async () => {
    const early = memorySource(
      samplesOf(1000, () => 1),
      RATE,
    );
    const samples = readAll(await master(early, RATE, { fadeOut: 100 / RATE }, memoryHost()));
    expect([samples[899], samples[949], samples[999]]).toEqual([1, 0.5, 0]);
  });
});

describe('an input', () => {
  it('is resampled, measured and put on both sides', async () => {
    const piped = { ...memorySource(sine(44100, 440, 0.5, 44100), 44100), frames: undefined };
    const input = await prepareInput(piped, { rate: RATE }, memoryHost());
    expect(input).toMatchObject({ rate: RATE, channels: 2, frames: RATE });
    const expected = interleave([sine(RATE, 440), sine(RATE, 440)]);
    expect(largestGap(readAll(input).subarray(1000, -1000), expected.subarray(1000))).toBeLessThan(1e-5);
  });

  it('ends where the tail begins', async () => {
    const mastering = { tail: 0.5 };
    const input = await prepareInput(
      memorySource(whiteNoise(RATE), RATE, 2),
      { rate: RATE, frames: 100, mastering },
      memoryHost(),
    );
    expect([readAll(input).length, framesToRender(100, RATE, mastering)]).toEqual([200, 24100]);
  });

  const looping = async (samples, frames) => {
    const input = await prepareInput(
      memorySource(samples, RATE),
      { rate: RATE, frames, mastering: { loop: true } },
      memoryHost(),
    );
    return channelOf(readAll(input, 3 * input.frames), 2, 0);
  };

  it('is heard in every turn of a loop', async () => {
    const hit = whiteNoise(300);
    const turn = joinSamples([hit, new Float32Array(2000)]);
    expect(await looping(hit, 2300)).toEqual(joinSamples([turn, turn, turn]));
    expect(largestGap(await looping(sine(4800, 100)), sine(3 * 4800, 100))).toBeLessThan(1e-6);
  });

  it('does not click where it starts again', async () => {
    const samples = await looping(sine(4920, 100));
    expect(largestGap(samples.subarray(1), samples)).toBeLessThan(0.01);
  });
});

it.each([
  [{ lufs: 16 }, 'such as -16'],
  [{ peak: 1 }, 'such as -1'],
  [{ tail: -1 }, '0 seconds or more'],
  [{ loop: true, fadeIn: 1 }, 'no fade'],
])('refuses %o', (options, message) => {
  expect(() => checkMastering(options)).toThrow(message);
});
