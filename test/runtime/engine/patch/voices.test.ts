import { expect, test } from 'vitest';
import { defineSignal, signal } from '../../../../runtime/authoring/index.ts';
import { readMidi } from '../../../../runtime/sound/formats/midi.ts';
import { playMidi } from '../../../../runtime/tools/midi/play.ts';
import { errorsOf, load, pull, render } from '../../../support/render.ts';
import { largestGap } from '../../../support/sounds.ts';

const TELLER = 'patch tell {\n[inlet] -> [list prepend $1] -> [outlet]\n}';

/** What the copies are told, each line led by the copy's number. */
const told = (count, messages) =>
  render(`${TELLER}\n[loadbang] -> (${messages}) -> [voices tell ${count}] -> [print -n]`).prints;

test('a note goes to the copy that has been free longest, and else takes the oldest', () => {
  expect(told(3, '60 90, 60 0, 62 80, 64 70, 65 60, 67 50, 62 0, 64 0')).toEqual([
    ...['0 60 90', '0 60 0', '1 62 80', '2 64 70', '0 65 60'],
    ...['1 62 0', '1 67 50', '2 64 0'],
  ]);
});

test('the pedal holds notes, which are struck again in place and stolen before held ones', () => {
  expect(told(2, '48 90, sustain 1, 60 90, 60 0, 60 80, 60 0, 62 70, 62 0, sustain 0, stop')).toEqual([
    ...['0 48 90', '1 60 90', '1 60 0', '1 60 80'],
    ...['1 60 0', '1 62 70', '1 62 0', '0 48 0'],
  ]);
});

test('a bend sends the pitch alone, and only to its channel', () => {
  expect(told(3, '60 90, 60 90 2, bend 0.5, 64 80, 60 0')).toEqual([
    '0 60 90',
    '1 60 90',
    '0 60.5',
    '2 64.5 80',
    '0 60.5 0',
  ]);
});

const NOTE = `patch note {
  param gain 1
  key = [inlet] -> [unpack]
  level = [*~] -> [*~ $gain] -> [outlet~]
  key.0 -> [sig~] -> level
  key.1 -> [/ 100] -> [adsr~ 0 0 1 10] -> level.1
}`;

function played(text, song, seconds) {
  const { engine } = load(`${NOTE}\n${text}`, { rate: 8000 });
  playMidi(engine, song);
  const [samples] = pull(engine, 8000 * seconds);
  return (...times) => times.map((time) => samples[Math.round(8000 * time)]);
}

test('a key that is released at 0.1 s sounds until the pedal rises at 2 s', async () => {
  const track = '00b0407f 00903c64 60803c00 8e20b04000 00ff2f00';
  const file = Buffer.from(`4d546864 00000006 0000 0001 01e0 4d54726b 00000015 ${track}`.replaceAll(' ', ''), 'hex');
  const at = played('[voices note 4] -> [dac~ 1]', await readMidi(file, 'sustain.mid'), 2.1);
  expect(at(0.05, 1, 1.999, 2.011)).toEqual([60, 60, 60, 0]);
});

test('it hears the bend, all notes off and one channel of the MIDI input, unless something is wired in', () => {
  const events = [
    [0, 0x90, 60, 100],
    [0, 0x91, 10, 100],
    [100, 0xe0, 0, 0],
    [200, 0xb0, 123, 0],
  ].map(([milliseconds, ...bytes]) => ({ milliseconds, bytes }));
  const heard = (box) => played(`${box} -> [dac~ 1]`, { events }, 0.3)(0.05, 0.15, 0.25);
  expect(heard('[voices note]')).toEqual([70, 68, 10]);
  expect(heard('[voices note 4 @channel 1 @bend_range 12 @gain 2]')).toEqual([120, 96, 0]);
  expect(heard('[bang] -> [voices note]')).toEqual([0, 0, 0]);
});

test("a param's name or inlet reaches every copy", () => {
  const text = `${NOTE}\nit = [voices note 2]\nit -> [dac~ 1]\nat 0s: (1 100, 2 100, gain 2) -> it\nat 50ms: (3) -> it.gain`;
  const { samples } = render(text);
  expect([samples[100], samples.at(-1)]).toEqual([6, 9]);
});

test.each(['[outlet~]', '[dac~]'])(
  'a copy that sounds through %s is computed only until it has fallen silent',
  (exit) => {
    let blocks = 0;
    const counter = defineSignal({
      ...{ name: 'counted~', help: '', example: '', inlets: { in: signal('') }, outlets: { out: signal('') } },
      create: () => ({ prepare: () => (inputs, outputs) => void (outputs[0].set(inputs[0]), blocks++) }),
    });
    const voice = `patch v {\nkey = [inlet] -> [unpack]\nkey.1 -> [adsr~ 0 0 1 150] -> [counted~] -> ${exit}\n}`;
    const notes = 'at 1s: (60 1) -> it\nat 2s: (60 0) -> it';
    render(`${voice}\nit = [voices v 32 @tail 100]\n${notes}`, { objects: [counter], rate: 6400, seconds: 5 });
    // The note, its release, and the rest of that tail and one more.
    expect(Math.abs(blocks - 130)).toBeLessThanOrEqual(1);
  },
);

test('a copy may be in stereo, or have blocks of its own, and sounds as it would in a clone', () => {
  const voice = `patch v {
    [block~ 16]
    key = [inlet] -> [unpack]
    key.1 -> [adsr~ 5 5 0.5 20] -> [pan~ 0.3] => [outlet~]
  }`;
  const heard = (box, lead) =>
    render(`${voice}\nit = ${box}\nit -> [dac~ 1]\nat 10ms: (${lead} 60 1) -> it\nat 50ms: (${lead} 60 0) -> it`)
      .channels;
  const [ours, cloned] = [heard('[voices v 2]', ''), heard('[clone v 2]', '0')];
  expect(ours).toHaveLength(2);
  expect(ours[1][2000]).toBeGreaterThan(0.4);
  ours.forEach((side, index) => expect(largestGap(side, cloned[index])).toBe(0));
});

test('mistakes are reported', () => {
  expect(errorsOf('[voices]')).toContain('the name of an abstraction');
  expect(errorsOf('[voices nowhere 2]')).toContain('no abstraction "nowhere"');
  expect(errorsOf('patch v {\n[outlet~]\n}\n[voices v 2]')).toContain('no inlet for its notes');
  expect(errorsOf(`${NOTE}\n[voices note 2 @gian 1]`)).toContain('Did you mean "gain"');
  expect(render(`${NOTE}\n[loadbang] -> (60) -> [voices note]`).warnings).toEqual([
    expect.stringContaining('pitch and velocity'),
  ]);
});

test("it is tildeflow's, so a .pd file gets ELSE's object of that name", () => {
  expect(told(1, '60 90')).toEqual(
    render(`${TELLER}\n[loadbang] -> (60 90) -> [tildeflow/voices tell 1] -> [print -n]`).prints,
  );
  expect(render('#N canvas 0 0 100 100 10;\n#X obj 0 0 voices 4;\n').warnings).toEqual([]);
});
