import fc from 'fast-check';
import { expect, test } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { drawPatch, svgText } from '../../../../runtime/tools/drawing/index.ts';
import { propertyRuns } from '../../../support/properties.ts';

const draw = (content, file = 'test.patch') => drawPatch({ file, content }, { catalogue });

function find(element, className) {
  if (typeof element === 'string') return [];
  const own = element.attributes.class?.split(' ').includes(className) ? [element] : [];
  return [...own, ...element.children.flatMap((child) => find(child, className))];
}

const textOf = (element) => (typeof element === 'string' ? element : element.children.map(textOf).join(''));
const cornerOf = (box) => box.attributes.transform.match(/[\d.-]+/g).map(Number);

test('signal cords are thick, and cords run downwards', () => {
  const svg = draw('(440) -> [osc~] => [dac~]');
  expect(find(svg, 'cord').map(({ attributes }) => attributes['stroke-width'])).toEqual(['1', '2.5', '2.5']);
  const levels = find(svg, 'box').map((box) => cornerOf(box)[1]);
  expect(levels[0] < levels[1] && levels[1] < levels[2]).toBe(true);
});

test('what feeds the left inlet stands on the left', () => {
  const [sum, right, left] = find(draw('sum = [+]\n(2) -> sum.1\n(1) -> sum'), 'box');
  expect([sum, right, left].map(textOf)).toEqual(['+sum', '2', '1']);
  expect(cornerOf(left)[0]).toBeLessThan(cornerOf(right)[0]);
});

test('a cord goes round the boxes in its way', () => {
  const paths = find(draw('n = [f] -> [+ 1] -> [mod 4] -> n.1'), 'cord').map(({ attributes }) => attributes.d);
  expect(paths.map((path) => path.includes('C'))).toEqual([false, false, true]);
});

test('any wiring, with loops and crossed ports, gives every box a place of its own', () => {
  const cord = fc.tuple(fc.nat(11), fc.nat(2), fc.nat(11), fc.nat(2));
  function holds(cords) {
    const boxes = Array.from({ length: 12 }, (_, i) => `b${i} = [expr $f1; $f2; $f3]`);
    const lines = cords.map(([from, outlet, to, inlet]) => `b${from}.${outlet} -> b${to}.${inlet}`);
    const svg = draw([...boxes, ...lines].join('\n'));
    expect(new Set(find(svg, 'box').map((box) => cornerOf(box).join())).size).toBe(12);
    expect(svgText(svg)).not.toMatch(/NaN|Infinity|undefined/);
  }
  fc.assert(fc.property(fc.array(cord, { maxLength: 30, size: 'max' }), holds), propertyRuns(15));
});

test('subpatches and definitions are groups, used or not', () => {
  const groups = find(draw('patch unused { [inlet~] -> [outlet~] }\n[pd outer] { [pd inner] { [f] } }'), 'group');
  expect(groups.map((group) => textOf(find(group, 'title')[0]))).toEqual(['patch unused', 'pd outer', 'pd inner']);
  expect(find(groups[0], 'cord')[0].attributes.class).toBe('cord signal');
});

test('a .pd file keeps its layout, and an unknown box its cords', () => {
  const svg = draw('#N canvas 0 0 1 1 12;\n#X obj 100 50 what~;\n#X obj 130 250 dac~;\n#X connect 0 1 1 0;', 'a.pd');
  expect(find(svg, 'box').map(cornerOf)).toEqual([
    [20, 20],
    [50, 220],
  ]);
  expect(find(find(svg, 'broken')[0], 'port')).toHaveLength(2);
  expect(find(svg, 'cord')).toHaveLength(1);
});

test("a patch's text never becomes markup", () => {
  const attack = `</text><script>'&\x01`;
  const svg = svgText(draw(`[${attack}]\n(${attack}\\")\n[pd ${attack}] { [f] }`, '<script>.patch'));
  expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(new Set(['svg', 'title', 'rect', 'g', 'path', 'text']));
  expect(svg).toContain('&#60;/text&#62;&#60;script&#62;&#39;&#38;\ufffd');
});

test.each(['', '[hsl 1e30 -5]\n[hradio 0 0 0 1e9]\n[floatatom 1e9]', `[f]${' -> [+ 1]'.repeat(1000)}`])(
  'odd patch %# has a finite picture',
  (text) => {
    expect(svgText(draw(text))).not.toMatch(/NaN|Infinity|undefined/);
  },
);
