import { describe, expect, test } from 'vitest';
import { bandLevel, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { render } from '../../../support/render.ts';
import {
  countOf,
  errorOf,
  expectCount,
  expectWithin,
  levelOf,
  meanOf,
  peakOf,
  play,
  programme,
  signalOf,
} from './measure.ts';

const isImpulse = (x) => x !== 0;

describe.each([44100, 96000])('rates at %i Hz', (rate) => {
  test.each([
    ['sparse~', 30],
    ['sparse~ 700', 700],
    ['velvet~', 2205],
    ['crackle~ @decay 0', 3],
    ['crackle~ 400 @decay 0', 400],
  ])('[%s] fires %i times a second', (box, perSecond) => {
    expectCount(countOf(play(`[${box}]`, { rate, seconds: 20 }), isImpulse), 20 * perSecond);
  });

  test('vinyl~ pops as often as it is told', () => {
    const samples = play('[vinyl~ 0 0 0 2 1 1]', { rate, seconds: 60 });
    expectCount(
      countOf(samples, (x, i) => x > 0.4 && samples[i - 1] <= 0.4),
      120,
    );
  });
});

test('sign~ gives −1, 0 or 1', () => {
  const input = [Float32Array.of(-3, -1e-30, -0, 0, 1e-30, 0.5)];
  expect([...play('[adc~ 1] -> [sign~]', { input, frames: 6 })]).toEqual([-1, -1, 0, 0, 1, 1]);
});

describe('velvet~', () => {
  test('is sparse~ into sign~', () => {
    expect(play('[velvet~ @seed 6]')).toEqual(play('[sparse~ 2205 @seed 6] -> [sign~]'));
  });

  test.each([1000, 2205, 30000, 48000])('on a grid of %i Hz has one impulse in each period', (freq) => {
    const periods = [...play(`[velvet~ ${freq} @grid 1]`, { seconds: 1 })].flatMap((x, i) =>
      x ? Math.floor((i * freq) / 48000) : [],
    );
    expect(periods).toEqual(Array.from({ length: freq }, (_, i) => i));
  });

  test('on a grid uses all places and both signs alike', () => {
    const samples = play('[velvet~ 6000 @grid 1]', { seconds: 4 });
    for (let place = 0; place < 8; place++) {
      for (const sign of [-1, 1])
        expectCount(
          countOf(samples, (x, i) => i % 8 === place && x === sign),
          1500,
        );
    }
  });

  test('on a grid of 0 Hz is silent', () => expect(peakOf(play('[velvet~ 0 @grid 1]'))).toBe(0));
});

describe('crackle~', () => {
  test('has mostly small clicks and a few large ones, of either sign', () => {
    const clicks = play('[crackle~ 2000 @decay 0]', { seconds: 10 }).filter(isImpulse);
    for (const height of [0.1, 0.5, 1])
      expectCount(
        countOf(clicks, (x) => Math.abs(x) >= height),
        clicks.length * Math.exp(-height / 0.3),
      );
    expectCount(
      countOf(clicks, (x) => x > 0),
      clicks.length / 2,
    );
    expect(peakOf(clicks)).toBe(1);
  });

  test.each([
    ['', 1],
    ['@decay 3', 3],
  ])('strikes at once and decays: %s', (args, milliseconds) => {
    const samples = play(`[crackle~ ${args} @seed 99999]`, { seconds: 3 });
    const click = samples.subarray(samples.findIndex(isImpulse)).subarray(0, 200);
    expect(errorOf(click, (i) => click[0] * Math.exp(-i / (48 * milliseconds)))).toBeLessThan(
      1e-5 * Math.abs(click[0]),
    );
  });

  test('takes its level in dB', () => {
    const [full, quiet] = [0, -20].map((db) => play(`[crackle~ 500 ${db} @seed 2]`));
    expectWithin(levelOf(quiet) - levelOf(full), -20, 0.001);
  });

  test('has a bed of soft noise only when asked, as loud at any rate', () => {
    expect(peakOf(play('[crackle~ 0]'))).toBe(0);
    const [low, high] = [48000, 192000].map((rate) =>
      spectrumOf(play('[crackle~ 0 @surface -20]', { rate, seconds: 3 }), rate),
    );
    expectWithin(bandLevel(low, 100, 10000), -32, 2);
    expectWithin(bandLevel(high, 100, 10000), bandLevel(low, 100, 10000), 0.5);
    expect(bandLevel(low, 10000, 11000)).toBeLessThan(bandLevel(low, 1000, 2000) - 6);
  });
});

describe('vinyl~', () => {
  test('passes its input bit for bit at amount 0, also after gliding there', () => {
    const input = programme(19200).map((x) => -x);
    const options = { input: [input], frames: input.length };
    const dry = play('[adc~ 1]', options);
    expect(play('[adc~ 1] -> [vinyl~ @amount 0]', options)).toEqual(dry);
    expect(play('[vinyl~]', options, '[adc~ 1] -> it', 'at 10ms: (amount 0) -> it').subarray(9600)).toEqual(
      dry.subarray(9600),
    );
  });

  test.each([
    ['surface', '1 0 0 0 0 1'],
    ['crackle', '0 200 1 0 0 1'],
    ['pop', '0 0 0 20 1 1'],
    ['amount', '1 200 1 20 1 1'],
  ])('glides to a new %s', (name, args) => {
    const [steady, faded] = [[], [`at 1s: (${name} 0) -> it`]].map((statements) =>
      play(`[vinyl~ ${args} @seed 5]`, { seconds: 1.1 }, ...statements).subarray(48000),
    );
    expect(peakOf(steady.subarray(0, 480))).toBeGreaterThan(0);
    expect(peakOf(faded, (x, i) => (steady[i] === 0 ? x : x / steady[i] - Math.exp(-i / 480)))).toBeLessThan(0.01);
  });

  test('sends its meters 60 times a second, even if nothing hears it', () => {
    const input = [signalOf(96000, () => -0.25)];
    const { prints } = render('it = [vinyl~ 1 30 1 4 1 1]\n[adc~ 1] -> it\nit.meters -> [print]', {
      seconds: 2,
      input,
    });
    const lists = prints.map((line) => line.split(' ').slice(1).map(Number));
    const mean = (index) => meanOf(lists, (list) => list[index]);
    expectWithin(lists.length, 120, 1);
    expectWithin(mean(0), 0.25, 0.001, 'the input');
    expectWithin(mean(1), 0.25, 0.04, 'the output');
    expectWithin(mean(2), 0.025, 0.003, 'the surface');
    for (const index of [3, 4]) expect(new Set(lists.map((list) => list[index]))).toEqual(new Set([0, 1]));
    expect(mean(5)).toBeGreaterThan(mean(2));
  });
});
