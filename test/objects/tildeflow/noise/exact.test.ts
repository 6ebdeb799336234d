import { describe, expect, test } from 'vitest';
import { load, pull } from '../../../support/render.ts';
import { channelsOf, COLOURS, errorOf, peakOf, play, programme, signalOf } from './measure.ts';
import * as model from './models.ts';

const EXACT = 1e-4;
const frames = 96000;

describe.each([44100, 192000])('at %i Hz', (rate) => {
  const input = programme(frames);
  const options = { rate, frames, input: [input] };

  test.each(COLOURS.slice(0, 6))('noiseosc~ %s', (colour) => {
    expect(errorOf(play(`[noiseosc~ ${colour} @seed 77]`, options), model.noiseosc(colour, 77, rate))).toBeLessThan(
      EXACT,
    );
  });

  test('pink~, whose seed 0 is seed 1', () => {
    expect(errorOf(play('[pink~ @seed 0]', options), model.noiseosc('pink', 1, rate))).toBeLessThan(EXACT);
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 0.3, 1.5, 5.8])('classic noises~ %f', (type) => {
    const colours = model.classicColours(5, rate);
    const samples = play(`[noises~ ${type} 0.9 @classic 1 @seed 5]`, options);
    expect(errorOf(samples, () => model.morph(colours(), type) * 0.4 * 0.9)).toBeLessThan(EXACT);
  });

  test('classic brown without its DC blocker', () => {
    const colours = model.classicColours(5, rate, false);
    const samples = play('[noises~ brown 1 @classic 1 @dc_blocking 0 @seed 5]', options);
    expect(errorOf(samples, () => colours()[2] * 0.4)).toBeLessThan(EXACT);
  });

  test('classic noises~ glides from its arguments: to a float, and ten times as slowly to a signal', () => {
    const [colours, a] = [model.classicColours(5, rate), model.forTime(0.01, rate)];
    const [type, amp] = [model.onePole(a / 10, 1), model.onePole(a, 0.2)];
    const statements = ['[sig~ 4.5] -> it.type', '[loadbang] -> (1) -> it.amp'];
    const samples = play('[noises~ 1 0.2 @classic 1 @seed 5]', options, ...statements);
    expect(errorOf(samples, () => model.morph(colours(), type(4.5)) * 0.4 * amp(1))).toBeLessThan(EXACT);
  });

  test.each([-5, 0, 30, 9000, 200000])('sparse~ %i', (freq) => {
    const next = model.sparse(12345, rate);
    expect(errorOf(play(`[sparse~ ${freq} @seed 12345]`, options), () => next(freq))).toBeLessThan(1e-7);
  });

  test('sparse~ follows a signal sample by sample', () => {
    const [freq, next] = [input.map((x) => x * 30000), model.sparse(9, rate)];
    const samples = play('[adc~ 1] -> [sparse~ @seed 9]', { ...options, input: [freq] });
    expect(errorOf(samples, (i) => next(freq[i]))).toBeLessThan(1e-7);
  });

  test.each([
    ['', [0.3, 15, 0.4, 1.5, 0.5, 0.5]],
    ['1 200 0.9 20 0.8 1', [1, 200, 0.9, 20, 0.8, 1]],
    ['7 900 7 900 -1 7', [1, 200, 1, 20, 0, 1]],
  ])('vinyl~ %s', (args, values) => {
    const next = model.vinyl(values, 3, rate);
    expect(errorOf(play(`[adc~ 1] -> [vinyl~ ${args} @seed 3]`, options), (i) => next(input[i]))).toBeLessThan(EXACT);
  });

  const hiss = (freq, db) => {
    const [pink, shelf] = [model.kellet(), model.cookbook('highshelf', freq, db, 0.707, rate)];
    return (w) => shelf(pink(w));
  };

  test.each([
    ['tapehiss~', hiss(5000, 3), { level: -24, floor: -12 }],
    [
      'tapehiss~ 6 -40 2 @attack 1 @release 30 @shelf_freq 900 @shelf_gain -6',
      hiss(900, -6),
      { level: 6, floor: -40, sensitivity: 2, attack: 1, release: 30 },
    ],
    ['asperity~', (w) => w, { level: -24, floor: -96 }],
    ['asperity~ 12 -20 0', (w) => w, { level: 12, floor: -20, sensitivity: 0 }],
  ])('%s', (box, source, settings) => {
    const next = model.following(source, settings, 8, rate);
    const [sum, noise] = channelsOf(`it = [adc~ 1] -> [${box} @seed 8]\nit -> [dac~ 1]\nit.1 -> [dac~ 2]`, options);
    expect(errorOf(noise, (i) => next(input[i]))).toBeLessThan(EXACT * model.gain(Math.min(0, settings.level)));
    expect(errorOf(sum, (i) => input[i] + noise[i])).toBeLessThan(1e-6);
  });

  test.each([
    ['', 10, 100],
    ['0 2000', 0, 2000],
    ['300 0', 300, 0],
  ])('envfollow~ %s', (args, attack, release) => {
    const next = model.envfollow(attack, release, rate);
    expect(errorOf(play(`[adc~ 1] -> [envfollow~ ${args}]`, options), (i) => next(input[i]))).toBeLessThan(1e-6);
  });

  test.each([
    [30, 0.99],
    [1000, 0.5],
    [15000, 0],
  ])('lores~ %f %f', (cutoff, resonance) => {
    const next = model.lores(rate);
    const samples = play(`[adc~ 1] -> [lores~ ${cutoff} ${resonance}]`, options);
    expect(errorOf(samples, (i) => next(input[i], cutoff, Math.fround(resonance)))).toBeLessThan(1e-5);
  });

  test('lores~ follows signals sample by sample', () => {
    const [cutoff, resonance] = [
      signalOf(frames, (i) => 2000 + 1500 * Math.sin(i / 40)),
      signalOf(frames, (i) => (0.8 * i) / frames),
    ];
    const statements = ['[adc~ 1] -> it', '[adc~ 2] -> it.cutoff', '[adc~ 3] -> it.resonance'];
    const samples = play('[lores~]', { ...options, input: [input, cutoff, resonance] }, ...statements);
    const next = model.lores(rate);
    expect(errorOf(samples, (i) => next(input[i], cutoff[i], resonance[i]))).toBeLessThan(1e-5);
  });
});

