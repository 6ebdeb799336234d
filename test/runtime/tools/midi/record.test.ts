import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { fitScore } from '../../../../runtime/hosts/render/fit-events.ts';
import { MidiRecorder } from '../../../../runtime/tools/midi/record.ts';
import { load, pull } from '../../../support/render.ts';

/** Each track's events in 0.1 s of a patch, as another program reads them. */
function recorded(text) {
  const [{ engine }, recorder] = [load(text), new MidiRecorder()];
  engine.listen('#midiout', (_, [milliseconds, port, ...bytes]) => recorder.take(milliseconds, port, bytes));
  pull(engine, 4800);
  const { file, strays } = recorder.finish(100);
  const { header, tracks } = parseMidi(file);
  const timed = (events) => {
    let ticks = 0;
    return events.map((event) => ({ ...event, at: ((ticks += event.deltaTime) * 500) / header.ticksPerBeat }));
  };
  return { strays, tracks: tracks.map((events) => timed(events).filter(({ meta }) => !meta)) };
}

test.each([
  ['(7) -> [ctlout 10 3]', { type: 'controller', controllerType: 10, value: 7, channel: 2 }],
  ['(500 1 2) -> [ctlout]', { type: 'controller', controllerType: 1, value: 127, channel: 1 }],
  ['(1) -> [pgmout]', { type: 'programChange', programNumber: 0, channel: 0 }],
  ['(-8192) -> [bendout 16]', { type: 'pitchBend', value: -8192, channel: 15 }],
  ['(9) -> [touchout]', { type: 'channelAftertouch', amount: 9 }],
  ['(9 60) -> [polytouchout]', { type: 'noteAftertouch', amount: 9, noteNumber: 60 }],
  ['(240, 1, 2, 247) -> [midiout]', { type: 'sysEx', data: Uint8Array.of(1, 2, 247) }],
])('%s is kept', (chain, event) => {
  expect(recorded(`at 12.5ms: ${chain}`)).toMatchObject({ strays: 0, tracks: [[{ ...event, at: 12.5 }]] });
});

test('notes keep their times, and one that is still held ends with the render', () => {
  const text =
    'at 10ms: (60 100) -> note\nat 80ms: (64 90) -> note\nnote = [makenote 0 30]\nout = [noteout]\nnote.0 -> out.0\nnote.1 -> out.1';
  expect(recorded(text).tracks[0].map(({ at, noteNumber, velocity }) => [at, noteNumber, velocity])).toEqual([
    [10, 60, 100],
    [40, 60, 0],
    [80, 64, 90],
    [100, 64, 0],
  ]);
});

test('bare bytes may use running status, and strays are counted', () => {
  const { tracks, strays } = recorded('at 1ms: (5 176 1 2 3 4 192) -> [midiout]');
  expect([strays, tracks[0].map(({ value }) => value)]).toEqual([2, [2, 4]]);
});

test('each port has a track', () => {
  const { tracks } = recorded('at 1ms: (3) -> [pgmout 18], [pgmout 1]');
  expect(tracks.map(([{ channel }]) => channel)).toEqual([0, 1]);
});

test('a score plays in every turn of a loop, and what comes too late is reported', () => {
  const warnings = [];
  const score = [0.5, 2].map((time) => ({ time, name: 'a', values: [] }));
  const fitted = fitScore(score, { rate: 1000, isLoop: true, intro: 0, frames: 2000, total: 8000 }, (warning) =>
    warnings.push(warning),
  );
  expect(fitted.map(({ time }) => time)).toEqual([0.5, 2.5, 4.5, 6.5]);
  expect(warnings).toEqual(['the render ends at 2 s, before the value for "a" at 2 s']);
});
