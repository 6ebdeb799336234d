import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { renderFile } from '../../../../runtime/index.ts';
import { analyze } from '../../../../runtime/sound/analysis/index.ts';
import { interleave, MemoryFile, memorySource, peakOf } from '../../../../runtime/sound/formats/index.ts';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { readTags } from '../../../../runtime/sound/formats/tags/read.ts';
import { studio, trebleDb } from '../../../support/deliver.ts';
import { encode, largestGap, samplesOf, sine } from '../../../support/sounds.ts';

const TONE = '[osc~ 110] -> [*~ 0.5] -> [dac~ 1]';
const NOISE = '[noise~] -> [*~ 0.2] -> [dac~ 1]';
const THROUGH = '[input~] -> [dac~ 1]';
const LOSSY = ['a.mp3', 'a.ogg', 'a.opus'];

const tagsIn = (bytes) => readTags(new MemoryFile(bytes));
const fieldsIn = (bytes) =>
  Object.fromEntries(tagsIn(bytes).fields.map(([name, value]) => [name.toUpperCase(), value]));

describe('several outputs', () => {
  it('come from one run, and each is what it would be alone', async () => {
    const space = studio();
    const patch = `${NOISE}\n[loadbang] -> [print run]`;
    const { prints, rendered } = await space.render(patch, ['a.wav', 'a.flac', 'a.mp3'], {
      duration: 0.2,
      rate: 96_000,
    });
    expect([prints.length, rendered.map(({ rate }) => rate)]).toEqual([1, [96_000, 96_000, 48_000]]);
    await space.render(patch, 'b.flac', { duration: 0.2, rate: 96_000 });
    expect(space.read('a.flac').equals(space.read('b.flac'))).toBe(true);
    expect(space.sound('a.mp3').samples.length).toBe(9600);
  });

  it.each([
    [['a.wav', 'b.xyz'], {}, 'cannot tell the format'],
    [['a.wav', 'x/../a.wav'], {}, 'named twice'],
    [['a.wav', 'b.mp3'], { channels: 6 }, 'holds 1 to 2 channels'],
    [['a.wav'], { bitrate: 128 }, '--bitrate is for'],
    [['a.wav', 'b.mp3'], { bitrate: 100 }, '96, 112'],
    [['a.wav', 'b.opus'], { bitrate: 300 }, '6 to 256'],
    [['a.wav', 'b.ogg'], { bitrate: 16 }, '32 to 240'],
    [['a.wav'], { tags: { cover: import.meta.filename } }, 'not a JPEG or PNG'],
  ])('%j with %o are refused, and no file is touched', async (outputs, settings, message) => {
    const space = studio({ 'a.wav': 'earlier' });
    await expect(space.render(TONE, outputs, settings)).rejects.toThrow(message);
    expect([space.list(), space.text('a.wav')]).toEqual([['a.wav'], 'earlier']);
  });

  it('are an array in the library', async () => {
    const space = studio();
    const options = { duration: 0.1, trim: true, bitrate: 64, tags: { title: 'A' } };
    const rendered = await renderFile({ text: TONE }, ['a.wav', 'a.opus'].map(space.path), options);
    expect(rendered.map(({ file }) => fieldsIn(readFileSync(file)))).toEqual([{ TITLE: 'A' }, { TITLE: 'A' }]);
  });

  it('keep what is whole after an abort', async () => {
    const space = studio();
    const signal = { aborted: false };
    const onProgress = ({ fraction }) => (signal.aborted = fraction > 0.7);
    await space.render(TONE, ['a.wav', 'b.wav', 'c.wav'], { duration: 5 }, { signal, onProgress });
    expect(space.list()).toEqual(['a.wav', 'b.partial.wav']);
  });
});

