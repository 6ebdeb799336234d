import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { interleave, peakOf } from '../../../../runtime/sound/formats/index.ts';
import { studio } from '../../../support/deliver.ts';
import { load } from '../../../support/render.ts';
import { encode, largestGap, rmsDb, sine } from '../../../support/sounds.ts';

const wav = (channels, rate = 8000) =>
  encode(interleave(Array.from({ length: channels }, () => sine(rate / 10, 440, 0.5, rate))), { channels, rate });

/** One tick is 10 ms. */
function midi(...events) {
  const track = [...events.flat(), 0, 0xff, 0x2f, 0];
  return Buffer.from([
    ...Buffer.from('MThd'),
    0,
    0,
    0,
    6,
    0,
    0,
    0,
    1,
    0,
    50,
    ...Buffer.from('MTrk'),
    0,
    0,
    0,
    track.length,
    ...track,
  ]);
}

describe('a MIDI file', () => {
  const LOG = `in = [notein]
    all = [pack 0 0 0] -> [print -n]
    in.0 -> all.0
    in.1 -> all.1
    in.2 -> [b] -> watch.1
    watch = [timer] -> all.2
    [ctlin 64] -> [print pedal]
    [sig~ 0.1] -> [dac~ 1]`;
  const GATE = 'in = [notein]\nin.1 -> [/ 200] -> [sig~] -> [dac~ 1]';
  const SONG = midi([0, 0xb0, 64, 127], [0, 0x90, 60, 100], [60, 0x80, 60, 0], [0, 0x90, 62, 100], [40, 0x80, 62, 0]);
  const play = (bytes, patch, settings) => {
    const space = studio({ 'a.mid': bytes });
    return space
      .render(patch, 'a.wav', { midi: 'a.mid', rate: 8000, ...settings })
      .then((result) => ({ ...result, ...space.sound('a.wav'), warnings: result.warnings }));
  };

  it('plays in every turn of a loop', async () => {
    const bytes = midi([20, 0x90, 60, 100], [20, 0x80, 60, 0], [56, 0xb0, 1, 0]);
    const [plain, looped] = [await play(bytes, GATE), await play(bytes, GATE, { loop: true })];
    expect(peakOf(plain.samples)).toBe(0.5);
    expect(looped.samples).toEqual(plain.samples);
  });

  it('has its held keys and pedals released at the end of each turn', async () => {
    const { prints } = await play(SONG, LOG, { loop: true, duration: 0.5 });
    expect(prints.slice(0, 6)).toEqual(['pedal: 127', '60 100 0', '60 0 500', 'pedal: 0', 'pedal: 127', '60 100 500']);
  });

  it('plays its intro once, and the rest in every turn', async () => {
    const { prints, samples } = await play(SONG, LOG, { loop: true, intro: 0.6 });
    expect(samples.length).toBe(8000);
    const strikes = prints.filter((line) => line.includes(' 100 '));
    expect(strikes.slice(0, 4)).toEqual(['60 100 0', '62 100 600', '62 100 1000', '62 100 1400']);
  });

  it('releases what is held where the tail begins, and starts nothing in it', async () => {
    const { prints } = await play(SONG, LOG, { duration: 0.3, tail: 1 });
    expect(prints).toEqual(['pedal: 127', '60 100 0', '60 0 300', 'pedal: 0']);
  });

  it.each([{}, { tail: 0.5 }])('plays the event on its last tick, with %o', async (settings) => {
    const { prints, samples } = await play(midi([0, 0x90, 60, 100], [80, 0x90, 61, 100]), LOG, settings);
    expect([prints, samples.length]).toEqual([['60 100 0', '61 100 800'], 6400 + 8000 * (settings.tail ?? 0)]);
  });

  it.each([
    ['', 'Its notes come out of [notein].'],
    ['[bendin] -> [print]', 'Its notes come out of [notein].'],
    ['[notein 10] -> [print]', 'It plays on channel 1.'],
  ])('gets a warning in a patch with only "%s"', async (boxes, cure) => {
    const { warnings } = await play(SONG, `[sig~ 0.1] -> [dac~ 1]\n${boxes}`);
    expect(warnings).toEqual([expect.stringContaining(`nothing in the patch hears the MIDI file a.mid ${cure}`)]);
  });

  it.each(['notein', 'notein 1', 'ctlin', 'midiin'])('gets none with [%s]', async (box) => {
    expect((await play(SONG, `[sig~ 0.1] -> [dac~ 1]\n[${box}] -> [print]`)).warnings).toEqual([]);
  });
});

