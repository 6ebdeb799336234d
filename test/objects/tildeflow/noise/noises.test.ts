import { describe, expect, test } from 'vitest';
import { bandLevel, bandLevels, slopeOf, spectrumOf } from '../../../../runtime/sound/analysis/index.ts';
import { load, pull } from '../../../support/render.ts';
import {
  COLOURS,
  correlationOf,
  countOf,
  errorOf,
  expectWithin,
  levelOf,
  meanOf,
  peakOf,
  play,
  RATES,
  signalOf,
} from './measure.ts';
import * as model from './models.ts';
import { frequencies, gainAt, idealGain, impulseResponse, POWERS } from './response.ts';

const audibleLevel = (samples, rate) => bandLevel(spectrumOf(samples, rate, 65536), 20, 20000);

describe.each([...RATES, 50000, 56000, 88200])('the filters at %i Hz', (rate) => {
  test.each(POWERS.map((power, colour) => [COLOURS[colour], colour, power]))(
    '%s lies on its ideal line',
    (_, colour, power) => {
      const response = impulseResponse(colour, rate);
      const worst = (low, high) =>
        peakOf(frequencies(low, high), (hz) => gainAt(response, hz, rate) - idealGain(power, hz, rate));
      expect(worst(31.5, 16000)).toBeLessThan(0.03);
      expect(worst(20, 20000)).toBeLessThan(0.12);
      const dc = response.reduce((sum, x) => sum + x);
      if (power !== 0) expect(Math.abs(dc)).toBeLessThan(0.01 * model.gain(gainAt(response, 31.5, rate)));
    },
  );

  test('grey is the two shelves', () => {
    const shelves = model.shelves(rate);
    const [response, wanted] = [impulseResponse(5, rate), signalOf(rate, (i) => shelves(i === 0 ? 1 : 0))];
    expect(errorOf(response, (i) => (wanted[i] * response[0]) / wanted[0])).toBeLessThan(1e-6);
  });
});

describe.each(RATES)('the noise at %i Hz', (rate) => {
  test.each(COLOURS)('%s has its slope and level, with no DC and no clipping', (colour) => {
    const samples = play(`[noises~ ${colour} 1]`, { rate, seconds: 20 });
    const spectrum = spectrumOf(samples, rate, rate > 48000 ? 131072 : 32768);
    const power = [...POWERS, undefined, 0][COLOURS.indexOf(colour)];
    if (power !== undefined) expectWithin(slopeOf(spectrum), power * 3.0103, 0.05, 'the slope');
    const capped = colour === 'velvet' ? 10 * Math.log10((2205 * 2 * 19980) / rate ** 2) : 0;
    expectWithin(bandLevel(spectrum, 20, 20000), Math.min(-20, capped), 0.3, 'the level');
    expect(Math.abs(meanOf(samples, (x) => x))).toBeLessThan(0.002);
    expect(peakOf(samples)).toBeLessThanOrEqual(colour === 'velvet' ? 1 : 0.95);
  });

  test('velvet has 2205 impulses a second, of one height and either sign', () => {
    const samples = play('[noises~ velvet 1]', { rate, seconds: 2 });
    expect(countOf(samples, (x) => x !== 0)).toBe(4410);
    expect(new Set(samples.map(Math.abs)).size).toBe(2);
    expectWithin(
      countOf(samples, (x) => x > 0),
      2205,
      130,
    );
  });
});

test('the third-octave bands of three minutes of pink are even', () => {
  const bands = bandLevels(spectrumOf(play('[noises~ pink 1]', { seconds: 180 }), 48000, 65536), 3);
  for (const { hz, db } of bands) expectWithin(db, -20 - 10 * Math.log10(3 * Math.log2(1000)), 0.3, `${hz} Hz`);
});

test.each([8000, 22050])('at %i Hz every colour keeps its level', (rate) => {
  for (const colour of COLOURS)
    expectWithin(audibleLevel(play(`[noises~ ${colour} 1]`, { rate, seconds: 30 }), rate), -20, 0.3, colour);
});

