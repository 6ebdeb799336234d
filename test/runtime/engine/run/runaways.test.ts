import { describe, expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';

const doubling = Array.from({ length: 40 }, (_, i) => `patch p${i} {\n[p${i + 1}]\n[p${i + 1}]\n}`).join('\n');
const limits = { messages: 200_000, boxes: 5000 };

describe('a runaway ends, naming its box and the flag that allows more', () => {
  test.each([
    ['a = [+ 1]\n[loadbang] -> a -> a', /1:5: .*\[\+ 1\]: stack overflow[^]*--limit depth/],
    ['a = [t b b]\n[loadbang] -> a\na.0, a.1 -> a', /1:5: .*stack overflow/],
    ['[loadbang] -> [until]', /1:15: .*\[until\].*does not end[^]*--limit messages/],
    ['a = [delay 0]\n[loadbang] -> a -> a', /1:5: .*\[delay 0\].*does not end/],
    [`${doubling}\npatch p40 {\n[f]\n}\n[p0]`, /\[(p\d+|f)\]: .*(5000 boxes|does not end)/],
    ['patch v {\n[f]\n}\n[clone v 1e9]', /4:1: .*copies would pass the limit[^]*--limit boxes/],
    ['[table t 2e9]', /1:1: .*\[table t 2e\+09\].*memory limit[^]*--limit memory/],
    ['[delwrite~ d 1e9]', /1:1: .*memory limit/],
    ['patch v {\n[block~ 1e9]\n}\n[v]', /2:1: .*--limit block/s],
    ['patch v {\n[block~ 64 1 1073741824]\n}\n[v]', /2:1: .*--limit block/s],
    ['[loadbang] -> [until] -> (; pd dsp 0; pd dsp 1; pd dsp 0)', /1:\d+: .*does not end/],
    ['[pd x]\n[loadbang] -> [until] -> (; pd-x obj 0 0 f)', /5000 boxes|does not end/],
  ])('%#', (text, message) => expect(errorsOf(text, { limits })).toMatch(message));
});

test.each([
  '(foo) -> [+ 1]',
  '(symbol a$0)',
  '(104 105) -> [list tosymbol]',
  '(1) -> [makefilename a%d]',
  '[print]',
  Array(30).fill('[f]').join(', '),
  '[oscformat]',
  '(1) -> [fudiparse]',
  '(open a.wav) -> [writesf~]',
  '(open a.txt c, close) -> [file handle]',
  '(write a.wav t) -> [soundfiler]\n[table t]',
  '[array get t]\n[table t 40]',
])('costly work counts for more, so that a loop of it ends as soon: %s', (work) => {
  const patch = (chain) => `[loadbang] -> (10000) -> [until] -> ${chain}`;
  expect(render(patch('(1) -> [+ 1]'), { limits }).warnings).toEqual([]);
  expect(errorsOf(patch(work), { limits })).toMatch(/does not end/);
});

test('with keepGoing a plain loop is cut off as in Pd, but one that branches still ends', () => {
  const { warnings, prints } = render('a = [+ 1]\n[loadbang] -> a -> a\nat 5ms: [print]', { keepGoing: true });
  expect([warnings, prints]).toEqual([[expect.stringMatching(/stack overflow/)], ['print: bang']]);
  expect(errorsOf('a = [t b b]\n[loadbang] -> a\na.0, a.1 -> a', { keepGoing: true, limits })).toMatch(/does not end/);
});

test("a raised depth limit still ends clearly when JavaScript's stack runs out", () => {
  expect(errorsOf('a = [+ 1]\n[loadbang] -> a -> a', { limits: { depth: 1e9 } })).toMatch(/stack overflow/);
});

describe('a bad sample is silenced, and its first box is named', () => {
  test.each([
    ['[sig~ 1] -> [rpole~ 1.01] -> [lop~ 5000] -> [*~ 2] -> [dac~]', '[rpole~ 1.01]'],
    ['[noise~] -> [*~ 1e30] -> [*~ 1e30] -> [hip~ 5] -> [dac~]', '[*~ 1e+30]'],
    ['[sig~ 1e9] -> [send~ s]\n[receive~ s] -> [*~ 0.5] -> [dac~]', '[sig~ 1e+09]'],
    [
      '[phasor~ 10] -> [-~ 0.1] -> [abs~] -> [+~ 1e-12] -> over.1\nover = [/~] -> [*~ 0.5] -> [dac~]\n[sig~ 1000] -> over',
      '[/~]',
    ],
    ['[sig~ 5e6] -> [clip~ -1 1] -> [dac~]\n[sig~ 1] -> [rpole~ 2] -> [dac~]', '[rpole~ 2]'],
    ['s = [sig~] -> [*~ 2] -> [dac~]\nat 2ms: (1e20) -> s\nat 3ms: (0) -> s', '[sig~]'],
  ])('%s', (text, box) => {
    const { samples, warnings } = render(text, { seconds: 0.2 });
    expect(samples.every((x) => Math.abs(x) <= 1e6)).toBe(true);
    expect(warnings).toEqual([expect.stringContaining(`${box}: it gave NaN`)]);
  });

  test('a filter recovers from NaN in its input', () => {
    const input = [Float32Array.from({ length: 4800 }, (_, i) => (i === 10 ? NaN : 1))];
    const { samples, warnings } = render('[adc~ 1] -> [lop~ 1000] -> [dac~ 1]', { input });
    expect(samples.at(-1)).toBeCloseTo(1);
    expect(warnings).toEqual([expect.stringContaining('[adc~ 1]: it gave NaN')]);
  });
});
