import { describe, expect, test } from 'vitest';
import { formatDiagnostic } from '../../parser/diagnostic.ts';
import { parse } from '../../parser/index.ts';
import { COMMA, SEMI } from '../../parser/tree.ts';
import { cordsOf, dollar, param, problemsOf, treeOf } from './support.ts';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

describe('boxes', () => {
  test.each([
    ['[lop~ 400]', ['lop~', 400]],
    ['[]', []],
    ['[->]', ['->']],
    ['[>]', ['>']],
    ['[-~]', ['-~']],
    ['[<<]', ['<<']],
    ['(#ff0000)', ['#ff0000']],
    ['[f +1 1e 0x10 .5 5. -1e-3]', ['f', '+1', '1e', '0x10', 0.5, 5, -0.001]],
    ['[fexpr~ $x1[-1] + $y]', ['fexpr~', '$x1[-1]', '+', '$y']],
    ['[expr min(0,5)]', ['expr', 'min(0', COMMA, '5)']],
    ['(1 50, 0 $1; to $0-x)', [1, 50, COMMA, 0, dollar('$1'), SEMI, 'to', dollar('$0-x')]],
    ['(a (b) ] c)', ['a', '(b)', ']', 'c']],
    ['("two words" two\\ words "5" "" ")" 5")', ['two words', 'two words', '5', '', ')', '5"']],
    ['(\\; \\, \\$1 \\) @x)', [';', ',', '$1', ')', '@x']],
    ['[pack 1\n  2]', ['pack', 1, 2]],
  ])('%s', (text, words) => {
    expect(treeOf(text).boxes.map((box) => box.words)).toEqual([words]);
  });

  test('attributes follow the arguments, and know where they stand', () => {
    expect(treeOf('[noises~ 1 \\@x\n @seed 7 @pair a b]').boxes[0]).toMatchObject({
      words: ['noises~', 1, '@x'],
      attributes: [
        { name: 'seed', values: [7], at: { line: 2, column: 2 } },
        { name: 'pair', values: ['a', 'b'] },
      ],
    });
  });

  test('a formula is split around its params, and keeps its variables', () => {
    const { boxes } = treeOf('param gain 1\nparam x 2\n[fexpr~ $x[-1]*$gain-$x+$f2]');
    expect(boxes[2].words).toEqual(['fexpr~', '$x[-1]*', param('gain'), '-', param('x'), '+$f2']);
  });
});

describe('cords', () => {
  test.each([
    ['[a].1 -> [b].2 -> [c].amp', ['0.1 -> 1.2', '1 -> 2.amp']],
    ['[a], [b] => [c], [d]', ['0 => 2', '0 => 3', '1 => 2', '1 => 3']],
    ['[a] ->\n\n[b],\n# why\n[c]\n  -> [d]', ['0 -> 1', '0 -> 2', '1 -> 3', '2 -> 3']],
    ['[a] -> n.1 -> [d]\nn = [b] -> [c]', ['0 -> 2.1', '3 -> 1', '2 -> 3']],
    ['n = [a].1 -> [b].2\n[c] -> n -> [d]', ['0.1 -> 1.2', '2 -> 0', '1 -> 3']],
    ['both = l, r\nl = m\nm = [a]\nr = [b]\n[c] -> both.1', ['2 -> 0.1', '2 -> 1.1']],
    ['f = [lop~]\ncutoff = f.1\n[a] -> cutoff', ['1 -> 0.1']],
    ['n = [f] -> [+ 1] -> n.1\nn -> [print]', ['0 -> 1', '1 -> 0.1', '0 -> 2']],
    ['my-osc = [a]\nmy-osc->[b]', ['0 -> 1']],
    ['at = [a]\nparam = [b]\npatch = [c]\nat -> param -> patch', ['0 -> 1', '1 -> 2']],
    ['constructor = [a]\n__proto__ = [b]\nconstructor -> __proto__', ['0 -> 1']],
    ['at 1s: [a].1 -> [b]', ['0 -> 1', '1.1 -> 2']],
    ['at 1s: [a].1, [b]', ['0 -> 1.1', '0 -> 2']],
  ])('%j', (text, cords) => {
    expect(cordsOf(treeOf(text))).toEqual(cords);
  });

  test('a box belongs to the chain that it is written in, named up to a double underscore', () => {
    const { boxes } = treeOf('a = [x] -> [y]\n[z] -> a\na__2 = [x]\n__b = [x]');
    expect(boxes.map(({ chain }) => chain)).toEqual(['a', 'a', undefined, 'a', undefined]);
  });

  test('long chains and deep names need no deep stack', () => {
    expect(treeOf(`[a]${' -> [b]'.repeat(20_000)}`).cords).toHaveLength(20_000);
    expect(cordsOf(treeOf(`[a] -> n0\n${lines(20_000, (i) => `n${i} = n${i + 1}`)}\nn20000 = [b]`))).toEqual([
      '0 -> 1',
    ]);
  });

  test('names that double at each step stay small', () => {
    expect(treeOf(`n0 = [a]\n${lines(60, (i) => `n${i + 1} = n${i}, n${i}`)}\nn60 -> [b]`).cords).toHaveLength(1);
  });
});

