import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { BIN, decode, eventually, launch, workspace } from '../../../support/command.ts';

const NOISE = '[noise~] -> [*~ 0.25] => [dac~]';
const EARLIER = { 'a.patch': NOISE, 'a.wav': 'earlier' };

/** Starts a render that would take hours, and waits until the patch has run for a while. */
async function longRender(space, flags = '') {
  space.write('a.patch', `${NOISE}\nat 5s: [print running]`);
  const running = space.start(`render a.patch --duration 5000h --rate 8000 ${flags}`.trim());
  await eventually(() => expect(running.soFar().stdout).toContain('running'));
  return running;
}

describe('an earlier file', () => {
  test('survives a patch that fails midway, as does one that the patch was writing', async () => {
    const recorder = '[loadbang] -> (open side.wav, start) -> rec\nrec = [writesf~]\n[noise~] -> rec';
    const patch = `${NOISE}\n${recorder}\nat 20s: [until] -> [f]`;
    const space = workspace({ ...EARLIER, 'a.patch': patch, 'side.wav': 'earlier' });
    expect((await space.run('render a.patch --duration 30 --limit messages=1000')).status).toBe(1);
    expect([space.text('a.wav'), space.text('side.wav')]).toEqual(['earlier', 'earlier']);
    expect(space.list()).toEqual(['a.patch', 'a.wav', 'side.wav']);
    await space.run('render a.patch --duration 1');
    expect(space.sound('side.wav').frames).toBe(48000);
  });

  test.each([1, 60])('survives a disk that fills up during %i s', async (seconds) => {
    const space = workspace(EARLIER);
    const command = [process.execPath, BIN, 'render', 'a.patch', '--duration', seconds];
    const ran = await launch('sh', ['-c', 'ulimit -f 100 && exec "$@"', 'sh', ...command], { cwd: space.root }).ended;
    expect(ran).toMatchObject({ status: 1, stderr: 'error: cannot write a.wav: file too large\n' });
    expect(space.text('a.wav')).toBe('earlier');
    expect(space.list()).toEqual(['a.patch', 'a.wav']);
  });

  test('survives a kill', async () => {
    const space = workspace(EARLIER);
    const { child, ended } = await longRender(space);
    child.kill('SIGKILL');
    await ended;
    expect(space.text('a.wav')).toBe('earlier');
  });

  test.each([
    ['SIGINT', ''],
    ['SIGTERM', '--lufs -20'],
  ])('survives %s %s, which leaves a valid shorter file beside it', async (signal, flags) => {
    const space = workspace(EARLIER);
    const { child, ended } = await longRender(space, flags);
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stderr: expect.stringContaining('Interrupted. Kept a.partial.wav') });
    expect(space.list()).toEqual(['a.partial.wav', 'a.patch', 'a.wav']);
    expect(space.text('a.wav')).toBe('earlier');
    const { frames, warnings } = space.sound('a.partial.wav');
    expect(frames).toBeGreaterThanOrEqual(40_000);
    expect(warnings).toEqual([]);
  });

  test('is replaced behind its link, and keeps its permissions', async () => {
    const space = workspace(EARLIER);
    chmodSync(space.path('a.wav'), 0o600);
    symlinkSync('a.wav', space.path('link.wav'));
    await space.run('render a.patch --duration 1 -o link.wav');
    expect(lstatSync(space.path('link.wav')).isSymbolicLink()).toBe(true);
    expect(space.sound('a.wav').frames).toBe(48000);
    expect(statSync(space.path('a.wav')).mode & 0o777).toBe(0o600);
  });

  test('may be the input too', async () => {
    const space = workspace({ 'a.patch': NOISE, 'half.patch': '[adc~ 1] -> [*~ 0.5] => [dac~]' });
    await space.run('render a.patch --format f32');
    const before = space.sound('a.wav').samples;
    await space.run('render half.patch --input a.wav --format f32 -o a.wav');
    const after = space.sound('a.wav').samples;
    expect(before.findIndex((sample, index) => after[index] !== sample / 2)).toBe(-1);
  });
});

describe('pipes and devices', () => {
  test('a named pipe is written in place', async () => {
    const space = workspace({ 'a.patch': NOISE });
    execFileSync('mkfifo', [space.path('pipe')]);
    const [bytes] = await Promise.all([readFile(space.path('pipe')), space.run('render a.patch -o pipe')]);
    expect(decode(bytes).frames).toBe(480_000);
    expect(statSync(space.path('pipe')).isFIFO()).toBe(true);
  });

  test.runIf(existsSync('/dev/full'))('a full disk is called that', async () => {
    const stderr = 'error: cannot write /dev/full: the disk is full\n';
    expect(await workspace(EARLIER).run('render a.patch -o /dev/full')).toMatchObject({ status: 1, stderr });
  });

  test('a closed pipe ends the render quietly', async () => {
    const { child, ended } = workspace(EARLIER).start('render a.patch --duration 5000h -o -');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });

  test('a file is still made when nobody reads the prints', async () => {
    const space = workspace({ 'a.patch': `${NOISE}\n[loadbang] -> [metro 1] -> [print]` });
    const { child, ended } = space.start('render a.patch');
    child.stdout.destroy();
    expect((await ended).status).toBe(0);
    expect(space.sound('a.wav').frames).toBe(480_000);
  });
});
