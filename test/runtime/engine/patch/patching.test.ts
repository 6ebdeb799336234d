import { describe, expect, test } from 'vitest';
import { errorsOf, load, pull, render } from '../../../support/render.ts';

const pd = (...records) => `#N canvas 0 0 9 9 12;\n${records.map((record) => `${record};\n`).join('')}`;

describe('messages', () => {
  test('fan out in written order, depth first', () => {
    const { prints } = render('[loadbang] -> (1, 2) -> a, [print c]\na = [t f f]\na.0 -> [print b]\na.1 -> [print a]');
    expect(prints).toEqual(['a: 1', 'b: 1', 'c: 1', 'a: 2', 'b: 2', 'c: 2']);
  });

  test('a list is spread over the inlets', () => {
    expect(render('[loadbang] -> (7 2) -> [-] -> [print]').prints).toEqual(['print: 5']);
  });

  test('a message box fills in dollars, and sends to names', () => {
    const { prints } = render('[loadbang] -> (3 x) -> ($2-$1 $1; far $1) -> [print near]\n[r far] -> [print far]');
    expect(prints).toEqual(['near: x-3 3', 'far: 3']);
  });

  test('a missing dollar is 0, with a warning', () => {
    const { prints, warnings } = render('[loadbang] -> ($1 1000) -> [print]');
    expect(prints).toEqual(['print: 0 1000']);
    expect(warnings[0]).toMatch(/has no \$1/);
  });

  test('a message box can be edited', () => {
    const text = '[loadbang] -> (set a, add2 1, addcomma, adddollar 1, 5) -> (old) -> [print]';
    expect(render(text).prints).toEqual(['print: a 1', 'print: 5']);
  });

  test('clocks fire by time, then in the order that they were set', () => {
    const text = 'at 2ms: [print c]\nat 1ms: [print a]\nat 1ms: [print b]';
    expect(render(text).prints).toEqual(['a: bang', 'b: bang', 'c: bang']);
  });

  test.each([
    [48000, 24000],
    [32000, 15936],
  ])("at %i Hz a clock on a block's edge falls on Pd's side of it", (rate, frame) => {
    expect(render('at 500ms: (1) -> [sig~] -> [dac~ 1]', { rate, seconds: 0.6 }).samples.indexOf(1)).toBe(frame);
  });

  test('"; pd quit" ends the render, and "; pd dsp 0" silences it', () => {
    const { samples, engine } = render('[sig~ 1] -> [dac~ 1]\nat 5ms: (; pd dsp 0)\nat 9ms: (; pd quit)');
    expect([samples.length, samples.indexOf(0), engine.hasQuit]).toEqual([384, 192, true]);
  });
});

describe('params', () => {
  const TEXT = 'param gain 0.5 0..1\n[sig~ 1] -> [*~ $gain] -> [dac~ 1]\ngain -> [print]\n[r far] -> [print far]';

  test('start off an inlet, which follows them', () => {
    const { engine, prints } = load(TEXT, { set: { gain: 0.25, far: [1, 'a'] } });
    expect(pull(engine, 64)[0][0]).toBe(0.25);
    engine.set('gain', [1]);
    expect(pull(engine, 64)[0][0]).toBe(1);
    expect(prints).toEqual(['print: 0.25', 'far: 1 a', 'print: 1']);
  });

  test.each([
    [{ gain: 2 }, /within 0\.\.1/],
    [{ gain: 'loud' }, /takes a number/],
    [{ gian: 1 }, /no param or receiver is named "gian"[^]*Did you mean "gain"/],
  ])('refuse %o', (set, message) => expect(errorsOf(TEXT, { set })).toMatch(message));

  test('of an abstraction are its attributes, ports and messages', () => {
    const text = `param outer 2
patch v {
  param level 1
  [sig~ $level] -> [outlet~]
}
a = [v @level $outer] -> [dac~ 1]
b = [v] -> [dac~ 2]
c = [clone v 3 @level 4] -> [dac~ 3]
at 2ms: (5) -> outer, b.level, c.level
at 3ms: (level 6) -> b`;
    const { channels } = render(text);
    expect([0, 64, 128].map((frame) => channels.map((samples) => samples[frame]))).toEqual([
      [2, 1, 12],
      [5, 5, 15],
      [5, 6, 15],
    ]);
  });
});

describe('abstractions', () => {
  test('have their own $0 and arguments, and loadbang first', () => {
    const text = '[loadbang] -> [print main]\npatch v {\n[loadbang] -> [symbol $0-$1] -> [print]\n}\n[v a]\n[v 2]';
    expect(render(text).prints).toEqual(['print: symbol 1004-a', 'print: symbol 1005-2', 'main: bang']);
  });

  test('are found beside the file, .patch before .pd, and the formats nest', () => {
    const files = {
      '/patches/outer.pd': pd('#X obj 0 0 inner \\$1'),
      '/patches/inner.patch': '[loadbang] -> [f $1] -> [print patch]',
      '/patches/inner.pd': pd('#X obj 0 0 loadbang', '#X obj 0 0 print pd', '#X connect 0 0 1 0'),
    };
    expect(render('[outer 7]', { files }).prints).toEqual(['patch: 7']);
  });

  test('of a .pd file order their inlets by x', () => {
    const inlets = ['#X obj 90 0 inlet', '#X obj 10 0 inlet', '#X obj 0 0 print right', '#X connect 0 0 2 0'];
    const { prints } = render('[loadbang] -> [two].1', { files: { '/patches/two.pd': pd(...inlets) } });
    expect(prints).toEqual(['right: bang']);
  });

  test('a clone routes messages by number, and numbers what comes out', () => {
    const text = `patch v {\n[inlet] -> [+ $1] -> [outlet]\n}
[loadbang] -> (6 10, all 20, next 30, next 30, set 2, this 40) -> [clone -s 5 v 3] -> [print -n]`;
    expect(render(text).prints).toEqual(['6 16', '5 25', '6 26', '7 27', '5 35', '6 36', '7 47']);
  });
});

test('a patch can build itself while it runs, and the rest keeps its state', () => {
  const text = `[phasor~ 100] -> [dac~ 1]\n[pd built]
at 2ms: (; pd-built obj 0 0 sig~ 3, obj 0 0 dac~ 2, connect 0 0 1 0)\nat 5ms: (; pd-built clear)`;
  const { channels } = render(text, { channels: 2 });
  expect(channels[0]).toEqual(render('[phasor~ 100] -> [dac~ 1]').samples);
  expect([channels[1].indexOf(3), channels[1].lastIndexOf(3)]).toEqual([64, 191]);
});