describe('statements', () => {
  test.each([
    ['param a 900 10..5000', { initial: 900, range: [10, 5000] }],
    ['param a -.5 -1 .. 0.5 # note', { initial: -0.5, range: [-1, 0.5] }],
    ['param a 1 [0..1]', { initial: 1, range: [0, 1] }],
    ['param a sounds/a.wav', { initial: 'sounds/a.wav' }],
    ['param a "b c"', { initial: 'b c' }],
    ['at 250ms: [a]', { milliseconds: 250 }],
    ['at 1.1s: [a]', { milliseconds: 1100 }],
    ['at 1.5m: [a]', { milliseconds: 90_000 }],
    ['at 0: [a]', { milliseconds: 0 }],
    ['[inlet @order 3]', { x: 3, attributes: [] }],
    ['[floatatom 5 0 0]', { kind: 'floatatom', words: [5, 0, 0] }],
    ['pd (array t 2 float 1)\nsaved (0 1 2)', { kind: 'array', words: ['t', 2, 'float', 1], saved: [[0, 1, 2]] }],
    ['n = [pd x] { [inlet] }', { kind: 'subpatch', chain: 'n', body: { boxes: [{ words: ['inlet'] }] } }],
  ])('%j', (text, box) => {
    expect(treeOf(text).boxes[0]).toMatchObject(box);
  });

  test('a definition sees the params around it, wherever they are written', () => {
    const { definitions } = treeOf('patch voice~\n{\n [osc~ $pitch]\n patch inner { param a 1 }\n}\nparam pitch 1');
    expect(definitions.get('voice~').boxes[0].words).toEqual(['osc~', param('pitch')]);
    expect([...definitions.get('voice~').definitions.keys()]).toEqual(['inner']);
  });
});

describe('errors', () => {
  test.each([
    ['[osc~ 440 -> [dac~]', /^1:1 the box .* is never closed/],
    ['(1 2', /^1:1 the box .* is never closed \| End it with "\)"/],
    ['[a] ->', /^1:7 a box or a name must follow "->"/],
    ['-> [a]', /^1:1 a statement cannot start with "->"/],
    ['[a] [b]', /^1:5 nothing joins "\[a\]" to "\[b\]"/],
    ['[a] - [b]', /^1:5 .*A cord is written "->"/],
    ['[a] -> 5', /^1:8 "5" cannot stand outside a box \| A message is written \(5\)/],
    ['[a];', /^1:4 .*needs no ";"/],
    ['// note', /^1:1 .*A comment starts with "#"/],
    ['osc~ 440', /has arguments but no brackets/],
    ['parm a 1', /Did you mean "param"/],
    ['param a', /a param is a name, a default/],
    ['param a 5 0..1', /^1:9 .*outside its range/],
    ['param a 5 9..1', /^1:11 this range runs backwards/],
    ['param a 0,5', /^1:9 "0,5" has a comma in a number/],
    ['at 2: [a]', /^1:4 "2" is not a time/],
    ['at 2s [a]', /"at" takes a time, a colon/],
    ['patch a {\n[b]', /^1:9 this "{" is never closed/],
    ['}', /closes nothing/],
    ['(a "b)', /^1:4 this quote is never closed/],
    ['bed = [a]\nbad -> bed', /^2:1 nothing is named "bad" \| Did you mean "bed"/],
    ['a = [x]\npatch p { a }', /nothing is named "a" inside these braces/],
    ['a = [x]\na = [y]', /^2:1 "a" is defined twice \| .*line 1/],
    ['param a 1\na = [y]', /^2:1 "a" is defined twice/],
    ['patch a {}\npatch a {}', /^2:7 the patch "a" is defined twice/],
    ['a = b\nb = a\na -> [x]', /is defined in terms of itself/],
    ['param gain 1\n[*~ $gian]', /^2:5 there is no param called "gian" \| Did you mean "gain"/],
    ['param gain 1\n[*~ -$gain]', /^2:6 \$gain must be a word of its own/],
    ['[*~ 0,5]', /^1:6 "0,5" has a comma in a number \| Write 0.5\.$/],
    ['(0,5)', /read as two messages/],
    ['a = [x]\na -> a\na -> a', /^3:6 these two are already connected/],
    [`("${'a'.repeat(1e7)}")`, /too long to read/],
    ['saved (1)', /must follow the array or object/],
    ['[osc~] { }', /cannot have a body/],
    [`${'patch a {'.repeat(5000)}${'}'.repeat(5000)}`, /nested more than 100 deep/],
    [`a = ${'[x],'.repeat(1100)}[x]\na -> a`, /more than 1000000 cords/],
  ])('case %#', (text, message) => {
    expect(problemsOf(text)).toEqual([expect.stringMatching(message)]);
  });

  test('one run finds them all, and a broken line causes no further ones', () => {
    const text = 'a = [osc~ 1\nb = [x] ->\nc = [y] [z]\nparam p\na, b, c, p -> [ok $p] -> nowhere';
    expect(problemsOf(text).map((problem) => problem.split(' ')[0])).toEqual(['1:5', '2:11', '3:9', '4:8', '5:26']);
    expect(parse(text, 'a.patch').tree.boxes.map(({ words }) => words?.[0])).toEqual(['x', 'y', 'z', undefined, 'ok']);
  });

  test('a huge misspelt name is not compared with the others', () => {
    const name = 'a'.repeat(5000);
    expect(problemsOf(`${name}1 = [a]\n${name}2`)).toEqual([expect.stringMatching(/nothing is named .* Define it/)]);
  });

  test('each shows its line and a caret', () => {
    expect(formatDiagnostic(parse('\n[a] -> b', 'x.patch').diagnostics[0])).toMatch(
      /^x\.patch:2:8: error: .*\n {2}\[a\] -> b\n {9}\^\n/,
    );
  });

  test('a file of nothing but mistakes gets a list of bounded length', () => {
    const problems = problemsOf('[\n'.repeat(50_000));
    expect(problems).toHaveLength(201);
    expect(problems.at(-1)).toMatch(/too many errors/);
  });
});
