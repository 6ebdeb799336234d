import { closeSync, ftruncateSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { afterAll, describe, expect, it } from 'vitest';
import { interleave } from '../../../../runtime/sound/formats/index.ts';
import { CodecThread } from '../../../../runtime/hosts/node/sound/index.ts';
import { wavHeader } from '../../../../runtime/sound/formats/wav.ts';
import {
  decode,
  differenceDb,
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
const sound = (channels) =>
  interleave(
    Array.from({ length: channels }, (_, channel) =>
      mix(sine(FRAMES, 40 + 110 * channel), whiteNoise(FRAMES, 0.001, channel + 1)),
    ),
  );

describe('FFmpeg and SoX read what we write', () => {
  const cases = [
    ...['wav', 'aiff', 'au', 'caf'].flatMap((container) => [
      [container, 's16', 2],
      [container, 's24', 1],
      [container, 'f32', 6],
    ]),
    ['wav', 'f32', 2],
    ['flac', 's16', 2],
    ['flac', 's24', 8],
    ['ogg', 's24', 2],
    ['mp3', 's24', 2],
    ['mp3', 's24', 1],
  ];
  it.each(cases)('%s, %s, %i channels', (container, format, channels) => {
    const samples = sound(channels);
    const path = scratch(`ours.${container === 'aiff' && format === 'f32' ? 'aifc' : container}`);
    writeFileSync(path, encode(samples, { container, format, channels, codecs, loop: true }));
    // Debian's SoX has no MP3 by default, and normalises the floats of a CAF file.
    for (const read of container === 'mp3' || container + format === 'caff32'
      ? [readByFfmpeg]
      : [readByFfmpeg, readBySox]) {
      const back = read(path);
      expect(back.length).toBe(samples.length);
      expect(differenceDb(back, samples)).toBeLessThan(
        ['mp3', 'ogg'].includes(container) ? -35 : format === 's16' ? -95 : -140,
      );
    }
  });

  it('a WAV stream of unknown length', () => {
    writeFileSync(scratch('stream.wav'), encode(sound(2), { channels: 2, seekable: false }));
    expect([readByFfmpeg, readBySox].map((read) => read(scratch('stream.wav')).length)).toEqual([
      2 * FRAMES,
      2 * FRAMES,
    ]);
  });

  it('eight hours as RF64', () => {
    const frames = 8 * 3600 * 48000;
    const header = wavHeader({ container: 'wav', format: 's24', rate: 48000, channels: 2, frames }, frames);
    const path = scratch('sparse.wav');
    const file = openSync(path, 'w');
    writeSync(file, header);
    ftruncateSync(file, header.length + 6 * frames);
    closeSync(file);
    const probed = execFileSync('ffprobe', [
      '-v',
      'error',
      '-show_entries',
      'stream=duration_ts',
      '-of',
      'csv=p=0',
      path,
    ]);
    expect(Number(probed)).toBe(frames);
  });
});

describe('we read what FFmpeg writes, as it does', () => {
  it.each([
    ...['u8', 's16le', 's24le', 's32le', 'f32le', 'f64le', 'mulaw', 'alaw'].map((coding) => [
      'wav',
      2,
      `-c:a pcm_${coding}`,
    ]),
    ...['s8', 's16be', 's16le', 's24be', 's32be', 'f32be', 'f64be'].map((coding) => ['aiff', 2, `-c:a pcm_${coding}`]),
    ['wav', 6, '-rf64 always'],
    ['au', 1, '-c:a pcm_mulaw'],
    ['caf', 2, '-c:a pcm_s24le'],
    ['flac', 2, '-sample_fmt s16'],
    ['flac', 6, '-ar 96000'],
    ['mp3', 2, '-q:a 4'],
    ['mp3', 1, '-ar 22050'],
    ['opus', 2, '-b:a 128k'],
    ['opus', 6, '-mapping_family 1'],
  ])('%s, %i channels, %s', (extension, channels, flags) => {
    const path = scratch(`theirs.${extension}`);
    writeFileSync(scratch('source.wav'), encode(sound(channels), { format: 'f32', channels }));
    ffmpeg('-i', scratch('source.wav'), ...flags.split(' '), path);
    const [ours, theirs] = [decode(readFileSync(path), { codecs }), readByFfmpeg(path)];
    expect(ours).toMatchObject({ channels, warnings: [] });
    expect(ours.samples.length).toBe(theirs.length);
    expect(largestGap(ours.samples, theirs)).toBeLessThanOrEqual({ mp3: 1e-4, opus: 1e-2 }[extension] ?? 0);
  });

  it.each([1, 2, 6])('Vorbis, %i channels', (channels) => {
    writeFileSync(scratch('source.wav'), encode(sound(channels), { format: 'f32', channels }));
    const ours = decode(ffmpeg('-i', scratch('source.wav'), '-q:a', '6', '-f', 'ogg', '-'), { codecs, piped: true });
    expect([ours.samples.length, ours.warnings]).toEqual([channels * FRAMES, []]);
    expect(differenceDb(ours.samples, sound(channels))).toBeLessThan(channels === 6 ? -15 : -35);
  });
});

it.each(['wav', 'aiff', 'au', 'flac'])('we read %s streams of unknown length', (type) => {
  const streams = [
    ffmpeg('-f', 'lavfi', '-i', 'sine=duration=1:sample_rate=8000', '-f', type, '-'),
    execFileSync('sh', ['-c', `sox -V1 -n -r 8000 -b 16 -t ${type} - synth 1 sine 440 vol 0.5 | cat`]),
  ];
  for (const bytes of streams) {
    const { samples, warnings } = decode(bytes, { codecs, piped: true });
    expect([samples.length, warnings]).toEqual([8000, []]);
  }
});

it('we read big-endian WAV and 8-bit FLAC from SoX', () => {
  for (const flags of ['-B -b 16 x.wav', '-b 8 x.flac']) {
    const args = flags.split(' ');
    const path = scratch(args.pop());
    sox('-n', '-r', '8000', ...args, path, 'synth', '1', 'sine', '440', 'vol', '0.5');
    const { samples } = decode(readFileSync(path), { codecs });
    expect([samples.length, largestGap(samples, readBySox(path))]).toEqual([8000, 0]);
  }
});
