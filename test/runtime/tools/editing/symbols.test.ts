import { expect, test } from 'vitest';
import { isDiff } from '../../../../runtime/tools/editing/diff.ts';
import { outlineOf } from '../../../../runtime/tools/editing/outline.ts';
import { refusalToRename, symbolAt, symbolsOf } from '../../../../runtime/tools/editing/symbols.ts';

/** The text with the symbol at `|` renamed to X. */
function renamed(marked, name = 'X') {
  const text = marked.replace('|', '');
  const symbols = symbolsOf(text, outlineOf(text));
  const symbol = symbolAt(symbols, marked.indexOf('|'));
  const places = symbol.places.toSorted((a, b) => b.from - a.from);
  return (
    refusalToRename(symbol, name, symbols) ??
    places.reduce((all, { from, to }) => all.slice(0, from) + name + all.slice(to), text)
  );
}

test.each([
  ['|a = [osc~]\na -> [dac~], a.1\n[r a] # a', 'X = [osc~]\nX -> [dac~], X.1\n[r a] # a'],
  [
    'a = [f]\npatch p {\na = [f]\n|a -> [outlet]\n}\na -> [p]',
    'a = [f]\npatch p {\nX = [f]\nX -> [outlet]\n}\na -> [p]',
  ],
  [
    'param |g 1\ng -> ($g) -> [expr $g-1 + $gg]\npatch p {\n[f $g]\n}',
    'param X 1\nX -> ($X) -> [expr $X-1 + $gg]\npatch p {\n[f $X]\n}',
  ],
  ['param g 1\nparam g-1 2\n[f $|g-1] -> [f $g]', 'param g 1\nparam X 2\n[f $X] -> [f $g]'],
  ['param |g 1\npatch p {\nparam g 2\n[f $g]\n}\n[p @g $g]', 'param X 1\npatch p {\nparam g 2\n[f $g]\n}\n[p @g $X]'],
  [
    'patch p {\nparam |g 2\n}\nb = [p 1 @g 3]\n(1) -> b.g, [p].g\n[clone p 2 @g 1] -> [gain~ @g 1]',
    'patch p {\nparam X 2\n}\nb = [p 1 @X 3]\n(1) -> b.X, [p].X\n[clone p 2 @X 1] -> [gain~ @g 1]',
  ],
  ['[|p p] -> [clone -s 1 p 4 p]\np = [p]\npatch p {\n}', '[X p] -> [clone -s 1 X 4 p]\np = [X]\npatch X {\n}'],
])('renames in %j', (marked, expected) => expect(renamed(marked)).toBe(expected));

test.each([
  ['|a = [f]', '2x', 'is not a name'],
  ['|a = [f]\nparam b 1', 'b', 'something else is named'],
  ['param |a 1\npatch p {\nparam b 1\n[f $a]\n}', 'b', 'something else is named'],
])('refuses to rename in %j to %s', (marked, name, why) => expect(renamed(marked, name)).toContain(why));

test('tells a diff from a patch', () => {
  const diffs = ['diff --git a/x b/x\n', 'Fix it\n\n--- a/x\r\n+++ b/x\r\n', `From ${'a'.repeat(40)} Mon Sep 17\n`];
  expect(diffs.map(isDiff)).toEqual([true, true, true]);
  expect(['', '# --- drums ---\n[osc~] => [dac~]', 'diff = [-~]', 'diff -> [dac~]'].map(isDiff)).toEqual([
    false,
    false,
    false,
    false,
  ]);
});
