import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bandLevel, slopeOf, spectrumOf } from '../../runtime/sound/analysis/index.ts';
import {
  channelsOf,
  correlationOf,
  expectWithin,
  levelOf,
  peakOf,
  signalOf,
} from '../objects/tildeflow/noise/measure.ts';

const FOLDER = new URL('../../patches/', import.meta.url);
const RATE = 48000;

const run = (name, options) =>
  channelsOf(readFileSync(new URL(`${name}.patch`, FOLDER), 'utf8'), { seconds: 20, ...options });
const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const levelIn = (samples, low, high) => bandLevel(spectrumOf(samples, RATE), low, high);
const slope = (samples) => slopeOf(spectrumOf(samples, RATE));
/** How far the highest peak stands above the level, in dB. Steady noise has about 13. */
const crestOf = (samples) => 20 * Math.log10(peakOf(samples)) - levelOf(samples);

/** From the least to the greatest of a measure over pieces of this many seconds. */
function swingOf(samples, seconds, measure = levelOf) {
  const count = Math.floor(samples.length / RATE / seconds);
  const values = Array.from({ length: count }, (_, i) => measure(between(samples, i * seconds, (i + 1) * seconds)));
  return Math.max(...values) - Math.min(...values);
}

const tone = (hz, level, seconds) => signalOf(seconds * RATE, (i) => level * Math.sin((2 * Math.PI * hz * i) / RATE));

/** Each patch's level in dBFS, and what makes it sound like its name. */
const EXAMPLES = {
  rain: [
    -27,
    ([left, right]) => {
      expect(Math.abs(correlationOf(left, right))).toBeLessThan(0.05);
      expect(levelIn(left, 1000, 8000)).toBeGreaterThan(levelIn(left, 20, 500) + 3);
      expect(crestOf(left)).toBeGreaterThan(17);
      const [drizzle] = run('rain', { seconds: 5, set: { density: 50 } });
      expect(levelOf(drizzle)).toBeLessThan(levelOf(left) - 8);
    },
  ],
  wind: [
    -25,
    ([left]) => {
      expect(levelIn(left, 200, 1500)).toBeGreaterThan(levelIn(left, 3000, 20000) + 12);
      expect(swingOf(left, 1)).toBeGreaterThan(4);
    },
  ],
  ocean: [
    -23,
    ([left, right]) => {
      expect(swingOf(left, 0.5)).toBeGreaterThan(10);
      expect(swingOf(left, 0.5, (piece) => levelIn(piece, 3000, 10000))).toBeGreaterThan(25);
      // The first wave breaks on the left.
      expect(levelOf(between(left, 2.5, 3.5))).toBeGreaterThan(levelOf(between(right, 2.5, 3.5)) + 4);
    },
  ],
  fire: [
    -27,
    ([left]) => {
      expect(levelIn(left, 20, 400)).toBeGreaterThan(levelIn(left, 1000, 20000) + 10);
      expect(crestOf(run('fire', { set: { flames: 0 } })[0])).toBeGreaterThan(30);
    },
  ],
  record: [
    -23,
    ([left, right]) => {
      expect(correlationOf(left, right)).toBeGreaterThan(0.9);
      // The tune opens on A5.
      const opening = between(left, 0.05, 0.6);
      expect(levelIn(opening, 860, 900)).toBeGreaterThan(levelIn(opening, 920, 960) + 20);
      expect(crestOf(run('record', { seconds: 10, set: { music: 0 } })[0])).toBeGreaterThan(20);
    },
  ],
  cassette: [
    -49,
    () => {
      const play = (level, set) => run('cassette', { seconds: 2, input: [tone(1000, level, 2)], set })[0];
      const [soft, loud, steady] = [play(0.1), play(0.9), play(0.1, { wow: 0 })];
      const third = (samples) => levelIn(samples, 2900, 3100) - levelIn(samples, 950, 1050);
      expectWithin(levelOf(soft), -23, 1.5);
      expect(third(loud)).toBeGreaterThan(third(soft) + 15);
      expect(levelIn(loud, 7500, 8500)).toBeGreaterThan(levelIn(soft, 7500, 8500) + 3);
      expect(correlationOf(soft, steady)).toBeLessThan(0.8);
    },
  ],
  sleep: [
    -22,
    ([left]) => {
      expect(slope(left)).toBeLessThan(-8);
      expect(crestOf(left)).toBeLessThan(15);
      expectWithin(levelOf(between(left, 4, 6)) - levelOf(between(left, 9, 11)), 2.2, 1.2, 'a breath');
    },
  ],
  morph: [
    -21.5,
    ([left]) => {
      [0, -3, -6, 3, 6].forEach((wanted, step) =>
        expectWithin(slope(between(left, 1.4 * step + 0.75, 1.4 * step + 1.4)), wanted, 0.4),
      );
      expect(between(left, 9.2, 9.7).filter((x) => x !== 0).length).toBeLessThan(1110);
    },
  ],
  drums: [
    -26,
    ([left]) => {
      const step = (number) => between(left, (number * 15) / 104, ((number + 1) * 15) / 104);
      for (const bar of [0, 16, 96]) {
        expect(levelIn(step(bar), 40, 120)).toBeGreaterThan(levelIn(step(bar + 6), 40, 120) + 20);
        expect(levelIn(step(bar + 4), 1000, 4000)).toBeGreaterThan(levelIn(step(bar + 3), 1000, 4000) + 12);
      }
    },
  ],
  reverb: [
    -27,
    () => {
      const set = { demo: 0, mix: 1, decay: 2 };
      const [left, right] = run('reverb', { seconds: 3, input: [signalOf(1, () => 1)], set });
      const [early, late] = [0.3, 1.3].map((from) => levelIn(between(left, from, from + 0.5), 200, 1000));
      expectWithin(early - late, 30, 3, 'the fall in a second');
      expect(crestOf(between(left, 0.5, 0.6))).toBeLessThan(16);
      expect(Math.abs(correlationOf(left, right))).toBeLessThan(0.2);
    },
  ],
};

/** These are in studio.test.ts. */
const STUDIO_PATCHES = ['footsteps', 'impact', 'engine', 'roomtone', 'keys', 'lofi'];

test('every example is tested', () => {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.patch'));
  expect(files.sort()).toEqual([...Object.keys(EXAMPLES), ...STUDIO_PATCHES].map((name) => `${name}.patch`).sort());
});

describe.each(Object.entries(EXAMPLES))('%s', (name, [level, expectCharacter]) => {
  test('is in stereo at its level, and has its character', () => {
    const channels = run(name);
    expect(channels).toHaveLength(2);
    for (const samples of channels) {
      expectWithin(levelOf(samples), level, 2, 'the level');
      expect(peakOf(samples)).toBeLessThan(0.9);
    }
    expectCharacter(channels);
  });
});
