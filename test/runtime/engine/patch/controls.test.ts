import { describe, expect, it } from 'vitest';
import { parseScore, timedAssignment } from '../../../../runtime/apps/cli/score-flags.ts';
import { asControl, defineControl } from '../../../../runtime/authoring/index.ts';
import { visibleControls } from '../../../../runtime/tools/inspect/controls.ts';
import { likelyControls } from '../../../../runtime/tools/inspect/likely-controls.ts';
import { errorsOf, load, render } from '../../../support/render.ts';

const pd = (...records) => ['#N canvas 0 0 600 600 12', ...records, ''].join(';\n');
const LOOKS = '17 7 0 10 #fcfcfc #000000 #000000';
const toggle = (names = 'empty empty empty', at = '10 10') => `#X obj ${at} tgl 15 0 ${names} ${LOOKS} 0 127`;
const slider = (label) => `#X obj 10 50 hsl 128 15 0 2 0 0 empty empty ${label} ${LOOKS} 0 1`;
const idsOf = (text, options) => visibleControls(load(text, options).engine.controls()).map(({ id }) => id);

const PANEL = pd(
  toggle('out out run'),
  slider('volume'),
  `#X obj 10 90 bng 15 250 50 0 empty empty empty ${LOOKS}`,
  `#X obj 10 130 hradio 15 1 0 4 empty empty empty ${LOOKS} 0`,
  '#X floatatom 10 170 5 1 10 0 - - -',
  '#X msg 10 210 freq \\$1 \\, go',
  '#X obj 10 250 print',
  '#X text 60 170 harmonics',
  ...[0, 1, 2, 3, 4, 5].map((box) => `#X connect ${box} 0 6 0`),
);

describe('the list of controls', () => {
  it('gives ids, labels and ranges', () => {
    expect(visibleControls(load(PANEL).engine.controls())).toMatchObject([
      { id: 'toggle-0', kind: 'toggle', label: 'run', min: 0, max: 127, value: 0, line: 2 },
      { id: 'slider-1', kind: 'slider', label: 'volume', min: 0, max: 2 },
      { id: 'bang-2', label: '', feeds: '[print]' },
      { id: 'radio-3', min: 0, max: 3 },
      { id: 'number-4', label: 'harmonics', min: 1, max: 10 },
      { id: 'message-5', label: 'freq $1, go' },
    ]);
  });

  const inside = (isOpen, ...coords) =>
    pd(
      `#N canvas 0 0 400 300 sub ${isOpen}`,
      toggle(),
      toggle(undefined, '300 10'),
      '#X msg 10 30 1',
      ...coords,
      '#X restore 0 0 pd sub',
    );

  it('has what a person would see', () => {
    expect(idsOf(inside(0))).toEqual([]);
    expect(idsOf(inside(1))).toEqual(['toggle-0.0', 'toggle-0.1', 'message-0.2']);
    expect(idsOf(inside(0, '#X coords 0 -1 1 1 100 60 1 0 0'))).toEqual(['toggle-0.0']);
  });

  it('reaches a control that is not seen', () => {
    const { engine } = load(inside(0), { set: { 'toggle-0.1': 1 } });
    expect(engine.controls().map(({ value }) => value)).toEqual([[0], [127], undefined]);
  });

  it('gives way to a receiver of the same name', () => {
    expect(idsOf(pd(toggle(), '#X obj 0 0 r toggle-0'))).toEqual(['toggle-0_']);
  });

  it('has any object that says it is one', () => {
    const knob = defineControl({
      name: 'dial',
      inlets: {},
      outlets: {},
      create: (box) => asControl({}, () => ({ kind: 'knob', work: (values) => box.print(values.join()) })),
    });
    expect(load('[dial]', { objects: [knob], set: { 'knob-0': [1, 2] } }).prints).toEqual(['1,2']);
  });
});

