// The rules that all the studio objects keep.
import { describe, expect, test } from 'vitest';
import { largestGap, mix, sine } from '../../support/sounds.ts';
import { channelsOf, expectWithin, levelOf, peakOf, play } from './noise/measure.ts';
import { through, tonesOf } from './tones.ts';

/** Each effect, with two values far apart for each of its settings. */
const EFFECTS = {
  'tilt~': { slope: [-4, 6] },
  'modal~ 150 0.003 300': { freq: [150, 400], gain: [0.003, 0], decay: [300, 20], pitch: [1, 2] },
  'echo~ 20': { time: [20, 73], feedback: [0.8, -0.5], cutoff: [0, 50] },
  'allpass~': { time: [10, 33], gain: [0.7, -0.5] },
  'reverb~ 0.5 0.7': { seconds: [0.2, 20], mix: [0, 1], damping: [0, 1] },
  'width~': { amount: [0, 1] },
  'chorus~': { depth: [1, 15], rate: [0.2, 5], mix: [0, 1] },
  'wow~': { percent: [0, 6], rate: [0.2, 8], flutter: [0, 1] },
  'saturate~': { drive: [-12, 9], level: [0, -30] },
  'pitchshift~': { semitones: [-7, 5] },
  'freqshift~': { shift: [-50, 200] },
  'compress~ -30 4 0 10': { threshold: [0, -40], ratio: [1, 20], makeup: [0, 9], knee: [0, 48] },
  'limit~': { ceiling: [0, -30], gain: [0, -30] },
  'noisegate~ @attack 5': { threshold: [-40, 0] },
};
const NAMES = [...Object.keys(EFFECTS).map((text) => text.split(' ')[0]), 'crush~', 'convolve~'];
const SOURCES = ['saw~', 'tri~', 'pulse~', 'drift~', 'noiselike~', 'grains~'];

/** A step of size s gives s, and a smooth sound next to nothing. */
const roughness = (samples) => peakOf(samples.subarray(2), (x, i) => x - 2 * samples[i + 1] + samples[i]);

describe('a change of a float does not click', () => {
  const tone = sine(12000, 130).map((x, i) => x * Math.sin((Math.PI / 2) * Math.min(1, i / 2400)) ** 2);
  const cases = Object.entries(EFFECTS).flatMap(([text, settings]) =>
    Object.entries(settings).map((one) => [text, ...one]),
  );

  test.each(cases)('[%s] %s', (text, name, [first, second]) => {
    const changes = [
      `at 0s: (${name} ${first}) -> it`,
      `at 102ms: (${name} ${second}) -> it`,
      `at 183ms: (${name} ${first}) -> it`,
    ];
    const [heard] = through(`[${text}]`, [tone], {}, ...changes);
    expect(roughness(heard)).toBeLessThan(0.015 * peakOf(heard));
    expect(largestGap(heard, through(`[${text}]`, [tone], {}, changes[0])[0])).toBeGreaterThan(1e-4);
  });

  test.each([
    ['tri~ 50', 'freq 130'],
    ['drift~ 5', 'rate 50'],
    ['adsr~ 10 10 1 10', 'sustain 0.1'],
    ['grains~', 'pitch -12, size 20, density 200'],
  ])('[%s] %s', (text, change) => {
    const heard = play(
      `[${text}]`,
      { seconds: 0.2 },
      text.startsWith('adsr') ? 'at 0s: it' : '',
      `at 52ms: (${change}) -> it`,
    );
    expect(roughness(heard)).toBeLessThan(0.015 * peakOf(heard));
  });
});

const chord = (rate) => mix(...[310, 1170, 4300].map((hz) => sine(0.35 * rate, hz, 0.05, rate)));

test.each(NAMES)('with no arguments, [%s] gives a sane level, alike at 44.1 and 192 kHz', (name) => {
  const [low, high] = [44100, 192000].map((rate) => through(`[${name}]`, [chord(rate)], { rate })[0]);
  expectWithin(levelOf(low), levelOf(chord(44100)), 12);
  expectWithin(levelOf(high), levelOf(low), name === 'reverb~' ? 1.5 : 0.3);
  const [one, other] = [tonesOf(low, 44100), tonesOf(high, 192000)];
  if (/tilt|allpass|saturate|crush|compress/.test(name)) expectWithin(other.levelAt(4300), one.levelAt(4300), 0.3);
});

test.each(SOURCES)('with no arguments, [%s] gives a sane level, alike at 44.1 and 192 kHz', (name) => {
  const [low, high] = [44100, 192000].map((rate) => play(`[${name}]`, { rate, seconds: 0.35 }));
  expect(levelOf(low)).toBeGreaterThan(-40);
  expect(peakOf(low)).toBeLessThan(1.3);
  expectWithin(levelOf(high), levelOf(low), /noiselike|grains/.test(name) ? 3 : 0.05);
});

test.each(NAMES)('[%s] follows the channels of its input', (name) => {
  const isStereo = name === 'reverb~' || name === 'width~';
  for (const count of [1, 6]) {
    const input = Array.from({ length: count }, (_, channel) => sine(640, 200, channel === 4 ? 0 : 0.1));
    const heard = through(`[${name}]`, input);
    expect(heard).toHaveLength(isStereo ? 2 : count);
    if (heard.length === 6) expect(peakOf(heard[4])).toBe(0);
  }
});

test.each(['drift~ 50', 'noiselike~', 'grains~', 'wow~', 'chorus~'])(
  '[%s] takes its randomness from the seed',
  (text) => {
    const feed = /wow|chorus/.test(text) ? '[osc~ 440] -> ' : '';
    const heard = (seed, more = '') =>
      channelsOf(`${feed}[${text} ${more}] -> [dac~ 1]`, { seed, rate: 8000, seconds: 0.3 })[0];
    expect(largestGap(heard(1), heard(1))).toBe(0);
    expect(largestGap(heard(1), heard(2))).toBeGreaterThan(0.01);
    expect(largestGap(heard(1, '@seed 5'), heard(2, '@seed 5'))).toBe(0);
  },
);
