import { expect, test } from 'vitest';
import { parse } from '../../parser/index.ts';
import { COMMA, SEMI } from '../../parser/tree.ts';
import { cordsOf, dollar, param, problemsOf, treeOf } from './support.ts';

const CANVAS = '#N canvas 0 0 400 300 12;\n';
const pd = (records) => treeOf(CANVAS + records, 'test.pd');

test.each([
  ['#X obj 10 -20 osc~ 440;', { kind: 'object', words: ['osc~', 440], x: 10, y: -20 }],
  ['#X obj 1 2;', { kind: 'object', words: [] }],
  ['#X obj 1 2 pack 1\n2, f 40;', { words: ['pack', 1, 2], width: 40 }],
  ['#X obj 1 2 list @seed 7;', { words: ['list', '@seed', 7], attributes: [] }],
  ['#X msg 1 2 \\$1 \\, \\; \\$0-a;', { kind: 'message', words: [dollar('$1'), COMMA, SEMI, dollar('$0-a')] }],
  ['#X msg 1 2 \\\\\\$1 \\\\\\; a\\ b \\5 \\$f1;', { words: ['$1', ';', 'a b', '5', '$f1'] }],
  ['#X text 1 2 so \\, f 3;', { kind: 'comment', words: ['so', COMMA, 'f', 3], width: undefined }],
  ['#X listbox 1 2 20 0 0 0 - - - 0;', { kind: 'listbox', words: [20, 0, 0, 0, '-', '-', '-', 0] }],
  ['#X scalar note 1 2 \\;;', { kind: 'scalar', words: ['note', 1, 2, SEMI] }],
  ['#X obj 1 2 text define -k t;\n#A set a \\;;', { saved: [['set', 'a', SEMI]] }],
])('%j', (records, box) => {
  expect(pd(records).boxes).toMatchObject([box]);
});

test('subpatches and graphs nest, and count as boxes where they end', () => {
  const tree = pd(`#X declare -path a;
#X obj 0 0 f;
#N canvas 0 0 1 1 inner 0;
#N canvas 0 0 1 1 (subpatch) 0;
#X array t 4 float 1;
#A 0 1 2;
#A 2 3 4;
#X coords 0 1 4 -1 200 140 1;
#X restore 5 5 graph;
#X restore 7 8 pd inner;
#X f 30;
#X connect 0 0 1 2;`);
  const array = {
    kind: 'array',
    words: ['t', 4, 'float', 1],
    saved: [
      [0, 1, 2],
      [2, 3, 4],
    ],
  };
  const graph = { words: ['graph'], body: { boxes: [array], directives: [['coords', 0, 1, 4, -1, 200, 140, 1]] } };
  expect(tree.boxes[1]).toMatchObject({ words: ['pd', 'inner'], x: 7, width: 30, body: { boxes: [graph] } });
  expect(tree.directives).toEqual([['declare', '-path', 'a']]);
  expect(cordsOf(tree)).toEqual(['0.0 -> 1.2']);
});

test('the content tells the format, whatever the name', () => {
  expect(treeOf(`#N struct a float x;\n${CANVAS}`, 'stdin')).toMatchObject({
    format: 'pd',
    directives: [['struct', 'a', 'float', 'x']],
  });
});

test('half a million points fit in one record', () => {
  const [{ saved }] = pd(`#X array t 500000 float 1;\n#A 0${' 0.25'.repeat(499_999)} -1;`).boxes;
  expect([saved[0].length, saved[0].at(-1)]).toEqual([500_001, -1]);
});

test.each([
  ['#X obj 0 0 f;\n#X connect 0 0 1 0;', 'warning', /^3:1 there is no box 1/],
  ['#X connect 0 0 -1 0;', 'warning', /four whole numbers/],
  ['#C restore;', 'warning', /no array or object stands before this "#C"/],
  ['#X restore 0 0 pd a;', 'warning', /no subpatch/],
  ['#A 0 1;', 'warning', /no array or object/],
  ['#X obj 0 0 f', 'warning', /may be cut short/],
  ['#N canvas 0 0 1 1 a 0;', 'error', /^2:1 this subpatch has no "#X restore"/],
  [CANVAS.repeat(5000), 'error', /nested more than 100 deep/],
])('bad record %#', (records, severity, message) => {
  expect(problemsOf(CANVAS + records, 'test.pd')).toEqual([expect.stringMatching(message)]);
  expect(parse(CANVAS + records, 'test.pd').diagnostics[0].severity).toBe(severity);
});

test.each(['', '[osc~] -> [dac~]'])('%j is no Pd patch', (text) => {
  expect(problemsOf(text, 'test.pd')).toEqual([expect.stringMatching(/not a Pure Data patch/)]);
});

test('notes give a box its name and its params back, unless it has been changed', () => {
  const noted = (box) => `#X text 0 0 tf: name bed 1;\n#X text 0 0 tf: text lop~ $cut;\n#X obj 0 0 ${box};`;
  expect(pd(noted('lop~ 400')).boxes).toMatchObject([{ words: ['lop~', param('cut')], chain: 'bed' }]);
  expect(problemsOf(CANVAS + noted('hip~ 400'), 'test.pd')).toEqual([expect.stringMatching(/no longer matches/)]);
});
