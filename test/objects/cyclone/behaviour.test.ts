import { expect, test } from 'vitest';
import { expectSameCompiled } from '../../support/compiled.ts';
import { render } from '../../support/render.ts';

const printsOf = (patch, options) => render(patch, options).prints;

test.each([
  ['counter 2 1 4', 'box.1, box.2, box.3 -> [probe]\nn -> [sel 5] -> box.direction\nn -> [sel 7] -> (9) -> box.now'],
  ['counter 3', 'box.2 -> [probe]\nn -> [sel 2] -> (set 1) -> box\nn -> [sel 6] -> box.next'],
  ['accum', 'n -> box.add'],
  ['rdiv 3', ''],
  ['tanh', ''],
  ['dbtoa', ''],
  ['bangbang', ''],
  ['gate 3', 'n -> box.in\nbox.2 -> [probe]'],
  ['switch 3', 'n -> box.2'],
  ['uzi', 'box.done, box.index -> [probe]\nbox.index -> [sel 6] -> (pause) -> box'],
])('[%s] gives the same compiled', (box, more) => {
  const patch = `n = [random 9] \n[loadbang] -> [metro 1] -> n\nbox = [cyclone/${box}]\nbox -> [probe]\nn -> box\n${more}`;
  expect(expectSameCompiled(patch).share).toBeGreaterThan(0.5);
});

test('[uzi] pauses and resumes inside its loop', () => {
  const patch = `loop = [cyclone/uzi 4]\nloop.index -> [sel 2] -> (pause) -> loop\nloop.index -> [print -n]
    loop.done -> [print done]\n[loadbang] -> (bang, resume) -> loop`;
  expect(printsOf(patch)).toEqual(['1', '2', '3', '4', 'done: bang']);
});

test('[grab] takes what a box sends, and leaves its cords as they were', () => {
  const patch = `ask = [cyclone/grab]\nask -> [print grabbed]\nsum = [+ 10] -> [print own]\nask.to -> sum
    [loadbang] -> (1) -> ask\nat 10ms: (2) -> sum`;
  expect(printsOf(patch)).toEqual(['grabbed: 11', 'own: 12']);
});

test('[pv] shares a message with the canvases inside its own, and no others', () => {
  const patch = `patch inner {\n[loadbang] -> [delay 10] -> [cyclone/pv x] -> [print x]
    [loadbang] -> [delay $1] -> [cyclone/pv y $1] -> [print y]\n}\n[inner 20]\n[inner 30]\n[cyclone/pv x 1 2]`;
  expect(printsOf(patch)).toEqual(['x: 1 2', 'x: 1 2', 'y: 20', 'y: 30']);
});

test('[offer] gives each pair once', () => {
  const patch = '[loadbang] -> (5 50, 3 30, bang, 4, 5, 5) -> [cyclone/offer] -> [print -n]';
  expect(printsOf(patch)).toEqual(['30', '50', '50']);
});

test('[pow~] raises its argument, and bits sets a mask', () => {
  expect(render('[sig~ 3] -> [cyclone/pow~ 2] => [dac~]').samples[0]).toBeCloseTo(8, 5);
  const sign = `[sig~ -0.5] -> mask\nmask = [cyclone/bitand~] => [dac~]\n[loadbang] -> (bits 0 ${'1 '.repeat(31)}) -> mask`;
  expect(render(sign).samples[0]).toBe(0.5);
});

test.each(['urn 1000', 'drunk 1000 50', 'decide'])('[%s] follows --seed', (box) => {
  const drawn = (seed) => printsOf(`[loadbang] -> [metro 2] -> [cyclone/${box}] -> [print]`, { seed }).join();
  expect(drawn(1)).toBe(drawn(1));
  expect(drawn(1)).not.toBe(drawn(2));
});

test('[out~] and [number~] are controls', () => {
  const { channels } = render('[sig~ 0.5] -> [cyclone/out~ 1 2]', { set: { 'slider-1': 0.5 }, channels: 2 });
  expect(channels.map((samples) => samples.at(-1))).toEqual([0.25, 0.25]);
  expect(render('[cyclone/number~] => [dac~]', { set: { 'number-0': 0.125 } }).samples.at(-1)).toBe(0.125);
});

test('[spike~] counts the sample that leaves 0, as cyclone does', () => {
  expect(printsOf('[cyclone/count~ 0 480 1] -> [cyclone/spike~] -> [print -n]', { seconds: 0.025 })).toEqual([
    '0.0416667',
    '10',
    '10',
  ]);
});