describe('a lossy file', () => {
  it('is resampled from a rate that it cannot have', async () => {
    const space = studio({ 'in.wav': encode(sine(19_200, 1000, 0.5, 96_000), { rate: 96_000 }) });
    await space.render(THROUGH, 'a.mp3', { input: 'in.wav' });
    const { rate, samples } = space.sound('a.mp3');
    expect([rate, samples.length]).toEqual([48_000, 9600]);
    expect(largestGap(samples.subarray(1000, 8000), sine(9600, 1000).subarray(1000))).toBeLessThan(0.03);
  });

  it('has its loudness after encoding, or stays under its ceiling', async () => {
    const space = studio();
    const levelOf = (name) => analyze(memorySource(space.sound(name).samples, 48_000));
    await space.render(NOISE, LOSSY, { duration: 0.6, lufs: -16, bitrate: 64 });
    for (const name of LOSSY) expect(levelOf(name).lufs).toBeCloseTo(-16, 1);
    const { warnings } = await space.render(NOISE, 'a.mp3', { duration: 0.6, lufs: -16, peak: -10, bitrate: 64 });
    expect(levelOf('a.mp3').truePeakDb).toBeLessThanOrEqual(-10);
    expect(warnings.at(-1)).toContain(`as .mp3, the loudness is ${levelOf('a.mp3').lufs.toFixed(1)} LUFS`);
  });

  it('loops with no click, at any length and after an intro', async () => {
    const space = studio();
    const { rendered } = await space.render(TONE, LOSSY, { duration: 0.31, intro: 0.2, rate: 44_100, loop: true });
    LOSSY.forEach((name, index) => {
      const { rate, samples, warnings } = space.sound(name);
      const start = 0.2 * rate;
      expect([samples.length, warnings]).toEqual([rendered[index].frames, []]);
      expect(fieldsIn(space.read(name))).toEqual({ LOOPSTART: `${start}`, LOOPLENGTH: `${samples.length - start}` });
      const join = trebleDb(joinSamples([samples, samples.subarray(start)]), samples.length);
      expect(join).toBeLessThan(-85);
    });
  });
});

describe('an intro', () => {
  it('holds what the patch does once, and runs smoothly into a loop that does not', async () => {
    const space = studio();
    const patch = `[osc~ 110.3] -> [*~ 0.25] -> [dac~ 1]\n[loadbang] -> (0.5, 0 200) -> [vline~] -> [dac~ 1]`;
    await space.render(patch, 'plain.wav', { duration: 0.3 });
    await space.render(patch, 'a.wav', { duration: 1, intro: 0.4, loop: true });
    const { samples } = space.sound('a.wav');
    expect(samples.length).toBe(67_200);
    expect(samples.subarray(0, 14_400)).toEqual(space.sound('plain.wav').samples);
    expect(peakOf(samples.subarray(14_400))).toBeLessThan(0.26);
    expect(trebleDb(samples, 19_200)).toBeLessThan(-110);
    expect(trebleDb(joinSamples([samples, samples.subarray(19_200)]), 67_200)).toBeLessThan(-110);
    const bytes = space.read('a.wav');
    expect([52, 56].map((at) => bytes.readUInt32LE(bytes.indexOf('smpl') + at))).toEqual([19_200, 67_199]);
  });
});