test.each(['1', '1024 4', '64 1 4', '64 1 0.25'])('pink is the same noise inside [block~ %s]', (args) => {
  const samples = play('[inner]', { seconds: 2 }, `patch inner {\n[block~ ${args}]\n[noises~ pink 1] -> [outlet~]\n}`);
  // Four overlapping blocks add up.
  expectWithin(levelOf(samples), args === '1024 4' ? -13 : -19, 1.5);
});

describe('the morph', () => {
  const frames = 9600;
  const pure = () => COLOURS.map((colour) => play(`[noises~ ${colour} 1 @seed 1]`, { frames }));

  test.each([0.5, 1.25, 2.5, 3.9, 4.5, 5.5])('%f mixes its neighbours at the common level', (type) => {
    const [colours, samples] = [pure(), play(`[noises~ ${type} 1 @seed 1]`, { seconds: 10 })];
    expect(
      errorOf(samples.subarray(0, frames), (i) =>
        model.morph(
          colours.map((colour) => colour[i]),
          type,
        ),
      ),
    ).toBeLessThan(1e-5);
    expectWithin(audibleLevel(samples, 48000), -20, 0.3);
  });

  test('never passes ±1, even where velvet stands at 1', () => {
    expect(peakOf(play('[noises~ 5.7 1]', { rate: 96000, seconds: 1 }))).toBe(1);
  });

  test.each([
    ['floats', 0.01, (value) => `[loadbang] -> (${value})`],
    ['signals', 0.001, (value) => `[sig~ ${value}]`],
  ])('a step of %s glides for %f s, so it does not click', (_, seconds, source) => {
    const [type, amp] = [1, 0.2].map((start) => model.onePole(model.forTime(seconds, 48000), start));
    const [colours, samples] = [
      pure(),
      play('[noises~ 1 0.2 @seed 1]', { frames }, `${source(2)} -> it.type`, `${source(1)} -> it.amp`),
    ];
    expect(
      errorOf(
        samples,
        (i) =>
          amp(1) *
          model.morph(
            colours.map((colour) => colour[i]),
            type(2),
          ),
      ),
    ).toBeLessThan(1e-5);
  });

  test('amp 0 reaches true silence', () => {
    expect(peakOf(play('[noises~ brown 1]', { seconds: 0.3 }, '[loadbang] -> (amp 0) -> it').subarray(9600))).toBe(0);
  });

  test('a colour stands still while it is out of the mix', () => {
    const samples = play('[noises~ white 1 @seed 1 @morphing 0]', { seconds: 1 }, 'at 0.5s: (Pink) -> it');
    const [white, pink] = ['white', 'pink'].map((colour) => play(`[noises~ ${colour} 1 @seed 1]`, { seconds: 1 }));
    const change = samples.findIndex((x, i) => x !== white[i]);
    // Half way, after 10 ms · ln 2.
    expectWithin(change, 24000 + 333, 2);
    expect(samples.subarray(change)).toEqual(pink.subarray(change % 64, (change % 64) + 48000 - change));
  });

  test('a signal that sweeps every colour in each block hears them all', () => {
    const sweep = signalOf(frames, (i) => (i % 64 < 32 ? 0 : 6));
    const type = model.onePole(model.forTime(0.001, 8000));
    const colours = COLOURS.map((colour) => play(`[noises~ ${colour} 1 @seed 1]`, { frames, rate: 8000 }));
    const samples = play('[adc~ 1] -> [noises~ 0 1 @seed 1]', { frames, rate: 8000, input: [sweep] });
    expect(
      errorOf(samples, (i) =>
        model.morph(
          colours.map((colour) => colour[i]),
          type(sweep[i]),
        ),
      ),
    ).toBeLessThan(1e-5);
  });

  test('@morphing 0 snaps to the nearest colour, and values out of range are clamped', () => {
    const colours = pure();
    for (const [args, colour] of [
      ['1.4 1 @morphing 0', 1],
      ['2.5 1 @morphing 0', 3],
      ['9 7', 6],
      ['-3 1', 0],
      ['GRAY 1', 5],
    ]) {
      expect(play(`[noises~ ${args} @seed 1]`, { frames })).toEqual(colours[colour]);
    }
  });
});

