import { expect, test } from 'vitest';
import { loadPatch } from '../../../runtime/index.ts';
import { collect } from '../../support/live.ts';

const load = (text, options) => loadPatch({ text }, options);

test.for([44100, 48000])('sendAt starts a [vline~] on its sample at %i Hz, early and late', async (rate) => {
  const patch = await load('[r level] -> [vline~] -> [dac~ 1]', { rate });
  const frames = [0, 1, 63, 64, 65, 127, 128, 4095, 4096].flatMap((frame) => [frame, frame + 64 * 30_000]);
  for (const [index, frame] of [...frames.entries()].reverse()) patch.sendAt(frame / rate, 'level', index + 1);
  const [sound] = patch.render(45);
  expect(frames.map((_, index) => sound.indexOf(index + 1))).toEqual(frames);
});

test('a time in the past means now, and messages of one time keep their order', async () => {
  const patch = await load('[r in] -> [s out]');
  const heard = collect(patch.timedSends('out'));
  patch.render(0.128);
  for (const word of ['b', 'c']) patch.sendAt(0.2, 'in', word);
  patch.sendAt(0.1, 'in', 'a');
  expect(heard).toEqual([{ time: expect.closeTo(0.128, 6), values: ['a'] }]);
  patch.render(0.1);
  expect(heard.slice(1)).toEqual(['b', 'c'].map((word) => ({ time: expect.closeTo(0.2, 6), values: [word] })));
});

test('sendAt refuses at once what send would', async () => {
  const patch = await load('param level 0 0..1');
  expect(() => patch.sendAt(9, 'level', 2)).toThrow('within 0..1');
  expect(() => patch.sendAt(9, 'nobody')).toThrow('nobody');
  expect(() => patch.sendAt('level', 1)).toThrow('number of seconds');
});

test('MIDI goes in, and comes out as whole messages with their ports', async () => {
  const patch = await load('[midiin] -> [midiout]\n[pgmin] -> [pgmout 18]');
  const heard = collect(patch.midiOut);
  patch.midi(Uint8Array.of(0x90, 60, 100));
  patch.midi([0xf0, 1, 2, 0xf7]);
  patch.midi([0xc0, 5], 0.01);
  patch.render(0.02);
  const time = expect.closeTo(0.01, 6);
  expect(heard).toEqual([
    { time: 0, bytes: [0x90, 60, 100] },
    { time: 0, bytes: [0xf0, 1, 2, 0xf7] },
    { time, bytes: [0xc0, 5] },
    { time, bytes: [0xc1, 5], port: 2 },
  ]);
  for (const bytes of [[], [60, 100], [0x90, 60], [0x90, 60, 128], [0x90, 60.5, 1], [0xf0, 1], undefined, 'abc']) {
    expect(() => patch.midi(bytes)).toThrow('one whole MIDI message');
  }
});

test('a table is written while it plays, and read as a copy', async () => {
  const patch = await load('[table t 4]\n[sig~ 400000] -> [tabread~ t] -> [dac~ 1]');
  expect(patch.render(0.128)[0].at(-1)).toBe(0);
  const ramp = Float32Array.from({ length: 500_000 }, (_, index) => index / 1e6);
  patch.writeTable('t', ramp);
  patch.readTable('t').fill(0);
  expect([patch.render(0.01)[0][0], patch.readTable('t').length]).toEqual([ramp[400_000], 500_000]);
  expect(() => patch.readTable('u')).toThrow('there is no table "u"');
  expect(() => patch.writeTable('t', new ArrayBuffer(8))).toThrow('Float32Array');
  expect(() => patch.writeTable('t', Float32Array.of(0, NaN))).toThrow('sample 1 is NaN');
});
