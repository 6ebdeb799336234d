import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ascii, big, bytesOf, concat, little, tagAt, viewOf } from '../../../../runtime/sound/formats/bytes.ts';
import {
  checkSettings,
  containerOf,
  MemoryFile,
  openSound,
  SoundError,
  SoundWriter,
} from '../../../../runtime/sound/formats/index.ts';
import { wavHeader } from '../../../../runtime/sound/formats/wav.ts';
import { decode, differenceDb, encode, largestGap, rmsDb, sine, whiteNoise } from '../../../support/sounds.ts';
import { propertyRuns } from '../../../support/properties.ts';

const CONTAINERS = ['wav', 'aiff', 'au', 'caf'];
const TOLERANCES = { s16: 1.5 / 2 ** 15, s24: 0.5 / 2 ** 23, f32: 0 };

describe('writing', () => {
  const cases = CONTAINERS.flatMap((container) => Object.keys(TOLERANCES).map((format) => [container, format]));

  it.each(cases)('%s in %s reads back, from a file or a pipe, however it was cut up', (container, format) => {
    const samples = whiteNoise(3 * 1001, 0.9);
    for (const [seekable, bigEndian] of [
      [true, true],
      [false, false],
    ]) {
      const settings = { container, format, channels: 3, rate: 44100, seekable, bigEndian };
      const bytes = encode(samples, settings);
      expect(encode(samples, { ...settings, step: 7 })).toEqual(bytes);
      const back = decode(bytes, { piped: !seekable });
      expect(back).toMatchObject({ rate: 44100, channels: 3, warnings: [] });
      expect(back.samples.length).toBe(samples.length);
      expect(largestGap(back.samples, samples)).toBeLessThanOrEqual(TOLERANCES[format]);
    }
  });

  it.each(CONTAINERS)('corrects the length of a %s file that ends early, or has no frames', (container) => {
    expect(decode(encode(sine(100, 440), { container, frames: 5000 }))).toMatchObject({ frames: 100, warnings: [] });
    expect(decode(encode(new Float32Array(0), { container }))).toMatchObject({ frames: 0, warnings: [] });
  });

  it('dithers 16 bits so that a tone under one step survives, and leaves silence silent', () => {
    const tone = sine(48000, 1000, 0.4 / 2 ** 15);
    const { samples } = decode(encode(tone, { format: 's16' }));
    const gain = samples.reduce((sum, x, at) => sum + x * tone[at], 0) / tone.reduce((sum, x) => sum + x * x, 0);
    expect(gain).toBeCloseTo(1, 1);
    expect(differenceDb(samples, tone)).toBeCloseTo(20 * Math.log10(0.5 / 2 ** 15), 0);
    expect(rmsDb(decode(encode(new Float32Array(100), { format: 's16' })).samples)).toBe(-Infinity);
  });

  it.each([
    ['s16', 6.02, 1],
    ['s24', 6.02, 1],
    ['f32', 0, 2],
  ])('measures the clipping of %s, and writes no NaN', (format, db, top) => {
    const file = new MemoryFile();
    const writer = new SoundWriter(file, { container: 'wav', format, rate: 8000, channels: 1 });
    writer.write(Float32Array.of(2, -2, NaN, -Infinity));
    writer.close();
    expect(writer).toMatchObject({ silenced: 2, frames: 4, clippedDb: expect.closeTo(db, 2) });
    expect([...decode(file.bytes).samples]).toEqual([expect.closeTo(top, 4), -top, 0, 0]);
    if (format === 'f32') expect([...file.bytes.slice(-8)]).toEqual(Array(8).fill(0));
  });

  it('marks the whole of a WAV file as a loop', () => {
    const bytes = encode(sine(480, 100), { loop: true });
    const at = Buffer.from(bytes).indexOf('smpl') + 8;
    expect([28, 44, 48].map((offset) => viewOf(bytes).getUint32(at + offset, true))).toEqual([1, 0, 479]);
  });

  it('turns to RF64 past 4 GB, in a header of the same size', () => {
    const settings = { container: 'wav', format: 's24', rate: 48000, channels: 2 };
    const frames = 8 * 3600 * 48000;
    const header = wavHeader(settings, frames);
    expect(tagAt(header, 0)).toBe('RF64');
    expect(header.length).toBe(wavHeader(settings, undefined).length);
    const start = new MemoryFile(header);
    const huge = { size: header.length + 6 * frames, read: (into, at) => start.read(into, at), close() {} };
    expect(openSound(huge).frames).toBe(frames);
  });

  it.each([
    [{ container: 'aiff', frames: 2 ** 30 }, 'at most 4 GB'],
    [{ container: 'mp3', channels: 3 }, '1 to 2 channels'],
    [{ container: 'mp3', rate: 96000 }, 'not 96000'],
    [{ container: 'flac', format: 'f32' }, 'holds integers'],
  ])('refuses %o before any work', (settings, message) => {
    expect(() => checkSettings({ format: 's24', rate: 48000, channels: 2, ...settings })).toThrow(message);
  });

  it('knows an extension in any case', () => {
    expect(['a.WAV', 'b.Aif', 'c.wav/d', 'e.constructor'].map(containerOf)).toEqual([
      'wav',
      'aiff',
      undefined,
      undefined,
    ]);
  });
});

