import { expect, test } from 'vitest';
import { render } from '../../../support/render.ts';
import { differenceDb, rmsDb, sine, whiteNoise } from '../../../support/sounds.ts';
import { channelsOf, expectWithin, peakOf } from '../noise/measure.ts';
import { gainAt } from '../noise/response.ts';
import { impulse, through, withFile } from '../tones.ts';

const INPUT = whiteNoise(4096);
const RESPONSES = [2, 3].map((seed) => whiteNoise(2500, 0.05, seed));

const direct = (input, response) =>
  input.map((_, at) => {
    let sum = 0;
    for (let tap = 0; tap < response.length && tap <= at; tap++) sum += response[tap] * input[at - tap];
    return sum;
  });

const WANTED = RESPONSES.map((response) => direct(INPUT, response));
const expectSame = (heard, wanted) => expect(differenceDb(heard, wanted) - rmsDb(wanted)).toBeLessThan(-110);

test('a mono input goes through each channel of a file, with no delay and at its level', () => {
  const heard = through('[convolve~ room.wav]', [INPUT], withFile('room.wav', RESPONSES, 48000));
  expect(heard).toHaveLength(2);
  heard.forEach((side, index) => expectSame(side, WANTED[index]));
});

test.each([1, 16])('in blocks of %i it has no delay either', (size) => {
  const text = `patch small {\n[block~ ${size}]\n[inlet~] -> [convolve~ room.wav] -> [outlet~]\n}\n[input~] -> [small] -> [dac~ 1]`;
  const [heard] = channelsOf(text, { input: [INPUT], frames: 4096, ...withFile('room.wav', [RESPONSES[0]], 48000) });
  expectSame(heard, WANTED[0]);
});

test.each([44100, 96000, 192000])('a response made at 48 kHz is the same filter at %i Hz', (rate) => {
  const response = impulse(400).fill(0.5, 100, 101);
  const [heard] = through('[convolve~ room.wav]', [impulse(4096)], {
    rate,
    ...withFile('room.wav', [response], 48000),
  });
  for (const hz of [20, 480, 960, 4800, 9600]) expectWithin(gainAt(heard, hz, rate), gainAt(response, hz, 48000), 0.2);
});

test('a table serves too, and a new response takes over without a click while the old rings out', () => {
  const tables = ['[table a 3000]', '[table b 1]', '[loadbang] -> (; a 2400 1; b 0 -0.5)', 'at 100ms: (set b) -> it'];
  const input = sine(14400, 100);
  const [heard] = through('[convolve~ a]', [input], {}, ...tables);
  expectWithin(heard[2400 + 120], 0.5, 1e-5);
  expectWithin(heard[6000 + 120], -0.25, 1e-5);
  expectWithin(heard[12000 + 120], -0.25, 1e-5);
  expect(peakOf(heard.subarray(1), (x, i) => x - heard[i])).toBeLessThan(0.008);
});

test('a table that is not there, and channels that are not used, are reported', () => {
  expect(render('[table room 9]\n[convolve~ rom]').warnings).toEqual([expect.stringContaining('Did you mean "room"')]);
  const { warnings } = render('[adc~] => [convolve~ a.wav]', withFile('a.wav', [...RESPONSES, ...RESPONSES], 48000));
  expect(warnings).toEqual([expect.stringContaining('not used')]);
});
