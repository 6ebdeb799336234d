import { expect, test } from 'vitest';
import { workspace } from '../../../support/command.ts';
import { encode, sine } from '../../../support/sounds.ts';

const SOUND = encode(sine(4800, 440));

test.each([
  ['as its input', '[adc~] => [dac~]', '--input ./kick.wav', 'reads'],
  ['late in the run', 'at 50ms: (open kick.wav, start) -> [readsf~] => [dac~]', '--duration 0.1', 'reads'],
  ['to write it', '[loadbang] -> (open kick.wav, start) -> [writesf~]', '--duration 0.1', 'writes'],
])('a default name does not replace a file that the render uses %s', async (_, patch, flags, use) => {
  const space = workspace({ 'kick.patch': patch, 'kick.wav': SOUND });
  const { status, stderr } = await space.run(`render kick.patch ${flags}`);
  expect([status, space.list(), space.read('kick.wav').equals(SOUND)]).toEqual([2, ['kick.patch', 'kick.wav'], true]);
  expect(stderr).toContain(`would replace kick.wav, which this render ${use}: name another with -o`);
});

test('a file for FFmpeg is refused in plain words where there is none', async () => {
  const space = workspace({ 'a.m4a': '\0\0\0\x1cftypM4A ' });
  const { status, stderr } = await space.run('analyze a.m4a', { env: { PATH: space.root } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('FFmpeg is not on the path; install it')]);
});
