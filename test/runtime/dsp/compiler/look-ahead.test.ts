import fc from 'fast-check';
import { expect, test } from 'vitest';
import { propertyRuns } from '../../../support/properties.ts';
import { render } from '../../../support/render.ts';

const between = (low, high) => fc.nat(100).map((step) => (low * (high / low) ** (step / 100)).toPrecision(4));
const filters = fc.oneof(
  between(0.1, 20000).map((hertz) => `[lop~ ${hertz}]`),
  between(0.1, 5000).map((hertz) => `[hip~ ${hertz}]`),
  fc.tuple(between(10, 10000), between(0.5, 500)).map(([hertz, q]) => `[bp~ ${hertz} ${q}]`),
  fc.constantFrom('[rpole~ -0.9]', '[rpole~ 1]', '[biquad~ 1.2 -0.7 1 0.5 0.2]', '[*~ 0.5]', '[rzero~ 0.5]', '[abs~]'),
);

const withAndWithout = (text, options) =>
  [true, false].map((lookAhead) => render(text, { frames: 4096, optimisations: { lookAhead }, ...options }).samples);
const rms = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

test('a filter that looks ahead stays within -80 dB of the one that steps', () => {
  const property = fc.property(filters, fc.constantFrom('[noise~]', '[osc~ 100]'), (filter, source) => {
    const [quick, plain] = withAndWithout(`${source} -> ${filter} -> [dac~ 1]`);
    expect(rms(quick.map((x, i) => x - plain[i])), filter).toBeLessThanOrEqual(1e-4 * rms(plain));
  });
  fc.assert(property, propertyRuns(40));
});

test('so does a chain of them, whose cutoff moves in and out of the safe range', () => {
  const [quick, plain] = withAndWithout(`
    [noise~] -> [hip~ 50] -> low -> [lop~ 4000] -> [bp~ 600 0.7] -> [dac~ 1]
    low = [lop~ 900]
    at 20ms: (0.1) -> low.1
    at 40ms: (2000) -> low.1`);
  expect(quick).not.toEqual(plain);
  expect(rms(quick.map((x, i) => x - plain[i]))).toBeLessThan(1e-5 * rms(plain));
});

test.each([
  ['a pitch', '[lop~ 900] -> [*~ 1000] -> [osc~] -> [dac~ 1]'],
  ['a jump', '[lop~ 900] -> [wrap~] -> [dac~ 1]'],
  ['a delay line', '[lop~ 900] -> [delwrite~ line 5]\n[delread~ line 1] -> [dac~ 1]'],
  ['the output through a slow pole', '[lop~ 0.5] -> [dac~ 1]'],
])('a filter that leads to %s keeps its bits', (_, rest) => {
  const [quick, plain] = withAndWithout(`[noise~] -> ${rest}`);
  expect(quick).toEqual(plain);
});

test('an exact render never looks ahead', () => {
  const text = '[noise~] -> [lop~ 900] -> [dac~ 1]';
  const [, plain] = withAndWithout(text, { exact: true });
  expect(render(text, { frames: 4096, exact: true }).samples).toEqual(plain);
});
