import { describe, expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';

describe('a fault in a patch names its place and the likely fix', () => {
  test.each([
    ['[noise~] -> [lpo~ 400]', /1:13: error: .*unknown object "lpo~"[^]*\^\n {2}Did you mean "lop~"/],
    ['a = [lop~]\n[sig~] -> a.cutof', /2:\d+: error: .*no inlet "cutof"[^]*Did you mean "cutoff"/],
    ['[osc~].2 -> [dac~]', /no outlet 2[^]*It has 1 outlet: 0 out/],
    ['[sparse~ @frq 3]', /1:10: error: .*no attribute "@frq"[^]*Did you mean "freq"/],
    ['[noises~ pnk]', /type takes a number or one of white.*not "pnk"[^]*Did you mean "pink"/],
    ['[osc~] -> [print]', /takes messages, but \[osc~\] sends a signal[^]*snapshot~/],
    ['a = [+~]\nb = [lop~ 5]\na -> b -> a', /signal loop: \[\+~\] -> \[lop~ 5\] -> \[\+~\][^]*delwrite~.*send~/],
    ['patch a {\n[b]\n}\npatch b {\n[a]\n}\n[a]', /contains itself: \[a\] holds \[b\] holds \[a\]/],
    ['[adc~ 1 2 3] => [dac~]', /cannot join 3 signal outlets of \[adc~ 1 2 3\] to 2 audio inlets/],
    ['[osc~] => [osc~]', /no audio inlets/],
    ['patch v {\nparam f 1 0..2\n}\n[v @f 3]', /4:4: .*"f" must be within 0\.\.2/],
    ['[clone nothing 3]', /no abstraction "nothing"/],
    ['[pd~]', /unknown object "pd~"[^]*never lets a patch do/],
    ['[constructor]', /unknown object "constructor"/],
    ['[#param]', /unknown object "#param"/],
  ])('%s', (text, message) => expect(errorsOf(text)).toMatch(message));
});

test('all faults come in one run, in reading order, and each once', () => {
  const text = 'patch v {\n[nope]\n}\n[clone v 50]\n[osc~] -> nobody\na = [+~]\na -> a\n[lop~ @x 1]';
  expect(errorsOf(text).match(/^\S+:\d+(?=:\d+: error)/gm)).toEqual(
    [2, 5, 6, 8].map((line) => `/patches/test.patch:${line}`),
  );
});

test('with keepGoing an unknown box is a warning and stays inert', () => {
  const { samples, warnings } = render('[sig~ 1] -> [nope~], [dac~ 1]', { keepGoing: true });
  expect(samples[0]).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/warning: .*unknown object "nope~"/)]);
});

test('a fault in a .pd file names the subpatch and the box', () => {
  const text =
    '#N canvas 0 0 9 9 12;\n#N canvas 0 0 9 9 inner 0;\n#X obj 0 0 nope 1;\n#X obj 0 0 f;\n#X connect 0 0 1 0;\n#X restore 0 0 pd inner;\n';
  expect(errorsOf(text)).toMatch(/test\.pd:3:\d+: error: \[nope 1\] in \[pd inner\]: unknown object/);
});

test('a message with no method is one warning, and the patch goes on', () => {
  const { warnings, prints } = render('tick = [loadbang] -> [metro 40]\ntick -> (clera) -> [lop~]\ntick -> [print]');
  expect(warnings).toEqual([
    expect.stringMatching(/2:\d+: warning: \[lop~\]: no method for "clera"[^]*Did you mean "clear"/),
  ]);
  expect(prints).toHaveLength(3);
});

test("a message that an abstraction's signal inlet cannot pass on is a warning", () => {
  expect(render('[loadbang] -> (purple 3) -> [noisegen~]').warnings).toEqual([
    expect.stringMatching(/\[noisegen~\]: no method for "purple"/),
  ]);
});
