import { describe, expect, test } from 'vitest';
import { meaningOf, problemsOf, treeOf } from './support.ts';

const PATCH = `# Pluie d'été
param côté -0.5 -1..1
éclat = [osc~ -3] -> [-~ $côté]
(open "un € de plus.wav") -> éclat.1 => [dac~]
`;
const PD = '#N canvas 0 0 400 300 12;\n#X msg 10 10 open été\\ €.wav\n-3;\n#X obj 10 40 f 1;\n#X connect 0 0 1 0;\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each([
  ['test.patch', PATCH],
  ['test.pd', PD],
])('%s reads the same', (file, clean) => {
  test.each([
    ['as UTF-8', Buffer.from(clean)],
    ['with a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ['with a byte-order mark in a string', `\ufeff${clean}`],
    ['as UTF-16', utf16(`\ufeff${clean}`)],
    ['as big-endian UTF-16', utf16(`\ufeff${clean}`).swap16()],
    ['as UTF-16 with no mark', utf16(clean)],
    ['as Windows-1252', Buffer.from(clean.replace('€', '\x80'), 'latin1')],
    ['with both encodings in it', Buffer.from(Buffer.from(clean).toString('latin1').replace('Ã©', 'é'), 'latin1')],
    ['with CRLF', clean.replaceAll('\n', '\r\n')],
    ['with CR', clean.replaceAll('\n', '\r')],
    ['with no final newline', clean.trimEnd()],
    ['with tabs', clean.replace(/(?<!\\|"un|€|de) /g, '\t')],
    ['with no-break spaces', clean.replace(/(?<!"un|€|de) /g, '\u00a0')],
  ])('%s', (_, source) => {
    expect(meaningOf(treeOf(source, file))).toEqual(meaningOf(treeOf(clean, file)));
  });
});

test.each([
  ['a minus sign', PATCH.replaceAll('-', '−')],
  ['an en dash', PATCH.replaceAll('-', '–')],
  ['arrows', PATCH.replaceAll('->', '→').replace('=>', '⇒')],
  ['curly quotes', PATCH.replace('"', '“').replace('"', '”')],
  ['German quotes', PATCH.replace('"', '„').replace('"', '“')],
  ['an ellipsis', PATCH.replace('..', '…')],
  [
    'accents as separate marks',
    PATCH.replace('$côté', '$côté'.normalize('NFD')).replace('éclat', 'éclat'.normalize('NFD')),
  ],
])('a word processor may put in %s', (_, text) => {
  expect(meaningOf(treeOf(text))).toEqual(meaningOf(treeOf(PATCH)));
});

test('a no-break space that Pd saved in a label stays in it', () => {
  const { boxes } = treeOf('#N canvas 0 0 1 1 12;\n#X obj 0 0 tgl 15 0 empty empty on\u00a0off 17 7;', 'test.pd');
  expect(boxes[0].words.slice(5)).toEqual(['on\u00a0off', 17, 7]);
});

test.each([
  ['{\\rtf1\\ansi [osc~]}', /rich text/],
  ['{\n\t"patcher" : {}}', /a Max patch/],
  ['<!DOCTYPE html>', /a web page/],
  ['RIFF\0\0\0\0WAVEfmt ', /a sound file/],
  ['\x01\0\0\0', /a binary file/],
])('%j is named for what it is', (text, cause) => {
  for (const file of ['a.patch', 'a.pd']) expect(problemsOf(text, file)).toEqual([expect.stringMatching(cause)]);
});
