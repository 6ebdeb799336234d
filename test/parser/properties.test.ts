import fc from 'fast-check';
import nearley from 'nearley';
import { describe, expect, test } from 'vitest';
import { decodeText, encodeText } from '../../parser/encoding.ts';
import patchRules from '../../parser/generated/patch.js';
import pdRules from '../../parser/generated/pd.js';
import { parse } from '../../parser/index.ts';
import { printPatch } from '../../parser/patch/print.ts';
import { printPd } from '../../parser/pd/print.ts';
import { parsesOf } from '../../parser/shapes.ts';
import { COMMA, SEMI } from '../../parser/tree.ts';
import { propertyRuns } from '../support/properties.ts';
import { dollar, meaningOf, param, treeOf } from './support.ts';

const settings = propertyRuns(250);
const at = { file: 'test', line: 1, column: 1 };

const textOf = (pieces, options) => fc.string({ unit: fc.constantFrom(...pieces), ...options });
const TRICKY = [...'ab1f0.-e@$\\"“”,;[](){}# \t\n−–é😀=>~', 'gain', 'pd', 'floatatom'];
const symbol = textOf(TRICKY, { minLength: 1, maxLength: 4 });
const number = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double({ noNaN: true }));
const withDollar = fc.tuple(fc.oneof(fc.constant(''), symbol), fc.nat(12), fc.oneof(fc.constant(''), symbol));
const pdWord = fc.oneof(
  number,
  symbol,
  fc.constantFrom(COMMA, SEMI),
  withDollar.map(([before, index, after]) => dollar(`${before}$${index}${after}`)),
);
const listOf = (item, maxLength = 4) => fc.array(item, { maxLength });
const kindOf = (...kinds) => fc.constantFrom(...kinds);

function treesOf(box, cord, rest) {
  return fc.tuple(listOf(box, 9), listOf(cord, 12), rest).map(([boxes, cords, more]) => {
    const hasPorts = ({ kind }) => !['comment', 'array', 'scalar'].includes(kind);
    const sinks = [...boxes.keys()].filter((i) => hasPorts(boxes[i]) && boxes[i].kind !== 'cue');
    const placed = (sinks.length > 0 ? cords : []).map(({ arrow, from, to }) => ({
      arrow,
      from: { box: sinks[from.box % sinks.length], port: from.port, at },
      to: { box: sinks[to.box % sinks.length], port: to.port, at },
    }));
    const cued = boxes.flatMap(({ kind }, box) =>
      kind === 'cue' ? { arrow: '->', from: { box, at }, to: { box: sinks.find((i) => i > box) ?? sinks[0], at } } : [],
    );
    const key = ({ from, to }) => `${from.box} ${from.port || 0} ${to.box} ${to.port || 0}`;
    const distinct = [...new Map([...placed, ...cued].map((cord) => [key(cord), cord])).values()];
    if (sinks.length === 0) return { at, boxes: boxes.filter(({ kind }) => kind !== 'cue'), cords: [], ...more };
    return { at, boxes, cords: distinct, ...more };
  });
}

const cordOf = (arrow, port) => {
  const end = fc.record({ box: fc.nat(8), port });
  return fc.record({ arrow, from: end, to: end });
};

function pdTrees(depth) {
  const place = { x: fc.integer({ min: -50, max: 900 }), y: fc.nat(900) };
  const words = listOf(pdWord);
  const saved = fc.option(fc.array(words, { minLength: 1, maxLength: 2 }), { nil: undefined });
  const box = fc.oneof(
    fc.record({ kind: kindOf('object'), words, attributes: fc.constant([]), saved, ...place }),
    fc.record({ kind: kindOf('message', 'comment', 'floatatom', 'symbolatom', 'listbox'), words, ...place }),
    fc.record({ kind: kindOf('array'), words: fc.tuple(symbol, fc.nat(9)), saved }),
    ...(depth > 0 ? [fc.record({ kind: kindOf('subpatch'), words, body: pdTrees(depth - 1), ...place })] : []),
  );
  const directives = listOf(
    words.map((rest) => ['declare', ...rest]),
    1,
  );
  return treesOf(box, cordOf(kindOf('->'), fc.nat(2)), fc.record({ directives, definitions: fc.constant(new Map()) }));
}

function patchTrees(depth) {
  const word = fc.oneof({ arbitrary: pdWord, weight: 6 }, { arbitrary: fc.constant(param('gain')), weight: 1 });
  const words = listOf(word);
  const chain = fc.constantFrom(undefined, undefined, undefined, 'a', 'b', 'gain', 'at', 'saved');
  const object = fc.record({
    kind: kindOf('object'),
    words: fc.oneof(
      words,
      words.map((rest) => ['expr', ...rest]),
    ),
    attributes: listOf(fc.record({ name: kindOf('seed', 'é'), values: words }), 1),
    chain,
  });
  const box = fc.oneof(
    { arbitrary: object.map((box) => (box.words.length > 0 ? box : { ...box, attributes: [] })), weight: 5 },
    fc.record({ kind: kindOf('message', 'floatatom'), words, chain }),
    fc.record({ kind: kindOf('comment', 'scalar'), words }),
    fc.record({ kind: kindOf('array'), words, saved: fc.array(words, { minLength: 1, maxLength: 2 }) }),
    fc.record({ kind: kindOf('cue'), milliseconds: fc.nat(1e7).map((n) => n / 4) }),
    ...(depth > 0
      ? [
          fc.record({
            kind: kindOf('subpatch'),
            words: words.map((rest) => ['pd', ...rest]),
            body: patchTrees(depth - 1),
            chain,
          }),
        ]
      : []),
  );
  const port = fc.constantFrom(undefined, undefined, undefined, 0, 1, 'amp');
  const definitions = depth > 0 ? listOf(fc.tuple(kindOf('voice', 'hit~'), patchTrees(depth - 1)), 1) : fc.constant([]);
  const rest = fc.record({ directives: fc.constant([]), definitions: definitions.map((all) => new Map(all)) });
  return treesOf(box, cordOf(kindOf('->', '->', '=>'), port), rest);
}

