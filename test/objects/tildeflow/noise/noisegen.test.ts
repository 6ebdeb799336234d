import { expect, test } from 'vitest';
import { channelsOf, errorOf, expectWithin, levelOf, peakOf, play, programme } from './measure.ts';

const input = programme(48000);
const options = { input: [input], frames: input.length };
const outlets = (attributes) => channelsOf(`[adc~ 1] -> [noisegen~ ${attributes}] => [dac~]`, options);

test('adds nothing by default', () => {
  const [out, noise] = outlets('');
  expect(errorOf(out, (i) => input[i])).toBe(0);
  expect(peakOf(noise)).toBe(0);
});

test.each([
  ['white', '[noiseosc~] -> [*~ 0.1]'],
  ['pink', '[pink~] -> [*~ 0.1]'],
  ['hiss', 'x = [tapehiss~ -20]\n[adc~ 1] -> x\nx.noise'],
  ['asperity', 'x = [asperity~ -20]\n[adc~ 1] -> x\nx.noise'],
])('@%s is as loud as the object that it stands for', (name, chain) => {
  const [out, noise] = outlets(`@${name} -20`);
  expectWithin(levelOf(noise), levelOf(channelsOf(`${chain} -> [dac~ 1]`, options)[0]), 1);
  expect(errorOf(out, (i) => input[i] + noise[i])).toBeLessThan(1e-6);
});

test('@crackle adds clicks', () => {
  const samples = play('[noisegen~ @crackle -20]', { seconds: 20 });
  expectWithin(peakOf(samples), 0.09, 0.02);
  expect(levelOf(samples)).toBeLessThan(-50);
});

test('takes its levels as messages', () => {
  const samples = play('[noisegen~ @white -20]', { seconds: 1 }, 'at 0.5s: (white -120, pink -40) -> it');
  expectWithin(levelOf(samples.subarray(0, 24000)), -24.8, 0.2);
  expectWithin(levelOf(samples.subarray(33600)), -49.3, 1.5);
});

test('takes its attributes in a .pd file', () => {
  const pd =
    '#N canvas 0 0 450 300 12;\n#X obj 10 10 noisegen~ @white -20;\n#X obj 10 50 dac~ 1;\n#X connect 0 0 1 0;\n';
  expectWithin(levelOf(channelsOf(pd, { seconds: 1 })[0]), -24.8, 0.2);
});
