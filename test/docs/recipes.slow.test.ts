import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { manifestOf, workspace } from '../support/command.ts';
import { encode, rmsDb, whiteNoise } from '../support/sounds.ts';

const PAGE = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');

/** Runs the commands under a heading as they are written, but for their longest times. */
async function follow(heading, space) {
  const recipe = PAGE.split(/^## /m).find((section) => section.startsWith(heading));
  for (const [, kind, text] of recipe.matchAll(/```(patch|csv)\n([^`]*)```/g)) {
    space.write(new RegExp(`\`(\\w+\\.${kind})\``).exec(recipe)[1], text);
  }
  for (const [, command] of recipe.matchAll(/```sh\ntildeflow (.*)\n```/g)) {
    const shortened = command.replace(/\b(8h|30s|10m)\b/g, (time) => (time === '8h' ? '8s' : '2s'));
    const { status, stderr } = await space.run(shortened.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", '')));
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  }
}

const analysisOf = async (space, file) => JSON.parse((await space.run(`analyze ${file} --json`)).stdout);
const record = (space, file, ...flags) =>
  space.run(['render', '-e', '[osc~ 220] -> [*~ 0.3] -> [dac~ 1]', '--duration', 1, '-o', file, ...flags]);

test('no patch is over ten lines long', () => {
  const lengths = Array.from(PAGE.matchAll(/```patch\n([^`]*)\n```/g), ([, text]) => text.split('\n').length);
  expect(lengths).not.toEqual([]);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(10);
});

test('a synth played from a MIDI file', async () => {
  // Middle C, for half a second.
  const song = '4d546864 00000006 0000 0001 0060 4d54726b 0000000c 00903c64 60803c00 00ff2f00';
  const space = workspace({ 'song.mid': Buffer.from(song.replaceAll(' ', ''), 'hex') });
  await follow('A synth', space);
  const { duration, channels, peakDb } = await analysisOf(space, 'synth.flac');
  expect([duration, channels]).toEqual([3.5, 2]);
  expect(peakDb).toBeGreaterThan(-20);
});

test('a lo-fi chain', async () => {
  const space = workspace({ 'speaker.wav': encode(whiteNoise(400, 0.1), { rate: 44100 }) });
  await record(space, 'song.mp3');
  await follow('A lo-fi', space);
  expect(await analysisOf(space, 'lofi.flac')).toMatchObject({ channels: 1, lufs: expect.closeTo(-16, 0) });
});

test('footsteps from a spreadsheet', async () => {
  const space = workspace();
  await follow('Footsteps', space);
  const files = manifestOf(space, 'steps').map(({ file }) => file);
  expect(files).toEqual(['gravel_1.wav', 'gravel_2.wav', 'boards_1.wav', 'tiles_1.wav']);
  for (const file of files) expect(space.sound(`steps/${file}`).frames / 48000).toBeCloseTo(0.35, 0.4);
});

test('ageing a song', async () => {
  const space = workspace();
  await record(space, 'song.mp3', '--tag', 'title=Lullaby');
  await follow('Ageing', space);
  const { duration } = await analysisOf(space, 'song.mp3');
  const expected = { channels: 1, duration: expect.closeTo(duration + 2, 2), truePeakDb: expect.closeTo(-1, 1) };
  expect(await analysisOf(space, 'worn.flac')).toMatchObject(expected);
  expect(space.read('worn.flac').includes('Lullaby')).toBe(true);
});

test('a wind loop for a game', async () => {
  const space = workspace();
  await follow('A wind', space);
  expect(await analysisOf(space, 'wind.wav')).toMatchObject({ duration: 2, lufs: expect.closeTo(-23, 1) });
  expect(space.read('wind.wav').includes('smpl')).toBe(true);
  for (const file of ['wind.ogg', 'wind.opus']) expect(space.read(file).includes('LOOPLENGTH=96000')).toBe(true);
  expect(new Set(manifestOf(space, 'winds').map(({ file }) => space.text(`winds/${file}`))).size).toBe(4);
});

test('an eight-hour sleep sound', async () => {
  const space = workspace();
  await follow('An eight-hour', space);
  expect(await analysisOf(space, 'sleep.mp3')).toMatchObject({
    duration: expect.closeTo(8, 0),
    lufs: expect.closeTo(-24, 0),
  });
});

test('room tone', async () => {
  const room = whiteNoise(8000, 0.01);
  const space = workspace({ 'room.wav': encode(room, { rate: 16000 }) });
  await follow('Room tone', space);
  const { rate, channels, frames, samples } = space.sound('tone.wav');
  expect([rate, channels, frames]).toEqual([16000, 1, 32000]);
  expect(rmsDb(samples.subarray(16000))).toBeCloseTo(rmsDb(room), 0);
});

test('a noise-augmented data set', async () => {
  const space = workspace({ 'speech/one.wav': encode(whiteNoise(48000, 0.1)) });
  await follow('A noise-augmented', space);
  const manifest = manifestOf(space, 'augmented');
  expect(new Set(manifest.map(({ file }) => space.text(`augmented/${file}`))).size).toBe(18);
  expect(manifest[17]).toMatchObject({
    input: 'speech/one.wav',
    params: { colour: 2, level: -20 },
    seed: 2,
    frames: 16000,
  });
});
