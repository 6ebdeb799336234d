import { expect } from 'vitest';
import { render } from '../../../support/render.ts';

export const RATES = [44100, 48000, 96000, 192000];
export const COLOURS = ['white', 'pink', 'brown', 'blue', 'violet', 'grey', 'velvet'];

/** Renders a patch that must give no warning. */
export function channelsOf(text, options) {
  const { channels, warnings } = render(text, options);
  expect(warnings).toEqual([]);
  return channels;
}

/** The first outlet of a chain, with any other statements on the lines after it. */
export function play(chain, options, ...statements) {
  return channelsOf([`it = ${chain}`, 'it -> [dac~ 1]', ...statements].join('\n'), options)[0];
}

export function meanOf(samples, term) {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += term(samples[i], i);
  return sum / samples.length;
}

export function peakOf(samples, term = (x, _) => x) {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(term(samples[i], i)));
  return peak;
}

export const levelOf = (samples) => 10 * Math.log10(meanOf(samples, (x) => x * x));

/** The greatest distance from `model`, which is called for each sample in turn. */
export const errorOf = (samples, model) => peakOf(samples, (x, i) => x - model(i));

export const correlationOf = (a, b) => meanOf(a, (x, i) => x * b[i]) / 10 ** ((levelOf(a) + levelOf(b)) / 20);

export const countOf = (samples, test) => Math.round(meanOf(samples, (x, i) => Number(test(x, i))) * samples.length);

export const signalOf = (frames, sample) => Float32Array.from({ length: frames }, (_, i) => sample(i));

/** A tone that swells to full scale and then stops, for a third of the time each. */
export const programme = (frames) =>
  signalOf(frames, (i) => (i < (2 * frames) / 3 ? Math.sin(i * 0.05) * Math.min(1, (3 * i) / frames) : 0));

export function expectWithin(value, wanted, tolerance, what) {
  expect(Math.abs(value - wanted), `${what ?? 'the value'} is ${value}, not ${wanted}`).toBeLessThanOrEqual(tolerance);
}

/** Within four standard deviations of a Poisson count. */
export const expectCount = (count, mean) => expectWithin(count, mean, 4 * Math.sqrt(mean), 'the count');
