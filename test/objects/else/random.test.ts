import { describe, expect, test } from 'vitest';
import { render } from '../../support/render.ts';
import { expectSamples, run, sent } from './support.ts';

describe("a seed gives ELSE's own numbers", () => {
  test.each([
    ['white~ -seed 1', '0.619452 0.594141 0.903865 0.980104'],
    ['brown~ -seed 1 1', '0.619452 0.786407 0.309728'],
    ['pink~ -seed 1 2', '0.941984 0.0119746 -0.294279 -0.61496'],
    ['pink~ -seed 1', '0.617174 0.3437 0.290471'],
    ['stepnoise~ -seed 1 300', '0.619452 0.619452 0.619452 0.619452 0.594141'],
    ['rampnoise~ -seed 1 300', '0.619452 0.611858 0.604265 0.596672 0.656086'],
    ['dust2~ -seed 1 500', '0 0 0 0 0 0.920684 0 0 0.523467'],
    ['randpulse~ -seed 1 300', '0.619452 0.619452 0 0 0.594141'],
  ])('[%s]', (box, expected) => expectSamples(run(box), expected));

  test('for messages too', () => {
    expect(sent('rand.i -seed 1 0 100', [0], ['bang, bang, bang'])).toBe('0:81|0:80|0:96');
    expect(sent('brown -seed 1', [0], ['bang, bang'])).toBe('0:68.4169|0:73.1329');
  });
});

const [SECOND, FRAMES] = [16000, 64000];
const noise = (box, options) => run(box, { rate: SECOND, frames: FRAMES, ...options });
const mean = (samples) => samples.reduce((sum, x) => sum + x, 0) / samples.length;
const power = (samples) => mean(samples.map((x) => x * x));
const perSecond = (samples, isEvent) => (samples.filter(isEvent).length * SECOND) / FRAMES;
const changes = (x, i, all) => i > 0 && x !== all[i - 1];

/** The mean power at a frequency, over many short Hann windows. */
function density(samples, hz, size = 1000) {
  let sum = 0;
  for (let start = 0; start + size <= samples.length; start += size / 2) {
    let [re, im] = [0, 0];
    for (let i = 0; i < size; i++) {
      const [x, angle] = [samples[start + i] * Math.sin((Math.PI * i) / size) ** 2, (2 * Math.PI * hz * i) / SECOND];
      [re, im] = [re + x * Math.cos(angle), im + x * Math.sin(angle)];
    }
    sum += re * re + im * im;
  }
  return sum;
}

describe('statistics', () => {
  test.each([
    ['white~', 0],
    ['velvet~ 4000', 0],
    ['pink~', -3],
    ['brown~', -6],
  ])('[%s] slopes by %d dB an octave', (box, slope) => {
    const samples = noise(box);
    expect(Math.abs((10 * Math.log10(density(samples, 2400) / density(samples, 150))) / 4 - slope)).toBeLessThan(0.5);
  });

  test.each([
    ['white~', 1 / 3],
    ['white~ -clip', 1],
    ['gray~', 1 / 3],
    ['stepnoise~ 4000', 1 / 3],
    ['rampnoise~ 1000', 2 / 9],
    ['lfnoise~ 1000 1', 2 / 9],
    ['randpulse~ 1000', 1 / 6],
    ['oscnoise~ 31.25', 1 / 3],
  ])('[%s] is centred, with a power of %d', (box, expected) => {
    const samples = noise(box);
    expect(Math.abs(mean(samples))).toBeLessThan(0.08);
    expect(Math.abs(power(samples) / expected - 1)).toBeLessThan(0.12);
  });

  test.each([
    ['dust~ 500', (x) => x > 0, 500],
    ['dust2~ 500', (x) => x < 0, 250],
    ['velvet~ 500 0.8', (x) => x === 1, 400],
    ['stepnoise~ 500', changes, 500],
    ['randpulse2~ 500', changes, 500],
    ['perlin~ 500', (x) => Math.abs(x) < 1e-7, 500],
    ['tempo~ -on -hz 500 50', (x) => x === 1, 487],
    ['gendyn~ -interp 0 -bw 0 -n 2', changes, 880],
  ])('[%s] has its events at the right rate', (box, isEvent, expected) => {
    expect(Math.abs(perSecond(noise(box), isEvent) / expected - 1)).toBeLessThan(0.1);
  });

  test('[rand.i~] gives each whole number of its range equally often', () => {
    const samples = noise('rand.i~ 1 4', { signals: { 0: (n) => 1 - (n % 2) } });
    for (const value of [1, 2, 3, 4]) expect(samples.filter((x) => x === value).length / FRAMES).toBeCloseTo(0.25, 1.7);
  });

  test('[chance~] follows its weights', () => {
    expect(mean(noise('chance~ 70', { signals: { 0: (n) => n % 2 } }))).toBeCloseTo(0.35, 1.7);
  });

  test('[markov] makes only the steps that it has learnt, and all of them', () => {
    const notes = sent('markov', [0], ['learn 1, learn 2, learn 1, learn 3, create', ...Array(60).fill('bang')]).split(
      '|',
    );
    const steps = new Set(notes.slice(1).map((note, i) => notes[i].at(-1) + note.at(-1)));
    expect([...steps].sort()).toEqual(['12', '13', '21', '31']);
  });

  test('boxes and channels without a seed differ, and follow --seed', () => {
    const pair = (seed) => render('[else/white~ -ch 2] -> [dac~]', { seed }).channels;
    const [left, right] = pair(1);
    expect(Math.abs(mean(left.map((x, i) => x * right[i])))).toBeLessThan(0.02);
    expect(pair(1)[0]).toEqual(left);
    expect(pair(2)[0]).not.toEqual(left);
  });
});
