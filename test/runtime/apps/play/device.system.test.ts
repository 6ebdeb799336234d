/** The native library on ALSA devices that are files. */
import { expect, test } from 'vitest';
import { BIN, launch, workspace } from '../../../support/command.ts';
import { startPlaying } from '../../../support/live.ts';

function playOn(space, devices, args) {
  space.write('alsa.conf', devices);
  const env = { ...process.env, ALSA_CONFIG_PATH: space.path('alsa.conf'), JACK_DEFAULT_SERVER: 'tildeflow-none' };
  return launch(process.execPath, [BIN, 'play', ...args.split(' ')], { cwd: space.root, env }).ended;
}

test('with no device, it names the ways round that', async () => {
  const { status, stderr } = await playOn(workspace(), '', 'rain');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no sound device.*--sink none.*render/)]);
});

test("the device's input reaches [adc~]", async () => {
  const space = workspace({
    'a.patch': `[adc~ 1] -> [*~ 0.5] -> [dac~], level
                level = [snapshot~] -> [sel 0.25] -> (; pd quit)
                [loadbang] -> [metro 5] -> level`,
    'in.raw': Buffer.from(new Float32Array(1 << 23).fill(0.5).buffer),
  });
  const file = (name, more) => `{ type file slave.pcm { type null } file "${name}" ${more} }`;
  const devices = `pcm.default {
    type asym
    playback.pcm ${file('/dev/null', '')}
    capture.pcm ${file('/dev/null', 'infile "in.raw"')}
    hint.description "Files"
  }`;
  const { status, stderr } = await playOn(space, devices, 'a.patch --record heard.wav');
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  expect(space.sound('heard.wav').samples.includes(0.25)).toBe(true);
});

test('--watch swaps on the native audio thread', async () => {
  const space = workspace({ 'a.patch': 'param x 1\nx -> [print old]' });
  const run = await startPlaying(space, 'a.patch --watch', { nodeFlags: [] });
  run.type('x 2');
  await run.prints('old: 2');
  space.write('a.patch', 'param x 1\nx -> [print new]');
  await run.prints('new: 2');
  expect((await run.quit()).status).toBe(0);
});

test('it says what the device does in place of the flags', async () => {
  const devices = 'pcm.default { type null hint.description "Null" }';
  const { stderr } = await playOn(workspace(), devices, 'rain --duration 1 --rate 48000 --latency 50ms --channels 1');
  expect(stderr).toMatch(/latency is 85.3 ms, not the --latency of 50 ms[^]*plays 2 channels/);
});