test("lores~ has the step response that pd-cyclone's gave at 48 kHz", () => {
  const cyclone = {
    0: 0.02462488,
    1: 0.07206731,
    5: 0.438988,
    20: 1.591592,
    40: 0.6411793,
    64: 1.150254,
    200: 0.9934246,
  };
  const samples = play('[sig~ 1] -> [lores~ 1200 0.8]');
  for (const [index, value] of Object.entries(cyclone)) expect(samples[index]).toBeCloseTo(value, 4);
});

describe('messages', () => {
  const start = (chain) => load(`it = ${chain}\n[r to] -> it\nit -> [dac~ 1]`).engine;

  test('noiseosc~ changes colour by name in any case, and reset starts it again', () => {
    const engine = start('[noiseosc~ @seed 4]');
    pull(engine, 640);
    for (const [name, colour] of [
      ['PINK', 'pink'],
      ['Gray', 'grey'],
      ['blue', 'blue'],
    ]) {
      engine.set('to', [name]);
      engine.set('to', ['reset']);
      expect(errorOf(pull(engine, 640)[0], model.noiseosc(colour, 4, 48000))).toBeLessThan(EXACT);
    }
  });

  test("reset goes back to the stream of the box's place", () => {
    const engine = start('[pink~]');
    const first = pull(engine, 640);
    engine.set('to', ['reset']);
    expect(pull(engine, 640)).toEqual(first);
  });

  test.each([
    'noises~ 1.5',
    'noises~ 6',
    'noiseosc~',
    'sparse~ 5000',
    'velvet~',
    'asperity~ 0 0',
    'crackle~ 5000 @decay 0',
  ])('seed N does what @seed N does to %s', (box) => {
    const engine = start(`[${box}]`);
    pull(engine, 640);
    engine.set('to', ['seed', 21]);
    expect(pull(engine, 640)).toEqual(pull(start(`[${box} @seed 21]`), 640));
  });

  test('a seed that is not a number is a warning', () => {
    expect(load('[loadbang] -> (seed oak) -> [pink~]').warnings.join()).toContain('seed needs a number');
  });

  test('clear stops the ringing of lores~, which never grows', () => {
    const engine = load('it = [lores~ 500 7]\n[r to] -> it\n[adc~ 1] -> it -> [dac~ 1]', {
      input: [signalOf(64, () => 1)],
    }).engine;
    const early = peakOf(pull(engine, 48000)[0].subarray(24000));
    const late = peakOf(pull(engine, 48000)[0]);
    expect(late).toBeLessThan(early);
    expect(late).toBeGreaterThan(0.5);
    engine.set('to', ['clear']);
    expect(peakOf(pull(engine, 640)[0])).toBe(0);
  });
});
