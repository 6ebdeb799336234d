import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bandLevel, spectrumOf } from '../../runtime/sound/analysis/index.ts';
import { playMidi } from '../../runtime/tools/midi/play.ts';
import { channelsOf, correlationOf, expectWithin, levelOf, peakOf } from '../objects/tildeflow/noise/measure.ts';
import { through, tonesOf } from '../objects/tildeflow/tones.ts';
import { errorsOf, load, memoryEnvironment, pull } from '../support/render.ts';
import { largestGap, sine } from '../support/sounds.ts';

const RATE = 48000;

const textOf = (name) => readFileSync(new URL(`../../patches/${name}.patch`, import.meta.url), 'utf8');
const run = (name, seconds, set, options) => channelsOf(textOf(name), { seconds, set, ...options });
const between = (samples, from, to) => samples.subarray(from * RATE, to * RATE);
const levelIn = (samples, low, high) => bandLevel(spectrumOf(samples, RATE), low, high);
const given = (facts) => ({ environment: { ...memoryEnvironment(), ...facts } });

test('footsteps walk at their pace or take one step, on the ground that is asked for', () => {
  const [walk] = run('footsteps', 1, { pace: 120 });
  expect(levelOf(between(walk, 0.5, 0.6))).toBeGreaterThan(levelOf(between(walk, 0.4, 0.5)) + 20);
  const step = (set, seed) => run('footsteps', 0.8, { pace: 0, gravel: 0, hollow: 0, ...set }, { seed })[0];
  const plain = step();
  expect(peakOf(between(plain, 0.5, 0.8))).toBeLessThan(0.001 * peakOf(plain));
  expect(levelIn(step({ gravel: 1 }), 4000, 12000)).toBeGreaterThan(levelIn(plain, 4000, 12000) + 6);
  expect(levelIn(step({ hollow: 1 }), 170, 330)).toBeGreaterThan(levelIn(plain, 170, 330) + 6);
  expect(largestGap(plain, step({}, 2))).toBeGreaterThan(0.05);
});

test('an impact rings longer for metal, and lower for a large body', () => {
  const hit = (set) => run('impact', 0.5, { interval: 0, ...set })[0];
  const [metal, wood, large] = [hit({ metal: 1 }), hit({ metal: 0 }), hit({ metal: 1, size: 1 })];
  expect(levelOf(between(metal, 0.3, 0.5))).toBeGreaterThan(levelOf(between(wood, 0.3, 0.5)) + 60);
  expectWithin(tonesOf(metal, RATE).strongest(0, 300), 221, 2);
  expectWithin(tonesOf(large, RATE).strongest(0, 80), 66, 1);
});

test('an engine hums at the rate at which its cylinders fire', () => {
  for (const [rpm, cylinders] of [[3000, 4], [2400, 6]] /* prettier-ignore */) {
    const [heard] = run('engine', 0.5, { rpm, cylinders, rev: 0 });
    expectWithin(tonesOf(heard, RATE).strongest() / ((rpm / 120) * cylinders), 1, 0.02);
    expectWithin(levelOf(heard), -20, 5);
  }
});

test('roomtone is a quiet room where it has no input', () => {
  const [left, right] = run('roomtone', 1);
  expectWithin(levelOf(left), -36, 1.5);
  expectWithin(correlationOf(left, right), 0.4, 0.25);
});

test('keys plays its demo, or else only the MIDI file', () => {
  expectWithin(tonesOf(run('keys', 0.4)[0], RATE).strongest(0, 200), 146.8, 1);
  const { engine } = load(textOf('keys'), given({ hasMidiFile: true }));
  playMidi(engine, { events: [{ milliseconds: 100, bytes: [0x90, 69, 100] }] });
  const [left] = pull(engine, RATE / 2);
  expect(peakOf(between(left, 0, 0.1))).toBe(0);
  expectWithin(tonesOf(left, RATE).strongest(0, 600), 440, 2);
  expect(errorsOf('[given mid]')).toContain('"midi" or "input"');
});

test('lofi keeps the level of a tone, and dulls the treble', () => {
  const play = (hz) => run('lofi', 0.3, { dust: 0 }, { input: [sine(RATE, hz, 0.1)] })[0];
  expectWithin(levelOf(play(500)), -20, 3);
  expect(levelOf(play(7500))).toBeLessThan(levelOf(play(500)) - 6);
});

test.each(['cassette', 'record', 'lofi'])('%s keeps the channels of its input, as a patch and as a box', (name) => {
  for (const count of [1, 3]) {
    const input = Array.from({ length: count }, (_, channel) => sine(9000, 400 * (channel + 1), 0.1));
    const asPatch = run(name, 9000 / RATE, {}, { input, ...given({ hasInputFile: true }) });
    const asBox = through(`[${name} @volume -6]`, input);
    expect([asPatch.length, asBox.length]).toEqual([count, count]);
    asPatch.forEach((samples, channel) => {
      const [patch, box] = [samples, asBox[channel]].map((heard) => tonesOf(heard, RATE));
      const hz = 400 * (channel + 1);
      expectWithin(patch.levelAt(hz), -20, 6);
      expectWithin(box.levelAt(hz), patch.levelAt(hz) - 6, 1);
      expect(patch.levelAt(hz === 400 ? 1000 : 400)).toBeLessThan(-45);
    });
  }
});

test('replace~ changes one channel, if the cord has it', () => {
  const replaced = (count) =>
    through('[replace~ 2]', Array(count).fill(Float32Array.of(0.5)), {}, '[sig~ 1] -> it.new');
  expect([1, 3].map((count) => replaced(count).map(([x]) => x))).toEqual([[0.5], [0.5, 1, 0.5]]);
  expect(errorsOf('[replace~ 0]')).toContain('from 1');
});
