import { describe, expect, test } from 'vitest';
import { seeds, sweep } from '../../../../runtime/apps/cli/batch-flags.ts';
import { formatTime } from '../../../../runtime/apps/cli/progress.ts';
import { assignment, decibels, limit, seconds } from '../../../../runtime/apps/cli/values.ts';

describe('values of flags', () => {
  test.each([
    ['10', 10],
    ['2.5s', 2.5],
    ['250ms', 0.25],
    ['90m', 5400],
    ['8H', 28_800],
    ['0', 0],
    ['1:30', 90],
    ['90:00', 5400],
    ['1:02:03.5', 3723.5],
    ['1m30s', 90],
    ['1m30', 90],
    ['1h 30min', 5400],
    ['2s500ms', 2.5],
  ])('the time %s', (text, value) => expect(seconds(text)).toBe(value));

  test.each(['', 's', '-1', '1,5', '1:90', '1:3', '30s1m', '1m-5s', '1s30', '0x10', 'Infinity', '1e99', '3 days'])(
    '"%s" is no time',
    (text) => {
      expect(() => seconds(text)).toThrow('Give a time');
    },
  );

  test('levels take a unit and a typographic minus', () => {
    expect(['-16', '−16 LUFS', '-1dBTP'].map(decibels)).toEqual([-16, -16, -1]);
  });

  test('--set takes numbers, symbols and lists, under any name', () => {
    const set = ['a=1', 'b=pink', 'c=1 2 x=y', '__proto__=2', 'a=-.5'].reduce((all, one) => assignment(one, all), {});
    expect(Object.entries(set)).toEqual([
      ['a', [-0.5]],
      ['b', ['pink']],
      ['c', [1, 2, 'x=y']],
      ['__proto__', [2]],
    ]);
    expect(() => assignment('a=0,5')).toThrow('write 0.5');
    expect(() => assignment('a')).toThrow('name and a value');
  });

  test('--limit knows its names', () => {
    expect(limit('boxes=1e6', { depth: 5 })).toEqual({ depth: 5, boxes: 1e6 });
    expect(() => limit('constructor=1')).toThrow('The limits are depth, messages');
  });

  test('ranges hold both ends, and no rounding dust', () => {
    expect(seeds('1..3,7')).toEqual([1, 2, 3, 7]);
    expect(sweep('x=-0.3..0.3:0.1').get('x').join(' ')).toBe('-0.3 -0.2 -0.1 0 0.1 0.2 0.3');
    expect(sweep('x=pink,../a..b').get('x')).toEqual([['pink'], ['../a..b']]);
    for (const bad of ['3..1', '1..1e12', '1..2:0', '1..2:x']) expect(() => seeds(bad)).toThrow('A range');
    expect(() => sweep('x=1,,2')).toThrow('empty');
  });

  test('times are shown as on a clock', () => {
    expect([0.1234, 59, 119.7, 28_805].map(formatTime)).toEqual(['0.123 s', '59 s', '2:00', '8:00:05']);
  });
});
