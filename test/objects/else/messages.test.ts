// The expected messages are those of ELSE 1.0 RC-15 in Pd 0.56.
import { expect, test } from 'vitest';
import { render } from '../../support/render.ts';
import { sent } from './support.ts';

test.each([
  ['initmess a 1', [0], ['bang'], '0:a 1|0:a 1'],
  ['lb 2', [0, 1], [], '1:bang|0:bang'],
  ['pi 2', [0], [], '0:6.28319'],
  ['sr~ -khz', [0], ['hz'], '0:48|0:48000'],
  ['changed a', [0, 1], ['a', '1', '1', 'bang'], '1:a|0:1|1:1|0:1'],
  ['hot 2', [0, 1], ['1:a b', 'set 1 2', '1:bang'], '1:a b|0:0|1:a b|0:1 2'],
  ['insert 1 x y', [0], ['1 2 3', 'a b'], '0:1 x y 2 3|0:a x y b'],
  ['spread 10 20', [0, 1, 2], ['5, 10, 20 1, mode 1, 10'], '0:5|1:10|2:20 1|0:10'],
  [
    'rescale -in 0 1 20 10 2',
    [0],
    ['-0.25 0.25 0.5', 'exp -2, 0.25', 'log 1, 0.25'],
    '0:20 19.375 17.5|0:15.625|0:16.8179',
  ],
  ['wrap2', [0], ['1 0 1.5 -0.25'], '0:0 0 0.5 0.75'],
  ['db2lin', [0], ['-100 -99'], '0:0 1.12202e-05'],
  ['bpm', [0], ['120 0', '1:1/4 1/8', '120'], '0:500 0|0:500 250'],
  ['count 1 3', [0, 1], ['bang, bang, bang, bang', '7, bang'], '0:1|0:2|1:bang|0:3|0:1|0:1|0:2'],
  ['count -alt 3 1', [0], ['bang, bang, bang, bang, bang, bang'], '0:3|0:2|0:1|0:2|0:3|0:2'],
  ['loop 3', [0], ['2 0', 'offset 5, 0 1 0.3'], '0:2|0:1|0:0|0:5|0:5.3|0:5.6|0:5.9'],
  ['sequencer 1 2-3 - a', [0, 1, 3], ['bang, bang, bang, bang'], '0:1|0:2|0:3|1:bang|3:bang|0:a'],
  ['voices 2', [0, 1], ['60 1, 61 1, 62 1, 60 0, 63 1'], '0:0 60 1|0:1 61 1|1:62 1|0:0 60 0|0:0 63 1'],
  ['voices 2 1', [0], ['60 1, 61 1, 62 1'], '0:0 60 1|0:1 61 1|0:0 60 0|0:0 62 1'],
  ['suspedal', [0], ['60 1, sustain 1, 60 0, 61 2', 'sustain 0'], '0:60|0:61|0:60'],
  ['note.in -both', [0], ['144, 60, 100, 128, 60, 5'], '0:60 100 0|0:60 0 5'],
  ['retune 0 500 1200', [0], ['60 61 62 59'], '0:60 65 72 53'],
  ['bicoeff2 eq 4800 2 6', [0], ['bang'], '0:1.46557 -0.811545 1.09378 -1.46557 0.717764'],
  ['coeff2pz', [0, 1], ['1 -0.5 0.2 0.2 1'], '1:-0.5 2.17945 -0.5 -2.17945|0:0.5 0.5 0.5 -0.5'],
  ['knob -range 0 10', [0], ['20', '3.3', 'range 5 20, bang'], '0:0|0:10|0:3.3|0:5'],
  ['keyboard', [0], ['60 100', '61', 'flush'], '0:60 100|0:61 100|0:60 0|0:61 0'],
  ['function -set 0 500 1 500 0', [0], ['0.25', 'i 100', 'duration 10, 0 0.5'], '0:0.5|0:0.2|0:0.5 5 1 5 0'],
])('[%s]', (box, outlets, messages, expected) => expect(sent(box, outlets, messages)).toBe(expected));

test('[tempo] takes a new tempo in the middle of a beat', () => {
  const text = 'beat = [else/tempo -on -ms 100]\nt = [timer]\nbeat -> t.1\nt -> [print]\nat 250ms: (50) -> beat.1';
  expect(render(text, { seconds: 0.35 }).prints.map((line) => Number(line.slice(7)))).toEqual([0, 100, 200, 275, 325]);
});

test('[tabgen] draws into a table', () => {
  const lines = ['[table t 8]', 'at 5ms: (bang) -> [array get t] -> [print t]'];
  expect(sent('tabgen t welch', [], [], { lines })).toBe('t:0 0.4375 0.75 0.9375 1 0.9375 0.75 0.4375');
});

test('[knob], [keyboard] and [function] are controls that a hand can work', () => {
  const boxes = ['knob -range 0 10', 'keyboard', 'function'].map(
    (box, i) => `#X obj 0 0 else/${box};\n#X obj 0 0 print;\n#X connect ${2 * i} 0 ${2 * i + 1} 0;`,
  );
  const set = { 'knob-0': 4, 'keyboard-2': [60, 90], 'function-4': [1, 10, 0] };
  const { prints } = render(['#N canvas 0 0 400 300 12;', ...boxes, ''].join('\n'), { set });
  expect(prints.slice(-3)).toEqual(['print: 4', 'print: 60 90', 'print: 1 10 0']);
});

test('[openfile] opens nothing', () => {
  expect(render('[loadbang] -> [else/openfile notes.txt]').warnings.join()).toMatch('may not open');
});