describe('a hand', () => {
  it.each([
    ['toggle-0', 1, ['127']],
    ['toggle-0', 'bang', ['127']],
    ['toggle-0', 0, ['0']],
    ['slider-1', 0.5, ['0.5']],
    ['bang-2', 1, ['bang']],
    ['radio-3', 2.7, ['2']],
    ['number-4', 3, ['3']],
    ['message-5', 'bang', ['freq 0', 'go']],
    ['message-5', 440, ['freq 440', 'go']],
  ])('works %s with %s', (id, value, lines) => {
    const { prints, warnings } = load(PANEL, { set: { [id]: value } });
    expect([prints, warnings]).toEqual([lines.map((line) => `print: ${line}`), []]);
  });

  it('stops at the end of the range, and says so', () => {
    const { prints, warnings } = load(PANEL, { set: { 'slider-1': 9 } });
    expect(prints).toEqual(['print: 2']);
    expect(warnings.join()).toContain('it stops at 2');
  });

  it('is told of a wrong id or value', () => {
    expect(errorsOf(PANEL, { set: { 'slider-2': 1 } })).toContain('slider-1');
    expect(errorsOf(PANEL, { set: { 'slider-1': 'loud' } })).toContain('slider-1: it takes one number');
  });

  it('turns up [output~]', () => {
    const text = pd('#X obj 0 0 osc~ 440', '#X obj 0 0 output~', '#X connect 0 0 1 0');
    expect(render(text).engine.peak).toBe(0);
    expect(Math.max(...render(text, { set: { 'output-1': 0.5 }, seconds: 0.2 }).samples.slice(-2000))).toBeCloseTo(
      0.5,
      1,
    );
  });
});

describe('a score', () => {
  it("is read in qlist's format", () => {
    expect(parseScore('a 1;\n500 b 2 3, stop;\n250;\n250 c;')).toEqual([
      { time: 0, name: 'a', values: [1] },
      { time: 0.5, name: 'b', values: [2, 3] },
      { time: 0.5, name: 'b', values: ['stop'] },
      { time: 1, name: 'c', values: [] },
    ]);
    expect(() => parseScore('a 1; -5 b 2;')).toThrow('after the message to "a"');
    expect(timedAssignment('250ms:slider-1.2=0.5 1')).toEqual([{ time: 0.25, name: 'slider-1.2', values: [0.5, 1] }]);
  });

  const text = 'param level 0 0..1\nlevel, [r name], [hsl] -> [t a b] -> [print]\n';

  it('sets params, receivers and controls in order of time', () => {
    const { engine } = load(text);
    const [{ id }] = engine.controls();
    const score = [...parseScore(`20 name 2; 20 ${id} 3; 500 name 4;`), ...timedAssignment('10ms:level=1')];
    expect(render(text, { score }).prints).toEqual([0, 1, 2, 3].map((value) => `print: ${value}`));
  });

  it('is refused before it plays', () => {
    expect(errorsOf(text, { score: parseScore('9000 nmae 1;') })).toContain('Did you mean "name"');
    expect(errorsOf(text, { score: parseScore('9000 level 2;') })).toContain('must be within 0..1');
  });
});

it('guesses the controls that a silent patch waits for', () => {
  const text = pd(
    toggle('go empty empty'),
    slider('volume'),
    slider('cutoff'),
    '#X msg 0 0 stop',
    ...['r go', 'metro 100', '*~', 'lop~'].map((box) => `#X obj 0 400 ${box}`),
    ...['4 0 5 0', '3 0 5 0', '1 0 6 1', '2 0 7 1'].map((cord) => `#X connect ${cord}`),
  );
  const controls = load(text).engine.controls();
  expect(likelyControls(controls, new Set()).slice(0, 2)).toEqual([
    '--set toggle-0=1 (go)',
    '--set slider-1=1.4 (volume)',
  ]);
  expect(likelyControls(controls, new Set(['toggle-0'])).join()).not.toMatch(/toggle|cutoff/);
});

it('runs a .pd file without an unknown box that feeds nothing', () => {
  const boxes = ['#X obj 0 0 osc~ 440', '#X obj 0 0 fancy-meter~', '#X obj 0 0 dac~', '#X connect 0 0 1 0'];
  const { warnings, engine } = render(pd(...boxes, '#X connect 0 0 2 0'));
  expect([engine.peak, warnings.length]).toEqual([1, 1]);
  expect(errorsOf(pd(...boxes, '#X connect 1 0 2 0'))).toContain('error: [fancy-meter~]: unknown object');
  expect(errorsOf('[osc~] -> [fancy-meter~]')).toContain('unknown object');
});