describe('an input', () => {
  it.each([
    [2, '[sig~ 0.1] -> [dac~ 1]', 'the input a.wav Start a chain with'],
    [2, '[adc~]\n[sig~ 0.1] -> [dac~ 1]', 'the input a.wav'],
    [2, '[adc~] -> [dac~ 1]', 'channel 2 of a.wav'],
    [2, '[adc~ 2] -> [dac~ 1]', 'channel 1 of a.wav'],
    [6, '[adc~] => [dac~]', 'channels 3, 4, 5 and 6 of a.wav [input~] gives all'],
  ])('of %i channels gets a warning in %j', async (channels, patch, what) => {
    const { warnings } = await studio({ 'a.wav': wav(channels) }).render(patch, 'b.wav', { input: 'a.wav' });
    expect(warnings).toEqual([expect.stringContaining(`nothing in the patch hears ${what}`)]);
  });

  it.each([
    [1, '[adc~ 2] -> [dac~ 1]'],
    [2, '[adc~] => [dac~]'],
    [6, '[input~] -> [dac~ 1]'],
    [3, '[adc~ -m 3] -> [dac~ 1]'],
    [2, '[loadbang] -> (set 2) -> [adc~ 5] -> [dac~ 1]\n[adc~ 1] -> [dac~ 2]'],
  ])('of %i channels gets none in %j', async (channels, patch) => {
    expect((await studio({ 'a.wav': wav(channels) }).render(patch, 'b.wav', { input: 'a.wav' })).warnings).toEqual([]);
  });

  it('has its intro heard once, and the rest in every turn', async () => {
    const song = Float32Array.from([...sine(4000, 200, 0.5, 8000), ...sine(8000, 300, 0.25, 8000)]);
    const space = studio({ 'a.wav': encode(song, { rate: 8000, format: 'f32' }) });
    await space.render('[adc~ 1] -> [dac~ 1]', 'b.wav', { input: 'a.wav', loop: true, intro: 0.5 });
    const { samples } = space.sound('b.wav');
    expect(samples.length).toBe(12_000);
    expect(largestGap(samples.subarray(0, 3000), song)).toBeLessThan(1e-6);
    expect(largestGap(samples.subarray(4000), song.subarray(4000))).toBeLessThan(1e-6);
    await expect(space.render('[adc~] => [dac~]', 'b.wav', { input: 'a.wav', loop: true, intro: 2 })).rejects.toThrow(
      'leaves no loop',
    );
  });

  it('starts with the file in a loop that is too long to warm up for a whole turn', async () => {
    const song = new Float32Array(601_000);
    song[2000] = 0.5;
    const space = studio({ 'a.wav': encode(song, { rate: 1000 }) });
    await space.render('[adc~ 1] -> [dac~ 1]', 'b.wav', { input: 'a.wav', loop: true });
    expect(space.sound('b.wav').samples.indexOf(0.5)).toBe(2000);
  });

  it('takes the place of the tune in record, which has no use for a microphone', async () => {
    const record = readFileSync(new URL('../../../../patches/record.patch', import.meta.url), 'utf8');
    const space = studio({ 'tone.wav': wav(2, 48_000), 'silence.wav': encode(new Float32Array(4800)) });
    const levels = [];
    for (const input of ['tone.wav', 'silence.wav']) {
      await space.render(record, 'b.wav', { input, set: { wear: [0] } });
      levels.push(rmsDb(space.sound('b.wav').samples));
    }
    expect([levels[0] > -15, levels[1] < -50]).toEqual([true, true]);
    expect(load(record).engine.inputChannels).toBe(0);
  });
});

describe('a sample of another rate', () => {
  const warningsOf = async (patch, rate) =>
    (await studio({ 'a.wav': wav(1, 44_100) }).render(patch, 'b.wav', { duration: 0.01, rate })).warnings;
  const STREAMED = '[loadbang] -> (open a.wav, start) -> [readsf~] -> [dac~ 1]';
  const LOADED =
    '[table t]\nfiler = [soundfiler]\n[loadbang] -> (read -resize a.wav t) -> filer\n[sig~ 0.1] -> [dac~ 1]';

  it.each([STREAMED, LOADED])('gets a warning with the cure in %j', async (patch) => {
    expect(await warningsOf(patch, 48_000)).toEqual([expect.stringMatching(/1\.5 semitones sharp Give --rate 44100/)]);
    expect(await warningsOf(patch, 22_050)).toEqual([expect.stringContaining('12 semitones flat')]);
    expect(await warningsOf(patch, 44_100)).toEqual([]);
  });

  it('gets none where the patch asks for the rate', async () => {
    expect(await warningsOf(`${LOADED}\nfiler.1 -> [print]`, 48_000)).toEqual([]);
  });
});
