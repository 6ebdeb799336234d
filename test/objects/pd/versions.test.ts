import { describe, expect, test } from 'vitest';
import { converted } from '../../runtime/tools/convert/support.ts';
import { render } from '../../support/render.ts';

const pdFile = (...records) => ['#N canvas 0 0 400 300 12', ...records, ''].join(';\n');

/** Boxes in a row, each joined to the next. A message is in round brackets. */
const chain = (...boxes) => [
  ...boxes.map((text) => (text.startsWith('(') ? `#X msg 0 0 ${text.slice(1, -1)}` : `#X obj 0 0 ${text}`)),
  ...boxes.slice(1).map((_, i) => `#X connect ${i} 0 ${i + 1} 0`),
];

const lastSample = (text, options) => render(text, { frames: 1024, ...options }).samples.at(-1);

describe('which Pd a file follows', () => {
  // The limits are the wrong way round, and Pd 0.56 changed which one wins.
  const CLIPPED = chain('sig~ -5', 'clip~ 0.75 0.25', 'dac~');
  const IN_PATCH = '[sig~ -5] -> [clip~ 0.75 0.25] -> [dac~]';
  const [OLD, NEW] = [0.25, 0.75];

  test.each([
    ['a .pd file', pdFile(...CLIPPED), undefined, NEW],
    ['a .pd file, with the option', pdFile(...CLIPPED), 0.53, OLD],
    ['a .patch file', IN_PATCH, undefined, OLD],
    ['a .patch file, whatever the option', IN_PATCH, 0.56, OLD],
    ['a .patch file that names a version', `pd (compatibility 0.56)\n${IN_PATCH}`, undefined, NEW],
  ])('%s', (_, text, compatibility, value) => {
    expect(lastSample(text, { compatibility })).toBe(value);
  });

  test('each abstraction follows its own format', () => {
    const files = { '/patches/inner.pd': pdFile(...CLIPPED), '/patches/other.patch': IN_PATCH };
    expect(lastSample('[inner]', { files })).toBe(NEW);
    expect(lastSample(pdFile(...chain('other')), { files })).toBe(OLD);
  });

  test.each([
    [pdFile(...CLIPPED), NEW],
    [IN_PATCH, OLD],
  ])('converting there and back keeps the sound', (text, value) => {
    const there = converted(text).text;
    expect([lastSample(there), lastSample(converted(there).text)]).toEqual([value, value]);
  });

  test('a message to pd lowers the level', () => {
    const wrapping = chain('sig~ -1', 'wrap~', 'dac~');
    const asking = ['#X obj 0 0 loadbang', '#X msg 0 0 \\; pd compatibility 0.47', '#X connect 3 0 4 0'];
    expect([lastSample(pdFile(...wrapping)), lastSample(pdFile(...wrapping, ...asking))]).toEqual([0, 1]);
  });
});

test.each([
  ['hsl 128 15 0 127 0 0 empty empty empty 0 0 0 8 0 0 0 0 1', '200', [127], [200]],
  ['nbx 5 14 0 10 0 0 empty empty empty 0 0 0 8 0 0 0 0 256', '200', [10], [200]],
  ['hradio', '2.5 \\, 200', [2, 7], [2.5, 200]],
  ['tgl', '5 \\, bang \\, bang', [5, 0, 5], [5, 0, 1]],
])('[%s] took numbers otherwise in Pd 0.45', (box, messages, before, now) => {
  const text = pdFile(...chain('loadbang', `(${messages})`, box, 'print -n'));
  const sent = (compatibility) => render(text, { frames: 64, compatibility }).prints.map(Number);
  expect([sent(0.45), sent(0.56)]).toEqual([before, now]);
});

describe('[output~]', () => {
  const peaks = (level, compatibility) => {
    const text = pdFile(
      ...chain('loadbang', `(level ${level})`, 'output~'),
      '#X obj 0 0 osc~ 1000',
      '#X connect 3 0 2 0',
    );
    const { channels } = render(text, { compatibility, channels: 2 });
    return channels.map((samples) => Math.round(100 * Math.max(...samples.slice(-480))) / 100);
  };

  test('takes a gain, and plays one cord on both sides', () => expect(peaks(0.5)).toEqual([0.5, 0.5]));
  test('reads a level above 1 as decibels', () => expect(peaks(80)).toEqual([0.1, 0.1]));
  test('is that of Pd 0.53 when asked', () => expect(peaks(80, 0.53)).toEqual([0.1, 0]));
});

describe('what newer Pds save', () => {
  test('a first line that names the program', () => {
    expect(render(`#!/usr/bin/env pd\n${pdFile(...chain('loadbang', 'print'))}`).prints).toEqual(['print: bang']);
  });

  test("a graph's ticks, labels and colours", () => {
    const graph = ['#N canvas 0 0 9 9 (subpatch) 0', '#X array a 2 float 3', '#A 0 4 5', '#A color 900', '#A width 2'];
    const looks = ['#X xticks 0 1 5', '#X ylabel -2 0 1', '#X coords 0 1 2 -1 200 140 1', '#X restore 0 0 graph'];
    const { prints, warnings } = render(pdFile(...chain('loadbang', 'array get a', 'print'), ...graph, ...looks));
    expect([prints, warnings]).toEqual([['print: 4 5'], []]);
  });
});

test('[delread4~] ignores a second argument in a .pd file, as Pd does', () => {
  const writer = ['#X obj 0 0 sig~ 1', '#X obj 0 0 delwrite~ d 200', '#X connect 2 0 3 0'];
  const { samples, warnings } = render(pdFile(...chain('vd~ d 100', 'dac~'), ...writer), { frames: 256 });
  expect([samples.at(-1), warnings]).toEqual([1, [expect.stringContaining('second argument')]]);
});
