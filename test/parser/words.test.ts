import { expect, test } from 'vitest';
import { COMMA, SEMI } from '../../parser/tree.ts';
import { formatNumber, formatWord, wordsOf } from '../../parser/words.ts';
import { dollar } from './support.ts';

test('plain text is cut into words as Pd cuts it', () => {
  const words = ['a b', -1.5, COMMA, '+1', SEMI, dollar('$1'), '$1', ';', dollar('a-$2'), '$a'];
  expect(wordsOf('a\\ b -1.5,+1;\r\n$1\t\\$1 \\; a-$2 $a')).toEqual(words);
  expect(wordsOf(words.map(formatWord).join(' '))).toEqual(words);
});

// The texts are those of C's printf("%g").
test.each([
  [0, '0'],
  [-0, '-0'],
  [999999, '999999'],
  [1e6, '1e+06'],
  [999999.5, '1e+06'],
  [100000.5, '100000'],
  [100001.5, '100002'],
  [1234565, '1.23456e+06'],
  [Math.fround(0.1), '0.1'],
  [0.0001, '0.0001'],
  [-0.00001234, '-1.234e-05'],
  [1e100, '1e+100'],
  [-Infinity, '-inf'],
  [NaN, 'nan'],
])('%d prints as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});
