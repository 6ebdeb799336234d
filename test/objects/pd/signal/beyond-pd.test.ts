/** What Pd has no value for: signals in its float inlets, seeds, and the words of each warning. */
import { describe, expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';
import { largestGap, rmsDb } from '../../../support/sounds.ts';

const noise = render('[noise~] -> [dac~]').samples;

describe('a moving signal in a parameter inlet', () => {
  test('steers [lop~] sample by sample', () => {
    const { channels } = render(`
      filter = [lop~] -> [dac~]
      [noise~] -> filter
      [phasor~ 50] -> [*~ 5000] -> filter.1, [dac~].1`);
    let y = 0;
    const expected = noise.map((x, i) => (y += ((channels[1][i] * 2 * 3.14159) / 48000) * (x - y)));
    expect(largestGap(channels[0], expected)).toBeLessThan(1e-5);
  });

  test('steers [delread~] sample by sample', () => {
    const { channels } = render(`
      [noise~] -> [delwrite~ line 20]
      time = [phasor~ 37] -> [*~ 10] -> [+~ 3]
      time -> [delread~ line] -> [dac~]
      time -> [dac~].1`);
    const expected = noise.map((_, i) => noise[i - Math.round(Math.fround(channels[1][i] * 48))] ?? 0);
    expect(largestGap(channels[0], expected)).toBe(0);
  });
});

test('a delay line shorter than a large block delays by one block', () => {
  const { samples } = render(`
    patch large {
      [block~ 1024]
      [noise~] -> [delwrite~ line 0]
      [delread~ line 0] -> [outlet~]
    }
    [large] -> [dac~]`);
  const start = samples.findIndex((x) => x !== 0);
  expect(samples.subarray(start, start + 2048)).toEqual(noise.subarray(0, 2048));
});

describe('[noise~]', () => {
  const chain = 'hiss = [noise~] -> [dac~]';

  test('has a stream for each --seed, which other boxes do not disturb', () => {
    const seeded = render(chain, { seed: 5 }).samples;
    expect(render(`other = [noise~]\n${chain}`, { seed: 5 }).samples).toEqual(seeded);
    expect(largestGap(render(chain, { seed: 6 }).samples, seeded)).toBeGreaterThan(1);
    expect(rmsDb(seeded)).toBeCloseTo(-4.77, 0);
  });

  test('takes @seed as it takes the message, whatever --seed is', () => {
    const { samples } = render('[loadbang] -> (seed 7) -> [noise~] -> [dac~]');
    expect(render('[noise~ @seed 7] -> [dac~]', { seed: 3 }).samples).toEqual(samples);
    expect(samples).not.toEqual(noise);
  });
});

test.each([
  ['[delwrite~ echo 5]\n[delread~ eco] -> [dac~]', /there is no \[delwrite~ eco\][^]*echo/],
  ['[receive~ constructor] -> [dac~]', /there is no \[send~ constructor\]/],
  ['[noise~] -> [throw~ mix]', /there is no \[catch~ mix\]/],
  ['[send~ a]\n[send~ a]', /there is already a \[send~ a\]/],
  ['patch small {\n[block~ 8]\n[r~ a] -> [outlet~]\n}\n[small] -> [dac~]\n[noise~] -> [s~ a]', /another block size/],
  ['[table wave]\n[tabread4~ wav] -> [dac~]', /there is no table "wav"[^]*wave/],
  ['[table wave 100]\n[loadbang] -> (; wave const 1)\n[tabosc4~ wave] -> [dac~]', /100 points, not a power of two/],
  ['patch tiny {\n[block~ 2]\n[noise~] -> [rfft~] -> [outlet~]\n}\n[tiny] -> [dac~]', /at least 4 samples/],
])('a fault gives a warning and silence (%#)', (patch, message) => {
  const { warnings, samples } = render(patch);
  expect(warnings.join('\n')).toMatch(message);
  expect(samples.every((x) => x === 0)).toBe(true);
});

test.each(['[delwrite~ line 1e12]', '[env~ 1e12]'])('%s meets the memory limit', (patch) => {
  expect(errorsOf(patch)).toMatch(/memory/);
});

test.each([
  'lop~ 100',
  'hip~ 100',
  'bp~ 500 5',
  'vcf~ 5 @freq 500',
  'rpole~ 0.9',
  'biquad~ 1 -0.5 1',
  'bob~ @cutoff 500',
])('[%s] recovers from an infinite input', (box) => {
  const { samples } = render(`
      blast = [sig~] -> [*~ 1e30]
      blast, [noise~] -> [${box}] -> [dac~]
      at 10ms: (1e30) -> blast
      at 20ms: (0) -> blast`);
  expect(rmsDb(samples.subarray(2400))).toBeGreaterThan(-40);
  expect(rmsDb(samples.subarray(2400))).toBeLessThan(10);
});

test('[print~] shows a block on the console, eight samples to a line', () => {
  const posts = [];
  const patch = 'show = [print~ ramp]\n[phasor~ 750] -> [*~ 64] -> show\n[loadbang] -> show';
  const { prints } = render(patch, { onPost: (line) => posts.push(line) });
  expect(prints).toEqual([]);
  expect(posts.slice(0, 2)).toEqual(['ramp:', '0 1 2 3 4 5 6 7']);
  expect(posts).toHaveLength(9);
});
