import { describe, expect, test } from 'vitest';
import { channelsOf, errorOf, peakOf, play, signalOf } from '../noise/measure.ts';
import { cookbook, gain, whiteOf, xorshift } from '../noise/models.ts';

const frames = 19200;
const draw = xorshift(1);
const noise = signalOf(frames, () => whiteOf(draw()) / 2);

describe('levels', () => {
  test.each([
    [0, 1],
    [-6, gain(-6)],
    [20, 10],
    ['off', 0],
    [-500, 0],
  ])('gain~ %s starts at its level', (db, factor) => {
    expect(errorOf(play(`[sig~ 1] -> [gain~ ${db}]`), () => factor)).toBeLessThanOrEqual(factor * 1e-6);
  });

  test('gain~ glides for 10 ms and arrives', () => {
    const samples = play('[gain~]', { frames }, '[sig~ 1] -> it', 'at 100ms: (off) -> it.gain').subarray(4800);
    expect(errorOf(samples, (i) => Math.exp(-i / 480))).toBeLessThan(0.003);
    expect(samples.at(-1)).toBe(0);
  });

  test('gain~ does not glide to a float that comes at load', () => {
    expect(play('[gain~]', {}, '[sig~ 1] -> it', '[loadbang] -> (-20) -> it.gain')[0]).toBeCloseTo(0.1, 6);
  });

  const sweep = signalOf(frames, (i) => (3 * i) / frames - 1.5);
  const options = { frames, input: [sweep] };

  test('pan~ keeps its power, and stops at the sides', () => {
    const [left, right] = channelsOf('it = [pan~] => [dac~]\n[sig~ 1] -> it\n[adc~ 1] -> it.position', options);
    const angle = (i) => ((Math.max(-1, Math.min(1, sweep[i])) + 1) * Math.PI) / 4;
    expect(errorOf(left, (i) => Math.cos(angle(i)))).toBeLessThan(2e-6);
    expect(errorOf(right, (i) => Math.sin(angle(i)))).toBeLessThan(2e-6);
    expect([left[0], right[0], left.at(-1), right.at(-1)]).toEqual([1, 0, 0, 1]);
  });

  test('xfade~ goes from a to b at equal power', () => {
    const samples = play('[xfade~]', options, '[sig~ 2] -> it.a', '[sig~ 3] -> it.b', '[adc~ 1] -> it.mix');
    const angle = (i) => (Math.max(0, Math.min(1, sweep[i])) * Math.PI) / 2;
    expect(errorOf(samples, (i) => 2 * Math.cos(angle(i)) + 3 * Math.sin(angle(i)))).toBeLessThan(1e-5);
  });
});

describe.each([44100, 192000])('filters at %i Hz', (rate) => {
  const options = { rate, frames, input: [noise] };

  test.each(['lowshelf', 'highshelf', 'peak'])("%s~ is the cookbook's", (kind) => {
    for (const [freq, db, q] of [
      [30, 12, 0.707],
      [1000, -18, 4],
      [18000, 6, 0.5],
    ]) {
      const model = cookbook(kind, freq, db, q, rate);
      expect(errorOf(play(`[adc~ 1] -> [${kind}~ ${freq} ${db} ${q}]`, options), (i) => model(noise[i]))).toBeLessThan(
        1e-5,
      );
    }
  });

  test.each([
    [30, 0.707],
    [1000, 20],
    [18000, 2],
  ])("svf~ %f %f has the cookbook's four responses", (freq, q) => {
    const outlets = channelsOf(`[adc~ 1] -> [svf~ ${freq} ${q}] => [dac~ 1 2 3 4]`, options);
    ['low', 'high', 'band', 'notch'].forEach((kind, index) => {
      const model = cookbook(kind, freq, 0, q, rate);
      expect(
        errorOf(outlets[index], (i) => model(noise[i])),
        kind,
      ).toBeLessThan(1e-4);
    });
  });
});

test.each(['svf~ 0 5', 'lowshelf~ 0 12', 'highshelf~ 0 12', 'peak~ 0 12 4'])(
  '[%s] bears sweeps past both ends of the spectrum',
  (box) => {
    // Each has a gain of 4 or 5 at rest. A biquad in direct form reaches 30 to 60 here.
    for (const hz of [0.7, 30, 3000]) {
      const freq = signalOf(96000, (i) => 12000 + 20000 * Math.sin((2 * Math.PI * hz * i) / 48000));
      const samples = play(`[${box}]`, { frames: 96000, input: [freq] }, '[noiseosc~] -> it', '[adc~ 1] -> it.freq');
      expect(peakOf(samples), `at ${hz} Hz`).toBeLessThan(16);
    }
  },
);
