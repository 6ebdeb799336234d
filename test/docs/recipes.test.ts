import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { manifestOf, workspace } from '../support/command.ts';

const PAGE = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');

/** Runs the commands under a heading as they are written, but for their longest times. */
async function follow(heading, space) {
  const recipe = PAGE.split(/^## /m).find((section) => section.startsWith(heading));
  for (const [, patch] of recipe.matchAll(/```patch\n([^`]*)```/g))
    space.write(/`(\w+\.patch)`/.exec(recipe)[1], patch);
  for (const [, command] of recipe.matchAll(/```sh\ntildeflow (.*)\n```/g)) {
    const { status, stderr } = await space.run(
      command.replace(/\b(8h|30s|10m)\b/g, (time) => (time === '8h' ? '8s' : '2s')),
    );
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  }
}

const analysisOf = async (space, file) => JSON.parse((await space.run(`analyze ${file} --json`)).stdout);
const record = (space, file) =>
  space.run(['render', '-e', '[osc~ 220] -> [*~ 0.3] => [dac~]', '--duration', 1, '-o', file]);

test('a game ambience loop', async () => {
  const space = workspace();
  await follow('A game', space);
  expect(await analysisOf(space, 'wind.wav')).toMatchObject({ duration: 2, lufs: expect.closeTo(-23, 1) });
  expect(space.read('wind.wav').includes('smpl')).toBe(true);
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

test('a lo-fi treatment of a song', async () => {
  const space = workspace();
  await record(space, 'song.mp3');
  await follow('A lo-fi', space);
  const { duration } = await analysisOf(space, 'song.mp3');
  const expected = { duration: expect.closeTo(duration + 2, 2), truePeakDb: expect.closeTo(-1, 1) };
  expect(await analysisOf(space, 'worn.flac')).toMatchObject(expected);
});

test('a noise-augmented data set', async () => {
  const space = workspace({ 'speech/README': '' });
  await record(space, 'speech/one.wav');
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
