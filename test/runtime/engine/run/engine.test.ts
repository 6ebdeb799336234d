import { expect, test } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { Engine } from '../../../../runtime/engine/run/engine.ts';
import { Timeline } from '../../../../runtime/engine/messages/timeline.ts';
import { load, pull, render } from '../../../support/render.ts';

const TEXT = `tone = [osc~ 331] -> [lop~ 200] -> [dac~ 1]
hiss = [noises~ pink] -> [delwrite~ line 50]
[delread~ line 30] -> [dac~ 2]
[loadbang] -> (1 100) -> [line~] -> [dac~ 3]`;

function started(content, program, optimisations) {
  const engine = new Engine({ file: 'a.patch', content }, { catalogue, rate: 48000, optimisations });
  engine.start(program);
  return engine;
}

test("another engine's program is used if it fits, and only then", () => {
  const { program } = started(TEXT);
  const same = started(TEXT, structuredClone(program));
  expect(pull(same, 4800)).toEqual(render(TEXT).channels);
  expect(started(TEXT, program).program.module).toBe(program.module);
  const other = TEXT.replace('lop~', 'hip~');
  expect(pull(started(other, program), 4800)).toEqual(render(other).channels);
});

function afterEdit(edited) {
  // An edit can change which filters look ahead, and so their last bits.
  const [older, newer] = [TEXT, edited].map((text) => started(text, undefined, { lookAhead: false }));
  pull(older, 2048);
  newer.adoptState(older);
  return [pull(older, 4096), pull(newer, 4096)];
}

test('boxes that an edit leaves alone go on as they were', () => {
  const [older, newer] = afterEdit(`[osc~ 5] -> [lop~ 1] -> [dac~ 4]\n${TEXT}`);
  expect(newer.slice(0, 3)).toEqual(older);
});

test('what an edit sets differently takes effect', () => {
  const [older, newer] = afterEdit(TEXT.replace('(1 100)', '(0.5 10)').replace('pink', 'pink @seed 9'));
  expect(newer[2].at(-1)).toBe(0.5);
  expect(newer[1].subarray(2000)).not.toEqual(older[1].subarray(2000));
  expect(newer[0]).toEqual(older[0]);
});

test('engines share nothing', () => {
  const text = '[noise~] -> [dac~ 1]\n[loadbang] -> [random 1000] -> [print]\n[r in] -> [print]';
  const [first, second] = [load(text), load(text)];
  first.engine.set('in', [1]);
  expect(pull(second.engine, 640)).toEqual(pull(first.engine, 640));
  expect([...second.prints, 'print: 1']).toEqual(first.prints);
});

test.each([44100, 48000, 96000])('logical time at %i Hz is within a tenth of a sample after a year', (rate) => {
  const blocks = Math.round((365 * 86400 * rate) / 64);
  const samples = (new Timeline(rate).startOf(blocks) / 14112000) * rate;
  expect(Math.abs(samples - 64 * blocks)).toBeLessThan(0.1);
});
