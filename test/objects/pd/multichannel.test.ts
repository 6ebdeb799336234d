import { describe, expect, it } from 'vitest';
import { render } from '../../support/render.ts';

const lastFrame = (text, options) =>
  render(text, { frames: 512, ...options }).channels.map((samples) => samples.at(-1));

/** A `.pd` file of these boxes and cords. */
const pd = (boxes, cords) =>
  [
    '#N canvas 0 0 600 600 12',
    ...boxes.map((box) => `#X obj 0 0 ${box}`),
    ...cords.map((cord) => `#X connect ${cord}`),
    '',
  ].join(';\n');

describe('sig~', () => {
  it('has a channel and an inlet for each argument', () => {
    const text = 'param last 3\nall = [sig~ 1 2 $last] -> [dac~ 1]\n';
    expect(lastFrame(text)).toEqual([1, 2, 3]);
    expect(lastFrame(`${text}at 1ms: (7) -> all\nat 2ms: (9) -> last`)).toEqual([7, 2, 9]);
    expect(lastFrame(`${text}at 1ms: (4 5) -> all`)).toEqual([4, 5, 3]);
  });
});

describe.each([
  ['send~', (count) => `s~ x ${count}`, () => 'r~ x'],
  ['catch~', () => 'throw~ x', (count) => `catch~ x ${count}`],
  ['delwrite~', (count) => `delwrite~ x 5 ${count}`, () => 'delread~ x 2'],
])('%s', (_, writer, reader) => {
  const text = (count) => `[sig~ 1 2 3] -> [${writer(count)}]\n[${reader(count)}] -> [dac~ 1]`;

  it('takes as many channels as it is sent', () => expect(lastFrame(text(''))).toEqual([1, 2, 3]));

  it('pads to the count that it is given', () => expect(lastFrame(text(4))).toEqual([1, 2, 3, 0]));

  it('has one channel in a .pd file, and says what it drops', () => {
    const { channels, warnings } = render(pd(['sig~ 1 2 3', writer(''), reader(''), 'dac~ 1'], ['0 0 1 0', '2 0 3 0']));
    expect(channels.map((samples) => samples.at(-1))).toEqual([1]);
    expect(warnings.join()).toContain('keeps only 1 of its 3 channels');
  });
});

it('changes the width of a bus by a message', () => {
  const text = 'bus = [s~ x 1]\n[sig~ 1 2] -> bus\n[loadbang] -> (channels 2) -> bus\n[r~ x] -> [dac~ 1]';
  expect(render(text).warnings).toEqual([]);
  expect(lastFrame(text)).toEqual([1, 2]);
});

it('keeps every channel of a delay line when the graph is built again', () => {
  const text = `gate = [*~ 1]\n[sig~ 1 2] -> gate -> [delwrite~ x 20]\n[delread~ x 10] -> out\nout = [dac~ 1]
    at 4ms: (0) -> gate.1\nat 6ms: (set 2) -> out`;
  expect(lastFrame(text, { channels: 3 })).toEqual([0, 1, 2]);
});

it('reverberates each channel apart in an abstraction built on delay lines', () => {
  const { channels } = render(
    '[noise~] -> scale -> verb -> [dac~ 1]\nverb = [rev1~]\n[loadbang] -> (100) -> verb.1\nscale = [*~]\n[sig~ 1 0] -> scale.1',
    { seconds: 0.2 },
  );
  expect(channels.map((samples) => samples.some((x) => x !== 0))).toEqual([true, false]);
});

describe('tables', () => {
  const tables = '[table a 640]\n[table b 64]\n[loadbang] -> (; a const 1; b const 2)\n';

  it('are read one to a channel, and repeat', () => {
    expect(lastFrame(`${tables}[tabreceive~ a b] -> [dac~ 1]`)).toEqual([1, 2]);
    expect(lastFrame(`${tables}[sig~ 5 5 5] -> [tabread4~ a b] -> [dac~ 1]`)).toEqual([1, 2, 1]);
    expect(lastFrame(`${tables}[loadbang] -> (set b a) -> [tabread~ a] -> [dac~ 1]`)).toEqual([2, 1]);
  });

  it('are written one to a channel', () => {
    const text = `${tables}[sig~ 7 8], go -> [tabwrite~ a b]\nat 1ms: go\ngo = [b]\n[tabreceive~ a b] -> [dac~ 1]`;
    expect(lastFrame(text)).toEqual([7, 8]);
  });

  it('are played until the longest ends', () => {
    const text = `${tables}at 0ms: play\nplay = [tabplay~ a b]\nplay -> [dac~ 1]\nplay.done -> [print]`;
    const { channels, prints } = render(text, { frames: 1024 });
    expect(channels.map((samples) => samples.reduce((sum, x) => sum + x))).toEqual([640, 128]);
    expect(prints).toEqual(['print: bang']);
  });
});

it('samples and prints every channel', () => {
  const posts = [];
  const text = '[sig~ 1 2], go -> [print~], probe\nprobe = [snapshot~] -> [print]\nat 5ms: go\ngo = [b]';
  expect(render(text, { onPost: (line) => posts.push(line) }).prints).toEqual(['print: 1 2']);
  expect([posts[1], posts[10], posts[11]]).toEqual(['channel 1:', 'channel 2:', '2 2 2 2 2 2 2 2']);
});

it('writes and reads a file on one cord', () => {
  const text = `out = [writesf~ 2]\n[sig~ 0.25 0.5] -> out.0\n[sig~ 0.75] -> out.1
    [loadbang] -> (open -bytes 4 three.wav, start) -> out\nat 20ms: (stop) -> out
    at 22ms: (open three.wav, start) -> [readsf~ -m 3] -> [dac~ 1]`;
  expect(lastFrame(text, { frames: 1280 })).toEqual([0.25, 0.5, 0.75]);
});
