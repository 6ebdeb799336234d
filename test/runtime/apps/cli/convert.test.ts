import { expect, test } from 'vitest';
import { workspace } from '../../../support/command.ts';

const SONG = 'patch hiss { [pink~] -> [outlet~] }\nparam gain 0.5\n[hiss] -> [*~ $gain] => [dac~]\n';

test('convert writes a .pd file and its abstractions, which render to the same bytes', async () => {
  const space = workspace({ 'my song.patch': SONG, 'pd/.keep': '' });
  const { status, stderr } = await space.run(['convert', 'my song.patch', '-o', 'pd/my song.pd']);
  expect([status, space.list('pd/my song-patches')]).toEqual([0, ['hiss.pd']]);
  expect(stderr).toContain('my song.patch:1:14: warning: Pd has no [pink~]');
  const render = (patch) => space.run(['render', patch, '--duration', '0.1', '--set', 'gain=0.2', '-o', '-']);
  const [before, after] = [await render('my song.patch'), await render('pd/my song.pd')];
  expect([after.status, after.bytes.equals(before.bytes)]).toEqual([0, true]);
});

test.each([
  ['convert song.patch', 2, /song.pd exists already/],
  ['convert song.patch -o song.patch', 2, /is the input/],
  ['convert song.patch -o song.txt', 2, /must end in .pd or .patch/],
  ['convert bad.patch -o song.pd', 1, /unknown object "nope~"/],
  ['graph song.patch -o song.pd', 2, /must end in .svg/],
])('%s is refused, and harms nothing', async (command, expected, message) => {
  const space = workspace({ 'song.patch': SONG, 'song.pd': 'mine', 'bad.patch': '[nope~]' });
  const { status, stderr } = await space.run(command);
  expect([status, stderr]).toEqual([expected, expect.stringMatching(message)]);
  expect([space.text('song.patch'), space.text('song.pd'), space.list().length]).toEqual([SONG, 'mine', 3]);
});

test('graph draws a shipped patch by its name', async () => {
  const space = workspace();
  expect((await space.run('graph rain')).status).toBe(0);
  expect(space.text('rain.svg')).toMatch(/^<svg xmlns=.*>param density /s);
});
