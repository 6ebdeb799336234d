import { expect } from 'vitest';
import { render } from '../../support/render.ts';

/** At this rate a sample is a millisecond, and a block is 64 of them. */
export const RATE = 1000;

export const impulseAt = (place) => (n) => Number(n === place);

/**
 * Runs one box. `signals` has a function of the sample's number for each inlet that gets a signal, and `messages` has
 * `[milliseconds, inlet, text]`. Gives the signal of one outlet.
 */
export function run(
  box,
  { signals = {}, messages = [], outlet = 0, frames = 64, rate = RATE, lines = [], ...options } = {},
) {
  const text = [
    `box = [else/${box}]`,
    ...Object.keys(signals).map((inlet, i) => `[adc~ ${i + 1}] -> box.${inlet}`),
    ...messages.map(([time, inlet, message]) => `at ${time}ms: (${message}) -> box.${inlet}`),
    `box.${outlet} -> [dac~ 1]`,
    ...lines,
  ].join('\n');
  const input = Object.values(signals).map((at) => Float32Array.from({ length: frames }, (_, n) => at(n)));
  const { samples, warnings } = render(text, { rate, frames, input: input.length > 0 ? input : undefined, ...options });
  expect(warnings).toEqual([]);
  return samples;
}

/** `expected` is a row of numbers, from sample `from` on. */
export function expectSamples(samples, expected, from = 0, tolerance = 2e-5) {
  const wanted = expected.split(' ').map(Number);
  const close = wanted.map((value, i) =>
    Math.abs(samples[from + i] - value) <= tolerance * Math.max(1, Math.abs(value)) ? value : samples[from + i],
  );
  expect(close).toEqual(wanted);
}

/** What the box's outlets send for some messages, as `outlet:message`. A message may start with `inlet:`. */
export function sent(box, outlets, messages, { seconds = 0.1, lines = [], ...options } = {}) {
  const text = [
    `box = [else/${box}]`,
    ...outlets.map((outlet) => `box.${outlet} -> [print ${outlet}]`),
    ...messages.map((message, i) => {
      const [, inlet = 0, words] = /^(?:(\d):)?(.*)/.exec(message);
      return `at ${i + 1}ms: (${words}) -> box.${inlet}`;
    }),
    ...lines,
  ].join('\n');
  const { prints, warnings } = render(text, { seconds, ...options });
  expect(warnings).toEqual([]);
  return prints.map((line) => line.replace(': ', ':')).join('|');
}