describe.each(['0', '1', '2', '3', '4', '5', '6', '1.3', '4.5', '2.6 @morphing 0', '1.5 @classic 1'])(
  '[noises~ %s]',
  (args) => {
    test('gives the same samples whether or not messages can reach it', () => {
      const box = `[noises~ ${args}]`;
      expect(play(box, {}, '[r unused] -> it').map((x) => x + 0)).toEqual(play(box).map((x) => x + 0));
    });
  },
);

test('follows a param without being compiled again', () => {
  const { engine } = load('param colour 0\nparam amp 1\n[noises~ $colour $amp] -> [dac~ 1]');
  const { program } = engine;
  engine.set('colour', [2]);
  engine.set('amp', [0.1]);
  const samples = pull(engine, 480000)[0].subarray(9600);
  expectWithin(slopeOf(spectrumOf(samples, 48000)), -6.02, 0.1);
  expectWithin(audibleLevel(samples, 48000), -40, 0.5);
  expect(engine.program.module).toBe(program.module);
});

test('takes messages from a cord that is made while it runs', () => {
  const patch = [
    '#N canvas 0 0 450 300 12',
    '#X obj 0 0 noises~ brown 1',
    '#X obj 0 0 dac~ 1',
    '#X obj 0 0 r colour',
    '#X obj 0 0 r edit',
    '#X obj 0 0 s pd-test.pd',
    '#X connect 0 0 1 0',
    '#X connect 3 0 4 0;\n',
  ];
  const { engine } = load(patch.join(';\n'));
  pull(engine, 6400);
  engine.set('edit', ['connect', 2, 0, 0, 0]);
  engine.set('colour', ['pink']);
  const [samples] = pull(engine, 96000);
  expect(peakOf(samples)).toBeLessThan(0.7);
  expectWithin(slopeOf(spectrumOf(samples.subarray(9600), 48000)), -3.01, 0.2);
});

test('an edit from one colour to another takes over no state', () => {
  const [older, newer, fresh] = ['brown', 'pink', 'pink'].map(
    (colour) => load(`[noises~ ${colour}] -> [dac~ 1]`).engine,
  );
  pull(older, 6400);
  newer.adoptState(older);
  expect(pull(newer, 640)).toEqual(pull(fresh, 640));
});

test('the colours of one box are unrelated', () => {
  const slopes = COLOURS.map((colour) => play(`[noises~ ${colour} 1 @seed 1] -> [rzero~ 1]`, { seconds: 2 }));
  slopes.forEach((a, i) => slopes.slice(0, i).forEach((b) => expect(Math.abs(correlationOf(a, b))).toBeLessThan(0.02)));
});

test.each(['pink', 'brown'])('%s is at its level from its first millisecond', (colour) => {
  const voice = `patch power {\nsquare = [*~]\n[noises~ ${colour} 1] -> square.0, square.1\nsquare -> [outlet~]\n}`;
  const power = play('[clone power 1000]', { seconds: 0.3 }, voice);
  const level = (from, to) => 10 * Math.log10(meanOf(power.subarray(from, to), (x) => x));
  expectWithin(level(0, 48), level(9600), 0.6);
});

test.each([0.4, 1.6, 3.5, 5.5])('type %d gives the same samples as a signal and as a fixed argument', (type) => {
  const [fixed, driven] = [play(`[noises~ ${type}]`), play(`[noises~ ${type}]`, {}, `[sig~ ${type}] -> it.type`)];
  expect(peakOf(driven, (x, i) => x - fixed[i])).toBeLessThan(1e-5);
});
