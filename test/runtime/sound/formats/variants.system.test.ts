/** The rarer formats that are read without FFmpeg's help. */
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { CodecThread } from '../../../../runtime/hosts/node/sound/index.ts';
import { concat } from '../../../../runtime/sound/formats/bytes.ts';
import { interleave } from '../../../../runtime/sound/formats/index.ts';
import {
  decode,
  encode,
  ffmpeg,
  largestGap,
  mix,
  readByFfmpeg,
  readBySox,
  scratchFiles,
  sine,
  sox,
  whiteNoise,
} from '../../../support/sounds.ts';

const codecs = new CodecThread();
afterAll(() => codecs.close());
const scratch = scratchFiles();

const FRAMES = 30001;

function sourceOf(channels) {
  const plane = (_, channel) => mix(sine(FRAMES, 440 + 110 * channel), whiteNoise(FRAMES, 0.05, channel + 1));
  writeFileSync(scratch('source.wav'), encode(interleave(Array.from({ length: channels }, plane)), { channels }));
  return scratch('source.wav');
}

function converted(name, channels, flags) {
  ffmpeg('-i', sourceOf(channels), ...flags.split(' '), scratch(name));
  return scratch(name);
}

it.each([
  ['a.w64', 2, '-c:a pcm_s32le'],
  ['a.w64', 6, '-c:a pcm_f32le'],
  ['a.caf', 1, '-c:a pcm_mulaw'],
  ['a.caf', 2, '-c:a pcm_alaw'],
  ['a.oga', 2, '-c:a flac'],
  ['a.oga', 6, '-c:a flac -sample_fmt s16'],
])('%s of %i channels, made with %s, has the samples that went in', (name, channels, flags) => {
  const path = converted(name, channels, flags);
  for (const piped of [false, true]) {
    const ours = decode(readFileSync(path), { codecs, piped });
    expect([ours.channels, ours.samples.length, ours.warnings]).toEqual([channels, channels * FRAMES, []]);
    expect(largestGap(ours.samples, readByFfmpeg(path))).toBe(0);
  }
});

it('reads a Wave64 stream of unknown length', () => {
  const { samples, warnings } = decode(ffmpeg('-i', sourceOf(2), '-f', 'w64', '-'), { piped: true });
  expect([samples.length, warnings]).toEqual([2 * FRAMES, []]);
});

describe.each([
  ['ima-adpcm', 'adpcm_ima_wav'],
  ['ms-adpcm', 'adpcm_ms'],
])('%s', (soxName, ffmpegName) => {
  it.each([1, 2])('from SoX, in %i channels, has its true length', (channels) => {
    sox(sourceOf(channels), '-e', soxName, scratch('a.wav'));
    const ours = decode(readFileSync(scratch('a.wav')));
    expect([ours.frames, ours.samples.length, ours.warnings]).toEqual([FRAMES, channels * FRAMES, []]);
    // SoX rounds Microsoft's prediction down, and FFmpeg towards zero.
    const theirs = (soxName === 'ima-adpcm' ? readBySox : readByFfmpeg)(scratch('a.wav'));
    expect(largestGap(ours.samples, theirs)).toBe(0);
  });

  it('from FFmpeg is read from a pipe, from any frame on, and when cut short', () => {
    const bytes = readFileSync(converted('a.wav', 2, `-c:a ${ffmpegName}`));
    const { samples } = decode(bytes);
    expect(largestGap(samples, readByFfmpeg(scratch('a.wav')))).toBeLessThan(0.005);
    expect(decode(bytes, { piped: true, skip: 2500 }).samples).toEqual(samples.subarray(5000));
    const cut = decode(bytes.subarray(0, 10_001));
    expect([cut.samples, cut.warnings]).toEqual([
      samples.subarray(0, 2 * cut.frames),
      [expect.stringContaining('truncated')],
    ]);
  });
});

it('reads every link of a chained Ogg file, whatever its codec', () => {
  const links = ['libvorbis', 'libopus', 'flac', 'libvorbis'].map((codec) =>
    ffmpeg('-i', sourceOf(2), '-c:a', codec, '-f', 'ogg', '-'),
  );
  const { samples, warnings } = decode(concat(links), { codecs });
  expect([samples.length, warnings]).toEqual([4 * 2 * FRAMES, []]);
  links.forEach((link, index) =>
    expect(largestGap(decode(link, { codecs }).samples, samples.subarray(index * 2 * FRAMES))).toBe(0),
  );
});

it('reads the sound of an Ogg video', () => {
  const film = [
    '-f',
    'lavfi',
    '-i',
    'color=s=32x32:d=0.5',
    '-i',
    sourceOf(2),
    '-c:v',
    'libtheora',
    '-c:a',
    'libvorbis',
  ];
  const { samples, warnings } = decode(ffmpeg(...film, '-f', 'ogg', '-'), { codecs });
  expect([samples.length, warnings]).toEqual([2 * FRAMES, []]);
});
