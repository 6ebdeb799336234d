// The expected lines are what Debian's builds of these libraries print in Pd 0.53.
import { expect, test } from 'vitest';
import { render } from '../../support/render.ts';

/** Sends the messages of a script, where `1:` picks an inlet and `@10` a time, and gives what each outlet printed. */
function heard(box, outlets, script) {
  let time = 0;
  const sent = script.split('|').flatMap((step) => {
    if (step.startsWith('@')) {
      time = Number(step.slice(1));
      return [];
    }
    const [, inlet = 0, message] = /^(?:(\d):)?(.*)/.exec(step);
    return `at ${time}ms: (${message}) -> box.${inlet}`;
  });
  const printing = Array.from({ length: outlets }, (_, i) => `box.${i} -> [print o${i}]`);
  const { prints } = render([`box = [${box}]`, ...printing, ...sent].join('\n'), { seconds: (time + 50) / 1000 });
  return prints.map((line) => line.replace(/^o0: /, '')).join('|');
}

// prettier-ignore
test.each([
  ['zexy/drip', 1, '1 2 a|bang', '1|2|symbol a|bang'],
  ['zexy/drip 10', 1, 'a b c d|@15|1 2', 'symbol a|symbol b|1|2'],
  ['zexy/drip 10 flush', 1, 'a b c|@15|1 2', 'symbol a|symbol b|symbol c|1|2'],
  ['zexy/demux a b c', 3, '1|1:1|2 3|1:5|foo', '1|o1: 2 3|foo'],
  ['zexy/mux a b c', 1, '1|1:2|3:1|4|1:foo 3', '1|foo 3'],
  ['zexy/l2s -', 1, 'a b 1.5|bang', 'symbol a-b-1.5|symbol a-b-1.5'],
  ['zexy/s2l _', 1, 'symbol _1__2.5_3a_|1:symbol|symbol ab1', '1 2.5 3a 0|list a b 1'],
  ['zexy/repeat', 1, 'bang|1:0|1|1:-1|2', 'bang|bang|2'],
  ['zexy/sort', 2, '3 1 2 a|1:-1|1 3 2', 'o1: 3 1 2 0|0 1 2 3|o1: 1 2 0|3 2 1'],
  ['zexy/sum', 1, '1 a 2|bang', '3|0'],
  ['zexy/repack 3', 1, '1|2 3 4|a b|5|bang', '1 2 3|4 a b|5'],
  ['zexy/niagara 2', 2, 'a b c d|1:-1|1 2 3', 'o1: c d|a b|o1: 3|1 2'],
  ['zexy/packel 1 -1', 2, '1 2 3', 'o1: 3|1'],
  ['iemlib/for++ 3 0 0 0.8', 2, 'bang', '3|2.2|1.4|0.6|o1: bang'],
  ['iemlib/for++ 0 9 10', 2, 'bang|@15|stop', '0|1'],
  ['iemlib/init 1 a', 1, 'bang|b c|bang', '1 a|1 a|b c|b c'],
  ['iemlib/once', 1, '1|2|1:bang|a b|c', '1|a b'],
  ['iemlib/splitfilename', 2, 'symbol /a/b.c|separator .|symbol a.b.c', 'o1: symbol b.c|symbol /a|o1: symbol c|symbol a.b'],
  ['iemlib/mergefilename', 1, 'a b 1.5|separator /|1 2', 'symbol ab1.5|symbol 1/2'],
  ['iemlib/iem_prepend a', 1, '1|1:list z|5|1:bang|4', 'a 1|list z 5|4'],
  ['ggee/highpass 500 100', 1, 'bang', '1.94591 -0.950863 0.974195 -1.94839 0.974195'],
  ['ggee/equalizer 1000 6 50', 1, 'bang', '1.94556 -0.965473 1.01718 -1.94556 0.948291'],
  ['ggee/highshelf 1000 6 50', 1, 'bang', '1.68365 -0.70805 1.90413 -3.37147 1.49174'],
  ['ggee/notch 0 100', 1, 'bang', '-0 -0 1 0 0'],
  ['maxlib/scale 0 9 100 255', 1, '3|5:1|3', '151.667|136.62'],
  ['maxlib/split 6 40', 2, '6|41|1:50|45', '6|o1: 41|45'],
  ['maxlib/speedlim 20', 1, '1|2|3', '1|3'],
  ['maxlib/limit 2 9 5', 1, '0|20|3:0|20', '1.6|11.2|9'],
  ['maxlib/minus 8 6 4', 1, 'bang|1:10|2:100|bang', '-2|-6|-102'],
  ['maxlib/average 3', 2, '3|6|9|12|12', '1|3|6|o1: 1|6|9'],
  ['maxlib/average 4', 1, 'weight|1|10|100|1000|10000', '0.5|5.33333|53.5|535|350.5'],
  ['osc/routeOSC /test /one/two', 3, '/test a 4|/one/two/three 1|/te?t|/one 1', 'a 4|o1: /three 1|bang|o2: /one 1'],
  ['osc/packOSC', 1, '/a 1 2.5 x', '47 97 0 0 44 105 102 115 0 0 0 0 0 0 0 1 64 32 0 0 120 0 0 0'],
  ['osc/unpackOSC', 2, '47 97 0 0 44 105 84 115 0 0 0 0 0 0 0 5 120 0 0 0', 'o1: 0|/a 5 1 x'],
])('[%s]', (box, outlets, script, expected) => expect(heard(box, outlets, script)).toBe(expected));

test('a nested OSC bundle comes back as its messages', () => {
  const { prints, warnings } = render(
    '[loadbang] -> ("[", /a 1, "[", sendtyped /b b 7 8, "]", "]") -> [packOSC] -> [unpackOSC] -> [print]',
  );
  expect([prints, warnings]).toEqual([['print: /a 1', 'print: /b 7 8'], []]);
});

test('[gauss] has its mean and its deviation', () => {
  const { prints } = render('[loadbang] -> (4000) -> [until] -> [maxlib/gauss 2 60] -> [print]');
  const drawn = prints.map((line) => Number(line.slice('print: '.length)));
  const mean = drawn.reduce((sum, x) => sum + x) / drawn.length;
  expect(mean).toBeCloseTo(60, 0);
  expect(Math.sqrt(drawn.reduce((sum, x) => sum + (x - mean) ** 2, 0) / drawn.length)).toBeCloseTo(2, 0.8);
});

test('[abl_link~] counts steps round the bar, and shares its tempo', () => {
  const text = `first = [abl_link~ 2 0 2 240] -> [print step]
    second = [abl_link~]
    second.tempo -> [print tempo]
    at 600ms: (connect 1, tempo 120) -> first`;
  const { prints, warnings } = render(text, { seconds: 1 });
  const steps = (...numbers) => numbers.map((step) => `step: ${step}`);
  expect(prints).toEqual(['step: 0', 'tempo: 240', ...steps(1, 2, 3, 0), 'tempo: 120', ...steps(1, 2)]);
  expect(warnings).toEqual([]);
});