const gain = fc.oneof(
  fc.record({ initial: fc.oneof(number, textOf(TRICKY.filter((piece) => piece !== '\n'))) }),
  fc.array(fc.double({ noNaN: true }), { minLength: 3, maxLength: 3 }).map((values) => {
    const [min, initial, max] = values.sort((a, b) => a - b || 0);
    return { initial, range: [min, max] };
  }),
);

describe('print, then parse, is the identity', () => {
  test('for .pd', () => {
    function holds(tree) {
      expect(meaningOf(treeOf(printPd(tree), 'test.pd'))).toEqual(meaningOf(tree));
    }
    fc.assert(fc.property(pdTrees(1), holds), settings);
  });

  test('for .patch', () => {
    function holds(body, values) {
      const tree = { ...body, boxes: [...body.boxes, { kind: 'param', name: 'gain', ...values }] };
      expect(meaningOf(treeOf(printPatch(tree)))).toEqual(meaningOf(tree));
    }
    fc.assert(fc.property(patchTrees(1), gain, holds), settings);
  });

  test.each(['[floatatom,]', '[expr @seed "\\\\−$0a"]'])('for %s, which once failed', (text) => {
    expect(printPatch(treeOf(text))).toBe(`${text}\n`);
    expect(treeOf(text).boxes[0].kind).toBe(/\w+atom/.exec(text)?.[0] ?? 'object');
  });

  test('for text and bytes', () => {
    const texts = fc.string({ unit: 'binary' }).filter((text) => !/^\ufeff|\0/.test(text));
    function holds(text) {
      expect(encodeText(text)).toEqual(new TextEncoder().encode(text));
      expect(decodeText(encodeText(text))).toBe(text);
    }
    fc.assert(fc.property(texts, holds), settings);
  });
});

describe('anything gives a tree and diagnostics', () => {
  const PATCH = [
    ...TRICKY,
    ' -> ',
    ' => ',
    ' = ',
    'param ',
    'at ',
    '2s:',
    'patch ',
    'saved ',
    '[x]',
    '(x)',
    '..',
    '\n',
  ];
  const RECORDS = [
    '#N canvas ',
    '#N struct ',
    '#A ',
    ...'obj msg text connect restore array pop f'.split(' ').map((name) => `#X ${name} `),
  ];
  const PD = [
    ...RECORDS,
    ';\n',
    ';\n',
    '0 ',
    '0 0 ',
    '1 ',
    ', f 3',
    '\\',
    '\u00a0',
    'tf: ',
    'name ',
    'text ',
    'param ',
    '$a ',
  ];

  function survives(source, file) {
    const { tree, diagnostics, text } = parse(source, file);
    for (const { from, to } of tree.cords) expect([tree.boxes[from.box], tree.boxes[to.box]]).not.toContain(undefined);
    for (const { at, message } of diagnostics) {
      expect(at.column).toBeLessThanOrEqual(text.split('\n')[at.line - 1].length + 1);
      expect(message).not.toMatch(/undefined|\n/);
    }
  }

  test.each([
    ['bytes as .patch', fc.uint8Array(), 'test.patch'],
    ['bytes as .pd', fc.uint8Array(), 'test.pd'],
    ['pieces of .patch', textOf(PATCH, { maxLength: 40, size: 'max' }), 'test.patch'],
    ['pieces of .pd', textOf(PD, { maxLength: 40, size: 'max' }).map((text) => `#N canvas 0;\n${text}`), 'test.pd'],
  ])('%s', (_, sources, file) => {
    fc.assert(
      fc.property(sources, (source) => survives(source, file)),
      propertyRuns(1000),
    );
  });
});

test.each([
  ['.patch', patchRules, 5],
  ['.pd', pdRules, 4],
])('the %s grammar has one parse for every short row of tokens', (_, rules, longest) => {
  const grammar = nearley.Grammar.fromCompiled(rules);
  const types = [
    ...new Set(rules.ParserRules.flatMap(({ symbols }) => symbols.flatMap(({ type }) => type ?? []))),
  ].filter((type) => type !== 'end');
  const counts = new Set();
  function extend(row) {
    const parses = parsesOf(grammar, row);
    if (typeof parses === 'number') return;
    counts.add(parses.length);
    if (row.length < longest) for (const type of types) extend([...row, type]);
  }
  for (const type of types) extend([type]);
  expect([...counts].sort()).toEqual([0, 1]);
});
