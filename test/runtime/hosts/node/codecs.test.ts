import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { ascii, big, concat } from '../../../../runtime/sound/formats/bytes.ts';
import { interleave, SoundError } from '../../../../runtime/sound/formats/index.ts';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { CodecThread } from '../../../../runtime/hosts/node/sound/index.ts';
import { decode, differenceDb, encode, largestGap, sine, whiteNoise } from '../../../support/sounds.ts';
import { propertyRuns } from '../../../support/properties.ts';

const codecs = new CodecThread();
afterAll(() => codecs.close());

const COMPRESSED = ['flac', 'mp3', 'ogg', 'opus'];
const tones = (frames, rate = 48000) => interleave([sine(frames, 440, 0.5, rate), sine(frames, 660, 0.3, rate)]);

describe('FLAC', () => {
  it.each([
    ['s16', 1, 48000, 1],
    ['s16', 2, 44100, 20000],
    ['s24', 2, 96000, 4096],
    ['s24', 6, 12345, 9000],
    ['s24', 1, 48000, 0],
  ])('in %s, %i channels, %i Hz, %i frames holds what WAV holds', (format, channels, rate, frames) => {
    const samples = whiteNoise(frames * channels, 1.1);
    const settings = { format, channels, rate, codecs };
    const back = decode(encode(samples, { ...settings, container: 'flac' }), { codecs });
    expect(back).toMatchObject({ rate, channels, warnings: [] });
    expect(back.samples.length).toBe(samples.length);
    expect(largestGap(back.samples, decode(encode(samples, settings)).samples)).toBe(0);
  });

  it('is not misled by a picture that looks like audio', () => {
    const plain = encode(tones(10000), { container: 'flac', channels: 2, codecs });
    const picture = concat([big(1, 6), big(3, plain.length), plain]);
    const pictured = concat([plain.subarray(0, 42), picture, plain.subarray(42)]);
    expect(decode(pictured, { codecs })).toEqual(decode(plain, { codecs }));
  });
});

describe.each(['mp3', 'ogg'])('%s', (container) => {
  it.each([
    [48000, 2, 30001],
    [44100, 1, 30000],
    [22050, 2, 9999],
    [8000, 1, 5000],
  ])('at %i Hz and %i channels keeps its length, timing and sound', (rate, channels, frames) => {
    const samples = channels === 2 ? tones(frames, rate) : sine(frames, 440, 0.5, rate);
    const back = decode(encode(samples, { container, rate, channels, codecs }), { codecs });
    expect(back).toMatchObject({ rate, channels, warnings: [] });
    expect(back.samples.length).toBe(samples.length);
    expect(differenceDb(back.samples, samples)).toBeLessThan(-35);
  });

  it.each([0, 1, 100])('holds %i frames', (frames) => {
    const back = decode(encode(tones(frames), { container, channels: 2, codecs }), { codecs });
    expect(back.samples.length).toBe(2 * frames);
  });
});

describe('Opus', () => {
  it.each([0, 1, 648, 30001])('keeps the length and the sound of %i frames', (frames) => {
    const back = decode(encode(tones(frames), { container: 'opus', channels: 2, codecs }), { codecs });
    expect([back.samples.length, back.warnings]).toEqual([2 * frames, []]);
    if (frames > 1000) expect(differenceDb(back.samples, tones(frames))).toBeLessThan(-35);
  });
});

it('reads all of a chained Ogg file, at the rate and in the channels of its first link', () => {
  const first = encode(tones(9600), { container: 'ogg', channels: 2, codecs });
  const second = encode(sine(8820, 440, 0.5, 44100), { container: 'ogg', rate: 44100, codecs });
  const back = decode(concat([first, second, first]), { codecs });
  expect(back).toMatchObject({ rate: 48000, channels: 2, warnings: [] });
  const expected = [tones(9600), interleave([sine(9600, 440), sine(9600, 440)]), tones(9600)];
  expect(back.samples.length).toBe(3 * 2 * 9600);
  expect(differenceDb(back.samples, joinSamples(expected))).toBeLessThan(-35);
});

describe.each(COMPRESSED)('%s', (container) => {
  const samples = whiteNoise(2 * 48000);
  const settings = { container, channels: 2, codecs };
  const bytes = encode(samples, settings);

  it('has the same bytes on every run, however the sound is cut up', () => {
    expect(Buffer.from(encode(samples, { ...settings, step: 777 })).equals(bytes)).toBe(true);
  });

  it('is read from a pipe, and from any frame on', () => {
    const whole = decode(bytes, { codecs }).samples;
    const rest = decode(bytes, { codecs, piped: true, skip: 30000 }).samples;
    expect(rest.length).toBe(2 * 18000);
    expect(largestGap(rest, whole.subarray(60000))).toBe(0);
  });

  it('can be written to a pipe', () => {
    const back = decode(encode(samples, { ...settings, seekable: false }), { codecs });
    expect(back.warnings).toEqual([]);
    expect(back.samples.length).toBeGreaterThanOrEqual(samples.length);
  });

  it('may have tags before and after', () => {
    const tagged = concat([
      ascii('ID3\x04\0\0'),
      big(4, 100),
      new Uint8Array(100),
      bytes,
      ascii('TAG'),
      new Uint8Array(125),
    ]);
    const back = decode(tagged, { codecs });
    expect([back.samples.length, back.warnings]).toEqual([samples.length, []]);
  });

  it('gives what it has when truncated, with a warning', () => {
    const back = decode(bytes.subarray(0, bytes.length >> 1), { codecs });
    expect(back.samples.length / samples.length).toBeCloseTo(0.45, 0.7);
    expect(back.warnings).toEqual([expect.stringContaining('truncated')]);
  });

  it('warns of a hole in the middle', () => {
    const holed = bytes.slice().fill(0, bytes.length >> 1, (bytes.length >> 1) + 5000);
    expect(decode(holed, { codecs }).warnings).toEqual([expect.stringContaining('damaged')]);
  });

  it('gives samples or a diagnostic whatever is damaged', () => {
    const short = encode(samples.subarray(0, 12000), settings);
    const place = fc.oneof(fc.nat(100), fc.nat(short.length));
    const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 8 });
    const holds = (changes, length) => {
      const damaged = short.slice(0, length ?? undefined);
      for (const [at, value] of changes) damaged[at] = value;
      try {
        return decode(damaged, { codecs }).samples.every(Number.isFinite);
      } catch (error) {
        if (!(error instanceof SoundError)) throw error;
        return /^th(e|is) .*(file|header)|cannot be read|can be read/.test(error.message);
      }
    };
    fc.assert(fc.property(edits, fc.option(place, { freq: 2 }), holds), propertyRuns(60));
  });
});

it('fails clearly, and does not hang, once its thread is gone', () => {
  const own = new CodecThread();
  const decoder = own.decoder('flac');
  own.close();
  expect(() => decoder.decode(new Uint8Array(1))).toThrow('has stopped');
});
