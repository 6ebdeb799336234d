import { describe, expect, test } from 'vitest';
import { render } from '../../../support/render.ts';
import { largestGap, sine, whiteNoise } from '../../../support/sounds.ts';
import { expectWithin, peakOf, RATES } from '../noise/measure.ts';
import { frequencies, gainAt } from '../noise/response.ts';
import { impulse, through } from '../tones.ts';

const NOISE = whiteNoise(1500);

/** y[n] = direct·x[n] + x[n − delay] + gain·y[n − delay] */
function comb(delay, gain, direct) {
  const y = new Float64Array(NOISE.length);
  NOISE.forEach((x, n) => (y[n] = direct * x + (n < delay ? 0 : NOISE[n - delay] + gain * y[n - delay])));
  return y;
}

describe.each([
  ['an argument', () => []],
  ['a float', (time) => [`[loadbang] -> (${time}) -> it.time`]],
  ['a signal', (time) => [`[sig~ ${time}] -> it.time`]],
])('with the time as %s', (_, giving) => {
  test.each([1, 2, 3, 63, 64, 65, 480])('a delay of %i samples is exact', (delay) => {
    const heard = (name) => through(`[${name} ${delay / 48} 0.6]`, [NOISE], {}, ...giving(delay / 48))[0];
    expect(largestGap(heard('echo~'), comb(delay, 0.6, 0))).toBeLessThan(1e-4);
    expect(largestGap(heard('allpass~'), comb(delay, 0.6, -0.6))).toBeLessThan(1e-4);
  });

  test.each([1.3, 2.5, 100.25])('a delay of %d samples falls between them', (delay) => {
    const late = sine(1000, 300, 0.5, 48000, (-2 * Math.PI * 300 * delay) / 48000).subarray(200);
    for (const name of ['echo~', 'allpass~']) {
      const [heard] = through(`[${name} ${delay / 48} 0]`, [sine(1000, 300)], {}, ...giving(delay / 48));
      expect(largestGap(heard.subarray(200), late)).toBeLessThan(2e-4);
    }
  });
});

test.each(RATES)('at %i Hz, allpass~ is flat with a fractional delay', (rate) => {
  const [response] = through('[allpass~ 1.01 0.7]', [impulse(rate / 10)], { rate });
  for (const hz of frequencies(100, 20000)) expectWithin(gainAt(response, hz, rate), 0, 0.01);
});

test('the cutoff of echo~ dulls each repeat but the first', () => {
  const [response] = through('[echo~ 10 0.9 @cutoff 1000]', [impulse(1440)]);
  expect(response[480]).toBe(1);
  expectWithin(gainAt(response.subarray(900), 1000, 48000), -0.92 - 3, 0.1);
});

test('a new time takes over without bending the pitch, and one beyond the room is reported', () => {
  const [heard] = through(
    '[echo~ 10 0]',
    [impulse(9600).reverse().copyWithin(4800, -1)],
    {},
    'at 20ms: (50) -> it.time',
  );
  expect([heard[4800 + 2400], peakOf(heard.subarray(0, 7200))]).toEqual([1, 0]);
  expect(render('[loadbang] -> (time 200) -> [echo~ 10 @max 100]').warnings).toEqual([expect.stringContaining('@max')]);
});
