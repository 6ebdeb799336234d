import { expect, test } from 'vitest';
import { workspace } from '../../../support/command.ts';
import { encode, sine, whiteNoise } from '../../../support/sounds.ts';

const TONE = encode(sine(24000, 997));
const FIGURES = {
  duration: 0.5,
  rate: 48000,
  channels: 1,
  peakDb: expect.closeTo(-6.02, 1),
  lufs: expect.closeTo(-9.03, 1),
};

test('measures a file whatever its name, a pipe and a patch alike', async () => {
  const space = workspace({ take: TONE, 'tone.patch': '[osc~ 997] -> [*~ 0.5] -> [dac~ 1]\n[loadbang] -> [print]' });
  for (const what of ['take', '-', 'tone.patch --duration 0.5']) {
    expect(JSON.parse((await space.run(`analyze ${what} --json`, { stdin: TONE })).stdout)).toMatchObject(FIGURES);
  }
});

test('names a colour, and draws a bar for each octave', async () => {
  const { stdout } = await workspace().run(['analyze', '-e', '[noises~ grey] => [dac~]', '--duration', '3']);
  expect(stdout).toMatch(/Colour +grey/);
  expect(stdout.match(/ dB +█+/g)).toHaveLength(10);
});

test('plots a sound of an odd shape', async () => {
  const space = workspace({ 'odd.wav': encode(whiteNoise(11 * 50), { rate: 40, channels: 11 }) });
  expect(await space.run('analyze odd.wav --plot odd.png')).toMatchObject({ status: 0 });
  expect(space.read('odd.png').toString('latin1', 1, 4)).toBe('PNG');
});

test.each([
  ['nope.wav', 1, 'nope.wav: no such file'],
  ['text.wav', 1, 'not a known kind of sound file'],
  ['tone.wav --plot tone.wav', 2, 'draws a .png file'],
  ['tone.wav --duration 1', 2, '--duration is for patches'],
])('refuses %s', async (args, status, message) => {
  const space = workspace({ 'tone.wav': TONE, 'text.wav': 'hello' });
  expect(await space.run(`analyze ${args}`)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