describe('reading', () => {
  const chunk = (id, content, size = content.length) =>
    concat([ascii(id), little(4, size), content, new Uint8Array(content.length % 2)]);
  const riff = (...chunks) => chunk('RIFF', concat([ascii('WAVE'), ...chunks]));
  const fields = (tag, bits, size = bits / 8) =>
    concat([little(2, tag), little(2, 1), little(4, 8000), little(4, 8000 * size), little(2, size), little(2, bits)]);
  const format = (...args) => chunk('fmt ', fields(...args));
  const extensible = (tag, bits) =>
    chunk('fmt ', concat([fields(0xfffe, bits), little(2, 22), little(2, bits), little(4, 4), little(16, tag)]));
  const data = (array, size) => chunk('data', bytesOf(array), size);
  const SHORTS = Int16Array.of(0x4000, -0x8000, 0x2000);
  const note = chunk('LIST', ascii('odd'));
  const EXPECTED = [0.5, -1, 0.25];

  const variants = {
    '8 bits, an odd length, a chunk after': riff(format(1, 8), data(Uint8Array.of(192, 0, 160)), note),
    '24 bits': riff(format(1, 24), data(Uint8Array.of(0, 0, 0x40, 0, 0, 0x80, 0, 0, 0x20))),
    '24 bits in 4 bytes': riff(format(1, 24, 4), data(Int32Array.from(SHORTS, (x) => x << 16))),
    '32 bits': riff(format(1, 32), data(Int32Array.from(SHORTS, (x) => x << 16))),
    '64-bit floats': riff(format(3, 64), data(Float64Array.from(EXPECTED))),
    'extensible floats': riff(extensible(3, 32), data(Float32Array.from(EXPECTED))),
    'chunks before': riff(note, format(1, 16), note, data(SHORTS)),
    'a chunk with no padding': riff(note.subarray(0, -1), format(1, 16), data(SHORTS)).subarray(0, -1),
    'a streamed length of -1': riff(format(1, 16), data(SHORTS, 0xffffffff)),
    "SoX's streamed length": riff(format(1, 16), data(SHORTS, 0x7ffff000)),
    'a streamed length of 0': riff(format(1, 16), data(SHORTS, 0)),
    'an ID3 tag in front': concat([
      ascii('ID3\x03\0\0'),
      big(4, 5),
      new Uint8Array(5),
      riff(format(1, 16), data(SHORTS)),
    ]),
  };

  it.each(Object.keys(variants))('takes a WAV file with %s', (name) => {
    for (const piped of [false, true]) {
      const { samples, warnings } = decode(variants[name], { piped });
      expect([[...samples], warnings]).toEqual([EXPECTED, []]);
    }
  });

  it('finds a format after the samples, except in a pipe', () => {
    const bytes = riff(data(SHORTS), format(1, 16));
    expect([...decode(bytes).samples]).toEqual(EXPECTED);
    expect(() => decode(bytes, { piped: true })).toThrow('cannot be read from a pipe');
  });

  it('does not take the chunk after no samples for samples', () => {
    expect(decode(riff(format(1, 16), data(new Uint8Array(0)), note)).frames).toBe(0);
  });

  it('reads NaN as silence', () => {
    expect([...decode(riff(format(3, 32), data(Float32Array.of(NaN, Infinity, 3)))).samples]).toEqual([0, 0, 3]);
  });

  it.each(CONTAINERS)('gives what a truncated %s file has, with one warning', (container) => {
    const bytes = encode(sine(4800, 440), { container }).subarray(0, -3 * 2400 + 1);
    for (const piped of [false, true]) {
      const { samples, warnings } = decode(bytes, { piped, name: 'cut' });
      expect(samples.length).toBe(2400);
      expect(warnings).toEqual(['cut: the file is truncated: it has 0.050 s of 0.100 s']);
    }
  });

  it.each([
    [new Uint8Array(0), 'x: the file is empty'],
    [ascii('[osc~ 440] => [dac~]'), 'not a known kind of sound file'],
    [ascii('\0\0\0\x20ftypM4A '), 'MP4 and AAC'],
    [riff(format(1, 16)), 'no data chunk'],
    [riff(format(1, 16)).subarray(0, 25), 'truncated in its header'],
    [riff(format(0x55, 8), data(SHORTS)), 'compressed (format 0x55)'],
    [ascii('fLaC'), 'cannot be read here'],
  ])('names what is wrong with a file (%#)', (bytes, message) => {
    expect(() => decode(bytes, { name: 'x' })).toThrow(message);
  });

  it('gives finite samples or a diagnostic for any bytes', () => {
    const sound = whiteNoise(40);
    const files = [
      ...Object.values(variants),
      ...CONTAINERS.map((container) => encode(sound, { container, format: 'f32', channels: 2 })),
    ];
    const edit = fc.tuple(fc.nat(100), fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)));
    const damaged = fc
      .tuple(fc.constantFrom(...files), fc.array(edit, { maxLength: 6 }), fc.nat(300))
      .map(([file, edits, length]) => {
        const bytes = file.slice(0, length);
        for (const [at, value] of edits) bytes[at] = value;
        return bytes;
      });
    const holds = (bytes, piped) => {
      try {
        return decode(bytes, { piped }).samples.every(Number.isFinite);
      } catch (error) {
        if (!(error instanceof SoundError)) throw error;
      }
    };
    fc.assert(fc.property(fc.oneof(damaged, damaged, fc.uint8Array()), fc.boolean(), holds), propertyRuns(3000));
  });
});
