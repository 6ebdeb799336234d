// The expected samples are those of Debian's builds of these libraries in Pd 0.53, at 48 kHz.
import { expect, test } from 'vitest';
import { render } from '../../support/render.ts';

const impulseAt = (place) => Float32Array.from({ length: place + 1 }, (_, i) => Number(i === place));

function expectSamples(samples, expected) {
  for (const [index, value] of Object.entries(expected)) {
    expect(Math.abs(samples[index] - value), `sample ${index}`).toBeLessThanOrEqual(2e-5 * Math.abs(value) + 1e-12);
  }
}

test.each([
  ['iemlib/lp2~ 3000 2 0', 64, { 64: 0.034736924, 65: 0.12805483, 68: 0.26993793 }],
  ['iemlib/ap1~ 3000 0', 64, { 64: -0.66817862, 65: 0.55353737 }],
  ['iemlib/bsw2~ 3000 1500 0', 64, { 64: 0.91268283, 66: -0.088944852 }],
  ['iemlib/lp1_t~ 0.5 0', 0, { 0: 0.040810544, 3: 0.036015179 }],
  ['iemlib/vcf_lp4~ @freq 3000 @q 2', 0, { 0: 0.0011238835, 4: 0.11733838 }],
  ['ggee/moog~ @freq 6000 @resonance 7', 0, { 0: 0.1785655, 3: -0.23300995 }],
  ['freeverb~', 0, { 1213: 0, 1214: 0.015, 1458: -0.015, 2428: 0.01008, 2429: 0.002016 }],
  ['zexy/z~ 70', 3, { 72: 0, 73: 1, 74: 0 }],
])('the impulse response of [%s]', (box, place, expected) => {
  expectSamples(render(`[adc~ 1] -> [${box}] -> [dac~ 1]`, { input: [impulseAt(place)] }).samples, expected);
});

test.each([
  ['at 2ms: (70) -> [zexy/dirac~]', { 133: 0, 134: 1, 135: 0 }],
  ['at 2ms: [bang] -> [zexy/step~ 4]', { 63: 0, 64: 1, 67: 1, 68: 0 }],
  ['[zexy/noish~ 2756.25]', { 0: -0.4495959, 17: -0.4495959, 18: 0.2708017, 35: 0.2923446 }],
  ['[zexy/noisi~ 12000]', { 0: -0.6963547, 3: 0.214379, 5: -0.07260254 }],
  ['[sig~ -0.7] -> [zexy/quantize~ 4]', { 0: -0.5 }],
  ['[sig~ 1] -> [zexy/&&~ 0.5]', { 0: 0 }],
  ['at 2ms: [bang] -> [ead~ 1 2]', { 64: 0, 65: 0.1340357, 112: 0.99900007, 128: 0.315911591 }],
])('%s', (chain, expected) => expectSamples(render(`${chain} -> [dac~ 1]`).samples, expected));

test("iemlib's filters glide by equal ratios, one for each block", () => {
  const input = Float32Array.from({ length: 1024 }, (_, i) => Number(i % 64 === 0));
  const text = 'filter = [iemlib/lp1~ 8000 10] -> [dac~ 1]\n[adc~ 1] -> filter\nat 2ms: (16000) -> filter.freq';
  const { samples } = render(text, { input: [input] });
  const hzIn = (block) => Math.round((48000 / Math.PI) * Math.atan(samples[64 * block] / (1 - samples[64 * block])));
  expect([1, 2, 3, 7, 8, 9].map(hzIn)).toEqual([8000, 8833, 9752, 14492, 16000, 16000]);
});

test('[limiter~] finds the peak between samples, holds, and lets go', () => {
  const input = Float32Array.from({ length: 1200 }, (_, i) => (i >= 1000 ? 2 : 0));
  const { samples } = render('[adc~ 1] -> [limiter~] -> [dac~ 1]', { input: [input], seconds: 0.25 });
  expectSamples(samples, { 1003: 1, 1004: 0.433706, 2444: 0.433706, 2445: 0.433751, 10500: 1 });
});

test("iemlib's meters fall at their release time", () => {
  const input = Float32Array.from({ length: 3000 }, () => 0.5);
  const { prints } = render('[adc~ 1] -> [prvu~ 50 120 100 -10] -> [print]', { input: [input], seconds: 0.21 });
  const expected = ['-8.0709 -6.0206 1', '-10.0447 -6.0206 2', '-14.3877 -6.0206 3', '-18.7306 -14.7065 3'];
  const numbersOf = (line) => line.match(/-?[\d.]+/g).map((word) => Number(word).toFixed(2));
  expect(prints.map(numbersOf)).toEqual(expected.map(numbersOf));
});
