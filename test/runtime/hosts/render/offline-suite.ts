import { expect, test } from 'vitest';
import { BIN, launch } from '../../../support/command.ts';
import { examplesOf, project } from '../../../support/live.ts';
import { encode, whiteNoise } from '../../../support/sounds.ts';

const FILES = {
  'all.patch': `
    [loadbang] -> [metro 70] -> [random 9] -> [print]
    [loadbang] -> (open in.wav, 1) -> [readsf~] -> [quiet] -> [warm~ 2] -> [dac~ 1]
    [adc~ 2], [noise~] -> [*~ -0.1] -> [dac~ 40]
    [sig~ 0] -> [*~ -1] -> [dac~ 3]
    at 100ms: (nonsense) -> [osc~]`,
  'quiet.patch': '[inlet~] -> [*~ 0.5] -> [outlet~]',
  'quit.patch': '[osc~ 100] => [dac~]\nat 333ms: (; pd quit)',
  'runaway.patch': '[osc~ 100] => [dac~]\nat 300ms: [until]',
  'in.wav': encode(whiteNoise(2 * 20011), { channels: 2, rate: 44100 }),
  'mine.js': examplesOf('library.md').find(({ file }) => file === 'mine.js').code,
};

export function testOfflineHost(nodeFlags) {
  test.for([
    ['all.patch --input in.wav --objects mine.js --format f32', 0],
    ['quit.patch --duration 2h --rate 1000', 0],
    ['rain --duration 0.2 --loop --peak -3', 0],
    ['runaway.patch --limit messages=1000', 1],
    ['all.patch', 1],
  ])('render %s is the same on both hosts', async ([line, expectedStatus]) => {
    const space = project(FILES);
    const [direct, webaudio] = await Promise.all(
      ['direct', 'webaudio'].map(async (host) => {
        const args = [...nodeFlags, BIN, 'render', ...line.split(' '), '--host', host, '-o', `${host}.wav`];
        const { status, stdout, stderr } = await launch(process.execPath, args, { cwd: space.root }).ended;
        const bytes = space.list().includes(`${host}.wav`) && space.read(`${host}.wav`).toString('base64');
        return { status, stdout, stderr: stderr.replace(/^Wrote .*/m, ''), bytes };
      }),
    );
    expect([direct.status, Boolean(direct.bytes)], direct.stderr).toEqual([expectedStatus, expectedStatus === 0]);
    expect({ ...webaudio, bytes: webaudio.bytes === direct.bytes }).toEqual({ ...direct, bytes: true });
  });
}
