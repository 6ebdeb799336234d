import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from '../../../../parser/index.ts';
import { sizeOf } from '../../../../runtime/tools/drawing/metrics.ts';
import { render } from '../../../support/render.ts';
import { whiteNoise } from '../../../support/sounds.ts';
import { converted, IN_PD_TERMS } from './support.ts';

const SHIPPED = new URL('../../../../patches/', import.meta.url);
const shipped = readdirSync(SHIPPED)
  .filter((file) => file.endsWith('.patch'))
  .map((file) => [file, readFileSync(new URL(file, SHIPPED), 'utf8')]);
const pd = (...records) =>
  `#N canvas 0 0 400 300 12;\n${records.map((record) => `#X ${record};\n`).join('')}`.replaceAll('#X #', '#');

function heard(text, options) {
  const { channels, prints, warnings } = render(text, { seed: 5, input: [whiteNoise(4800)], ...options });
  return { audio: channels.map((channel) => Buffer.from(channel.buffer).toString('base64')), prints, warnings };
}

function expectSameBothWays(text, files, options) {
  const there = converted(text, files);
  const back = converted(there.text, there.files);
  const expected = heard(text, { files, ...options });
  expect(expected.prints.length > 0 || /[^A=]/.test(expected.audio.join(''))).toBe(true);
  expect(heard(there.text, { files: there.files, ...options })).toEqual(expected);
  // Back in the patch language, it needs no companion files.
  expect(heard(back.text, { files: text.startsWith('#N ') ? back.files : files, ...options })).toEqual(expected);
  return { there, back };
}

describe('the render stays the same, there and back', () => {
  test.each([...Object.entries(IN_PD_TERMS), ...shipped])('%s', (_, text) => {
    expectSameBothWays(text);
  });

  test('with --set', () => {
    expectSameBothWays(IN_PD_TERMS['definitions with params, inside and out'], {}, { set: { tuning: 2 } });
  });

  test('with an abstraction in a .patch file, which Pd gets as a .pd file', () => {
    const files = { '/patches/hiss.patch': 'param gain 1\nown = [pink~] -> [*~ $gain] -> [outlet~]' };
    const { there } = expectSameBothWays('[hiss @gain 0.5], [hiss] => [dac~]', files);
    expect(Object.keys(there.files)).toContain('/patches/test-patches/hiss.pd');
  });

  test('with noise in boxes and subpatches that need names', () => {
    const sub = (inner) => [
      '#N canvas 0 0 1 1 s 0',
      `obj 0 0 ${inner}`,
      'obj 0 50 outlet~',
      'connect 0 0 1 0',
      'restore 0 0 pd s',
    ];
    const cords = [0, 1, 2, 3].flatMap((box) => [`connect ${box} 0 4 ${box % 2}`, `connect ${box} 0 5 0`]);
    const { there } = expectSameBothWays(
      pd(
        ...sub('osc~ 9'),
        ...sub('tildeflow/pink~'),
        'obj 0 0 noise~',
        'obj 0 0 noise~',
        'obj 0 0 dac~',
        'obj 0 0 dac~ 3',
        ...cords,
      ),
    );
    expect(there.text).toMatch(/^__s2 = \[pd s\]/m);
  });

  test('with inlets that were created in another order than they are drawn', () => {
    const inner = ['obj 90 0 inlet', 'obj 10 0 inlet', 'obj 0 50 print made-first', 'obj 0 90 print made-second'];
    const text = pd(
      '#N canvas 0 0 1 1 s 0',
      ...inner,
      'connect 0 0 2 0',
      'connect 1 0 3 0',
      'restore 0 0 pd s',
      'obj 0 0 loadbang',
      'connect 1 0 0 0',
    );
    expect(heard(expectSameBothWays(text).there.text).prints).toEqual(['made-second: bang']);
  });

  test('with receivers, which Pd calls in reverse order of creation', () => {
    const boxes = [
      'obj 0 0 print b',
      'obj 0 0 r x',
      'obj 0 0 r x',
      'obj 0 0 print a',
      'obj 0 0 s x',
      'obj 0 0 loadbang',
    ];
    expectSameBothWays(pd(...boxes, 'connect 2 0 0 0', 'connect 1 0 3 0', 'connect 5 0 4 0'));
  });

  test('in a patch that connects its own boxes by number', () => {
    const inner = ['#N canvas 0 0 1 1 s 0', 'text 0 0 box zero', 'obj 0 0 print', 'obj 0 0 r go', 'restore 0 0 pd s'];
    expectSameBothWays(
      pd(...inner, 'obj 0 0 loadbang', 'msg 0 0 \\; pd-s connect 2 0 1 0 \\; go 5', 'connect 1 0 2 0'),
    );
  });
});

test('a .pd file becomes chains, with its comments beside them', () => {
  const text = pd(
    'obj 20 200 dac~',
    'obj 20 150 *~',
    'obj 20 20 osc~ 440',
    'text 110 20 the tone \\, at last',
    'obj 90 110 line~',
    'obj 20 60 lop~ 900',
    'msg 90 80 1 50',
    ...['2 0 5 0', '5 0 1 0', '6 0 4 0', '4 0 1 1', '1 0 0 0', '1 0 0 1'].map((ports) => `connect ${ports}`),
  );
  expect(converted(text).text).toBe(`pd (compatibility 0.56)

# the tone, at last
[osc~ 440] -> [lop~ 900] -> times
times = [*~] => [dac~]
(1 50) -> [line~] -> times.1
`);
});

test('names, params, cues, definitions and comments come back', () => {
  const text = `# A test.

patch hum {
  [osc~ $1] -> [outlet~]
}

param gain 0.5 0..1

# The low one.
low = [hum 50] -> [*~ $gain] => [dac~]
at 1.5s: (0) -> gain
`;
  const there = converted(text);
  expect(converted(there.text, there.files).text).toBe(text);
});

test('an unknown object keeps its cords', () => {
  const { text, warnings } = converted(pd('obj 0 0 osc~', 'obj 0 0 nowhere~ 1', 'connect 0 0 1 1'));
  expect(text).toBe('pd (compatibility 0.56)\n\n[osc~] -> [nowhere~ 1].1\n');
  expect(warnings).toEqual([expect.stringMatching(/unknown object "nowhere~"/)]);
});

test('whatever Pd will play differently gets a warning at its box', () => {
  const text = '[noises~] -> f\n[noisegen~]\nf = [hip~]\n[osc~] -> f.1\n(cutoff 3) -> f\n(a "")\npatch delay {}';
  expect(converted(text).warnings.sort()).toEqual([
    '1: Pd has no [noises~]',
    '2: Pd has no [noisegen~]',
    '3: in Pd, [hip~] has no message "cutoff"',
    '3: in Pd, inlet 1 (cutoff) of [hip~] takes no signal',
    '6: Pd cannot save the empty symbol "", so it is left out',
    '7: [delay] becomes [delay-2]',
  ]);
});

test.each([...shipped, ['a chain too long for the layout library', `[f]${' -> [+ 1]'.repeat(300)}`]])(
  'no two boxes overlap in Pd: %s',
  (_, text) => {
    // With its notes disguised, the file reads as Pd reads it.
    const { boxes } = parse(converted(text).text.replaceAll('tf:', 'TF:'), 'test.pd').tree;
    const areas = boxes.map((box) => ({ ...box, ...sizeOf(box) }));
    const overlap = (a, b) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(areas.filter((a) => areas.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  },
);
