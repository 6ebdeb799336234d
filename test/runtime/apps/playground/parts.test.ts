import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { describe as describeObjects } from '../../../../runtime/tools/reference/reference.ts';
import { outlineOf } from '../../../../runtime/tools/editing/outline.ts';
import { referenceOf, suggestionsAt } from '../../../../runtime/tools/editing/suggestions.ts';
import { projectAmong } from '../../../../runtime/apps/playground/page/opening.ts';
import phrase from '../../../../runtime/apps/playground/page/phrase.patch?raw';
import { taperOf } from '../../../../runtime/apps/playground/page/taper.ts';
import { inspect, renderWav } from '../../../../runtime/apps/playground/tasks.ts';
import { decode } from '../../../support/command.ts';
import { render } from '../../../support/render.ts';
import { propertyRuns } from '../../../support/properties.ts';

const project = (text, files = {}) => ({ file: 'a.patch', text, files });
const bytes = (text) => new TextEncoder().encode(text);

describe('the outline', () => {
  const kinds = (text) => outlineOf(text).spans.map(({ kind, text }) => `${kind} ${text}`);

  test('tells the parts of a chain apart', () => {
    expect(kinds('a = (amp $1) -> [noises~ pink @seed 7].amp # [no')).toEqual([
      ...['name a', 'equals =', 'bracket (', 'message amp', 'dollar $1', 'bracket )', 'arrow ->', 'bracket ['],
      ...['class noises~', 'symbol pink', 'attribute @seed', 'number 7', 'bracket ]', 'port .amp', 'comment # [no'],
    ]);
  });

  test('finds the objects of a .pd file', () => {
    const spans = kinds('#N canvas 0 0 9 9 12;\n#X obj 1 2 osc~ 440;\n#X text 1 2 a \\; lop~;');
    expect(spans.filter((span) => /^(class|number)/.test(span))).toEqual(['class osc~', 'number 440']);
  });

  test('keeps its spans in order and in their places, whatever is typed', () => {
    const piece = fc.constantFrom(
      ...'[ ] ( ) { } \\ " # $ @ . , ; -> = a 1 é 😀'.split(' '),
      ' ',
      '\n',
      'param ',
      'at ',
    );
    const holds = (start, pieces) => {
      const text = start + pieces.join('');
      let end = 0;
      for (const span of outlineOf(text).spans) {
        expect([text.slice(span.from, span.to), span.from >= end]).toEqual([span.text, true]);
        end = span.to;
      }
    };
    const starts = fc.constantFrom('', '#N canvas 0;\n#X obj 1 1 ');
    fc.assert(fc.property(starts, fc.array(piece, { maxLength: 30, size: 'max' }), holds), propertyRuns(500));
  });
});

describe('completion', () => {
  const reference = referenceOf(describeObjects(catalogue));
  const above = 'param gain 1\npatch voice {\n}\nbed = [noises~ pink] -> [lop~]\n';

  /** The line with each suggestion put in at the `|`. */
  function completed(line) {
    const [text, at] = [above + line.replace('|', ''), above.length + line.indexOf('|')];
    const { from, options = [] } = suggestionsAt(outlineOf(text), at, reference) ?? {};
    return options.map(({ label }) => text.slice(above.length, from) + label + text.slice(at));
  }

  test.each([
    ['[|]', '[osc~]'],
    ['[lo|', '[lop~'],
    ['[vo|]', '[voice]'],
    ['[lop~ @|]', '[lop~ @cutoff]'],
    ['[noises~ br|]', '[noises~ brown]'],
    ['[expr $f1*$g|]', '[expr $f1*$gain]'],
    ['gain -> b|', 'gain -> bed'],
    ['gain -> bed.|', 'gain -> bed.amp'],
    ['gain -> [lop~].c|', 'gain -> [lop~].cutoff'],
  ])('%s offers %s', (line, expected) => {
    expect(completed(line)).toContain(expected);
  });

  test.each(['# [lo|', '[osc~ 44|]', '(sto|)', 'gain -> bed|', '[constructor @|]'])('%s offers nothing', (line) => {
    expect(completed(line)).toEqual([]);
  });
});

describe('a slider', () => {
  const valuesOf = (param) => [0, 0.25, 0.5, 1].map(taperOf(param).valueAt);

  test('spreads a wide range by octaves, and others evenly', () => {
    expect(valuesOf({ initial: 100, range: [10, 100_000] })).toEqual([10, 100, 1000, 100_000]);
    expect(valuesOf({ initial: 0, range: [-60, 6] })).toEqual([-60, -43.5, -27, 6]);
    expect(valuesOf({ initial: -4 })).toEqual([-8, -6, -4, 0]);
    expect(valuesOf({ initial: 0 })).toEqual([0, 0.25, 0.5, 1]);
  });

  test('stays in its range, and finds its way back', () => {
    const bound = fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 997);
    const holds = (a, b, step) => {
      const range = [Math.min(a, b), Math.max(a, b)];
      const taper = taperOf({ initial: a, range });
      const value = taper.valueAt(step / 200);
      expect(value >= range[0] && value <= range[1]).toBe(true);
      if (a !== b) expect(Math.abs(taper.positionOf(value) - step / 200)).toBeLessThan(0.006);
    };
    fc.assert(fc.property(bound, bound, fc.nat(200), holds), { ...propertyRuns(100), examples: [[1, 1, 100]] });
  });
});

test('of several dropped patches, the one that uses the others opens', () => {
  const files = {
    'voice.pd': bytes('#N canvas 0 0 9 9 12;'),
    'song.patch': bytes('[clone voice 4]'),
    'a.wav': bytes(''),
  };
  expect(projectAmong(files, project(''))).toMatchObject({ file: 'song.patch', text: '[clone voice 4]' });
  expect(projectAmong({ 'a.wav': bytes('') }, project(''))).toBeUndefined();
  expect(projectAmong({ 'voice.pd': files['voice.pd'] }, project('[voice]'))).toBeUndefined();
});

test('an inspection gives the params of a good patch, and the faults of a bad one', () => {
  const good = inspect(
    project('param hz 2 1..9 # The pitch\n[r go] -> [own]\n[adc~ 2]', { 'own.patch': bytes('[inlet]') }),
  );
  expect(good.loaded).toMatchObject({
    params: [{ name: 'hz', initial: 2, range: [1, 9], help: 'The pitch' }],
    receivers: ['go'],
    inputChannels: 2,
  });
  expect(inspect(project('\n [own]'))).toMatchObject({
    diagnostics: [{ severity: 'error', at: { line: 2, column: 2 } }],
  });
});

test('a WAV loops its input, takes the sliders, and ends when the patch quits', async () => {
  const text = 'param gain 1\n[adc~ 1] -> [*~ $gain] -> [dac~ 1]\nat 1.5s: (; pd quit)';
  const input = [Float32Array.from({ length: 7 }, (_, i) => i / 8)];
  const { wav } = await renderWav({ project: project(text), seconds: 10, set: { gain: 0.5 }, input }, () => {});
  const { frames, samples } = decode(wav);
  expect(frames / 48_000).toBeCloseTo(1.5, 2);
  expect(samples[48_003]).toBe((48_003 % 7) / 16);
});

test('the bells sound in both channels, within full scale', () => {
  const { channels, warnings } = render(phrase, { seconds: 4 });
  const peaks = channels.map((samples) => samples.reduce((most, sample) => Math.max(most, sample)));
  expect([warnings, peaks.map((peak) => peak > 0.2 && peak < 0.5)]).toEqual([[], [true, true]]);
});
