import { expect, test } from 'vitest';
import { render } from '../../../support/render.ts';

const RAMP = [Float32Array.from({ length: 2048 }, (_, i) => i + 1)];
const through = (block, body = '[inlet~] -> [outlet~]') =>
  render(`patch p {\n[${block}]\n${body}\n}\n[adc~ 1] -> [p] -> [dac~ 1]`, { input: RAMP, frames: 2048 }).samples;

test.each([
  ['block~ 1', 0, 1],
  ['block~ 16', 0, 1],
  ['block~ 256', 192, 1],
  ['block~ 512 4', 448, 4],
  ['block~ 128 1 2', 0, 1],
])('[%s] delays by %i samples, with a gain of %i', (block, delay, gain) => {
  expect(through(block).subarray(1024)).toEqual(RAMP[0].slice(1024).map((x) => gain * (x - delay)));
});

test.each([
  ['', [1, 1, 3, 3]],
  ['pad', [1, 0, 3, 0]],
  ['lin', [0.5, 1, 2, 3]],
])('downsampling comes back up with "%s"', (method, start) => {
  expect([...through('block~ 32 1 0.5', `[inlet~] -> [outlet~ ${method}]`).subarray(0, 4)]).toEqual(start);
});

test('feedback inside [block~ 1] takes one sample', () => {
  const samples = through('block~ 1', '[inlet~], [tabreceive~ z] -> [outlet~], [tabsend~ z]\n[table z 1]');
  expect([...samples.subarray(0, 4)]).toEqual([1, 3, 6, 10]);
});

test('[switch~] silences its canvas and holds its state', () => {
  const text = `patch p {\n[inlet] -> [switch~]\n[sig~ 1] -> [rpole~ 1] -> [outlet~]\n}
p = [p] -> [dac~ 1]\nat 2ms: (1) -> p\nat 3ms: (0) -> p\nat 5ms: (1) -> p`;
  const { samples } = render(text);
  expect([0, 64, 127, 128, 192].map((frame) => samples[frame])).toEqual([0, 1, 64, 0, 65]);
});

test.each([1, 3, 7, 100])('a bang computes one block of %i samples', (size) => {
  const text = `patch p {\n[inlet] -> [switch~ ${size}]\n[sig~ 1] -> [rpole~ 1] -> [tabsend~ t]\n}
[table t ${size}]\nat 2ms: (bang, bang) -> [p]\nat 3ms: (${size - 1}) -> [tabread t] -> [print]`;
  expect(render(text).prints).toEqual([`print: ${2 * size}`]);
});

test("boxes that share a buffer run in Pd's order, which is newest source first", () => {
  const [write, read] = ['[adc~ 1] -> [send~ a]', '[receive~ a] -> [dac~ 1]'];
  const firstHeard = (...lines) => render(lines.join('\n'), { input: RAMP }).samples.indexOf(1);
  expect([firstHeard(read, write), firstHeard(write, read)]).toEqual([0, 64]);
});