describe('trimming', () => {
  /** A hum at -70 dB throughout, and from 0.1 s on a tone that falls by 100 dB in each second. */
  const HIT = samplesOf(
    48_000,
    (at) => 0.0003 + (at < 4800 ? 0 : 10 ** ((-5 * (at - 4800)) / 48_000) * 0.5 * Math.cos(at)),
  );
  async function trimmed(settings, samples = HIT) {
    const space = studio({ 'in.wav': encode(samples, { format: 'f32' }) });
    const { warnings } = await space.render(THROUGH, 'a.wav', { input: 'in.wav', format: 'f32', ...settings });
    return { ...space.sound('a.wav'), warnings };
  }

  it.each([
    [true, 0.001],
    [-20, 0.1],
  ])('at %s keeps all that is louder as it was, and starts and ends at zero', async (trim, threshold) => {
    const { samples } = await trimmed({ trim });
    const loud = HIT.subarray(4800, HIT.findLastIndex((sample) => Math.abs(sample) > threshold) + 1);
    expect(samples.subarray(96, -240)).toEqual(loud);
    expect(Math.max(Math.abs(samples[0]), Math.abs(samples.at(-1)))).toBeLessThan(threshold / 1000);
  });

  it('judges the level that the file will have', async () => {
    const [loud, quiet] = [
      await trimmed({ trim: true, peak: -6 }),
      await trimmed(
        { trim: true, peak: -6 },
        HIT.map((sample) => sample / 1024),
      ),
    ];
    expect(quiet.samples.length).toBe(loud.samples.length);
  });

  it('leaves a sound that has no silence, and one that is nothing else', async () => {
    expect((await trimmed({ trim: true }, sine(480, 100))).samples).toEqual(sine(480, 100));
    const { samples, warnings } = await trimmed({ trim: true }, HIT.subarray(0, 4800));
    expect([samples.length, warnings]).toEqual([4800, [expect.stringContaining('nothing was trimmed')]]);
  });
});

describe('tags', () => {
  const picture = (bytes) => ({
    type: 3,
    mime: 'image/png',
    description: '',
    data: Uint8Array.from([0x89, 80, 78, 71, ...bytes]),
  });
  const TAGS = {
    fields: [
      ['title', 'Für 東京'],
      ['artist', 'A'],
      ['mood', 'wet'],
      ['take', '3'],
      ['REPLAYGAIN_TRACK_GAIN', '-3 dB'],
    ],
    pictures: [picture(samplesOf(70_001, (at) => at % 256))],
  };
  const INPUT = { 'in.wav': encode(sine(4800, 440), { tags: TAGS }), 'b.png': picture([1]).data };

  it('go on from the input to every format, under those that are given', async () => {
    const space = studio(INPUT);
    const names = ['a.wav', 'a.aiff', 'a.flac', ...LOSSY];
    await space.render(THROUGH, names, { input: 'in.wav', tags: { Artist: 'B', mood: '', year: '2001' } });
    for (const name of names) {
      expect(fieldsIn(space.read(name))).toEqual({ TITLE: 'Für 東京', ARTIST: 'B', TAKE: '3', DATE: '2001' });
      expect(Buffer.from(tagsIn(space.read(name)).pictures[0].data).equals(TAGS.pictures[0].data)).toBe(true);
      expect(space.sound(name).samples.length).toBe(4800);
    }
  });

  it('take a cover from a file, and say what a format has no place for', async () => {
    const space = studio(INPUT);
    const { warnings } = await space.render(THROUGH, ['a.flac', 'a.caf', 'a.au'], {
      input: 'in.wav',
      tags: { cover: space.path('b.png') },
    });
    expect(tagsIn(space.read('a.flac')).pictures.map(({ data }) => data.length)).toEqual([5]);
    expect(fieldsIn(space.read('a.caf')).TITLE).toBe('Für 東京');
    expect(warnings).toEqual([expect.stringMatching(/\.caf .* the cover/), expect.stringMatching(/\.au .* the tags/)]);
  });
});

it('an input’s speakers decide the loudness, and go on to the output', async () => {
  const [quiet, loud] = [sine(24_000, 1000, 0.01), sine(24_000, 1000, 0.1)];
  const space = studio({ 'in.wav': encode(interleave([quiet, quiet, loud]), { channels: 3, speakers: 0xb }) });
  let input = 'in.wav';
  for (const output of ['a.flac', 'a.caf', 'a.aiff', 'a.wav']) {
    await space.render(THROUGH, output, { input, lufs: -40 });
    input = output;
  }
  expect(space.read('a.wav').readUInt32LE(40)).toBe(0xb);
  expect(peakOf(space.sound('a.wav').samples)).toBeCloseTo(0.1, 2);
});
