import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { analyze } from '../../../../runtime/sound/analysis/index.ts';
import { master } from '../../../../runtime/sound/mastering/index.ts';
import { interleave, memorySource, readAll } from '../../../../runtime/sound/formats/index.ts';
import { encode, loudnessByFfmpeg, memoryHost, mix, scratchFiles, sine, whiteNoise } from '../../../support/sounds.ts';

const scratch = scratchFiles();

function judge(samples, rate, channels) {
  writeFileSync(scratch('sound.wav'), encode(samples, { format: 'f32', rate, channels }));
  return loudnessByFfmpeg(scratch('sound.wav'));
}

/** Bass and noise that swell and nearly stop, unlike in each channel. */
const programme = (rate, channels) =>
  interleave(
    Array.from({ length: channels }, (_, channel) =>
      mix(whiteNoise(8 * rate, 0.2 / (channel + 1), channel + 1), sine(8 * rate, 50 + 90 * channel, 0.2, rate)).map(
        (x, at) => x * Math.sin((0.9 * at) / rate) ** 4,
      ),
    ),
  );

const SHAPES = [
  [44100, 1],
  [48000, 2],
  [96000, 2],
  [22050, 2],
  [48000, 3],
  [48000, 4],
  [48000, 5],
  [48000, 6],
  [48000, 7],
  [48000, 8],
];

it.each(SHAPES)('agrees with FFmpeg on loudness and true peak at %i Hz and %i channels', (rate, channels) => {
  const samples = programme(rate, channels);
  const [ours, theirs] = [analyze(memorySource(samples, rate, channels)), judge(samples, rate, channels)];
  expect(Math.abs(ours.lufs - theirs.lufs)).toBeLessThan(0.02);
  expect(Math.abs(ours.truePeakDb - theirs.truePeakDb)).toBeLessThan(0.2);
});

it('masters to what FFmpeg measures', async () => {
  const finished = async (options) =>
    judge(
      readAll(await master(memorySource(programme(48000, 2), 48000, 2), 8 * 48000, options, memoryHost())),
      48000,
      2,
    );
  expect((await finished({ lufs: -16, peak: -1 })).lufs).toBeCloseTo(-16, 1);
  expect(Math.abs((await finished({ lufs: -3, peak: -1 })).truePeakDb + 1)).toBeLessThan(0.11);
});
