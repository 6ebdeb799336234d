import { describe, expect, it } from 'vitest';
import { add, channelOf, defineMultichannel, dual, max, mul, signal } from '../../../../runtime/authoring/index.ts';
import { errorsOf, load, pull, render } from '../../../support/render.ts';

/** A box named `all` that gives these values, one to a channel. */
const steady = (...values) =>
  `all = [snake~ in ${values.length}]\n${values.map((value, i) => `[sig~ ${value}] -> all.${i}\n`).join('')}`;

const lastFrame = (text, options) =>
  render(text, { frames: 256, ...options }).channels.map((samples) => samples.at(-1));

function correlation(a, b) {
  const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

describe('a multichannel cord', () => {
  it('widens the output from the channel of its inlet on', () => {
    expect(lastFrame(`${steady(1, 2, 3)}all -> [dac~ 2]`)).toEqual([0, 1, 2, 3]);
  });

  it('repeats a narrower operand', () => {
    const text = `${steady(1, 2, 3)}two = [snake~ in]\n[sig~ 10] -> two.0\n[sig~ 20] -> two.1
      sum = [+~] -> [dac~ 1]\nall -> sum.0\ntwo -> sum.1`;
    expect(lastFrame(text)).toEqual([11, 22, 13]);
  });

  it('is taken apart by snake~ out, with silence for what it lacks', () => {
    expect(lastFrame(`${steady(1, 2)}all -> [snake~ out 3] => [dac~ 3 2 1]`)).toEqual([0, 2, 1]);
  });

  it('gives each channel the sound that a box of its own would', () => {
    const chain = '[osc~] -> [lores~ 900 0.5] -> [hip~ 30]';
    const { channels } = render(`${steady(220, 330, 440, 550, 660)}all -> ${chain} -> [dac~ 1]`);
    [220, 330, 440, 550, 660].forEach((freq, i) => {
      const alone = render(`[sig~ ${freq}] -> ${chain} -> [dac~ 1]`).samples;
      expect(Math.max(...alone.map((x, at) => Math.abs(x - channels[i][at])))).toBeLessThan(1e-5);
    });
  });

  it('brings floats, params and messages to every channel', () => {
    const text = `param level 2\n${steady(1, 2)}all -> [*~ $level] -> shift -> [dac~ 1]
      shift = [+~ 0]\nat 2ms: (right 100) -> shift\nat 2ms: (3) -> level`;
    expect(lastFrame(text)).toEqual([103, 106]);
  });

  it('brings earlier messages to channels that appear later', () => {
    const text = `in = [adc~ -m 1] -> filter -> scale -> [dac~ 1]\nfilter = [biquad~]\nscale = [*~ 1]
      [loadbang] -> (0 0 2 0 0) -> filter\n[loadbang] -> (5) -> scale.1\nat 2ms: (set 2) -> in`;
    const input = [1, 2].map((value) => new Float32Array(256).fill(value));
    expect(lastFrame(text, { input, channels: 2 })).toEqual([10, 20]);
  });

  it.each(['', '@seed 7'])('has other noise in each channel %s', (seed) => {
    const { channels } = render(`${steady(0, 0, 0)}all -> [asperity~ 0 0 ${seed}] -> [dac~ 1]`, { seconds: 0.5 });
    expect(Math.abs(correlation(channels[0], channels[1]))).toBeLessThan(0.03);
    expect(Math.abs(correlation(channels[1], channels[2]))).toBeLessThan(0.03);
    expect(channels[0]).toEqual(render(`[asperity~ 0 0 ${seed}] -> [dac~ 1]`, { seconds: 0.5 }).samples);
  });

  it.each(['[block~ 256 2]', '[block~ 16]', '[block~ 64 1 2]', '[loadbang] -> (1) -> [switch~]'])(
    'crosses %s',
    (block) => {
      const inner = `patch inner {\n${block}\n[inlet~] -> [*~ 2] -> [outlet~]\n}\n`;
      const alone = (value) => lastFrame(`${inner}[sig~ ${value}] -> [inner] -> [dac~ 1]`, { frames: 1024 })[0];
      expect(lastFrame(`${inner}${steady(1, 3)}all -> [inner] -> [dac~ 1]`, { frames: 1024 })).toEqual([
        alone(1),
        alone(3),
      ]);
      expect(alone(1)).toBeGreaterThan(0);
    },
  );

  it('is added to a mono cord in every channel', () => {
    expect(lastFrame(`${steady(1, 2)}all, [sig~ 10] -> [*~ 1] -> [dac~ 1]`)).toEqual([11, 12]);
  });

  it('keeps the state of every channel over an edit', () => {
    const text = `${steady(220, 330)}all -> [phasor~] -> [dac~ 1]`;
    const [older, newer] = [load(text).engine, load(text).engine];
    pull(older, 640);
    newer.adoptState(older);
    expect(pull(newer, 64)).toEqual(pull(older, 64));
  });
});

describe('clone', () => {
  const voice = `patch voice {\n[inlet~] -> [*~ $1] -> [outlet~]\n}\n${steady(1, 10)}`;
  it.each([
    ['', [6, 60]],
    ['-di', [24]],
    ['-do', [1, 10, 2, 20, 3, 30]],
    ['-d', [1, 20, 3]],
  ])('with "%s" deals and packs channels', (flag, frame) => {
    expect(lastFrame(`${voice}all -> [clone ${flag} -s 1 voice 3] -> [dac~ 1]`)).toEqual(frame);
  });
});

describe('=>', () => {
  it('deals channels over the inlets, and the last takes the rest', () => {
    expect(lastFrame(`${steady(1, 2)}all => [dac~]`)).toEqual([1, 2]);
    expect(lastFrame(`${steady(1, 2, 3, 4)}all => [dac~]`)).toEqual([1, 2, 3, 4]);
    expect(lastFrame(`${steady(1, 2)}all => [dac~ 1 2 3 4]`)).toEqual([1, 2, 1, 2]);
  });

  it('puts several outlets on one cord', () => {
    expect(lastFrame('[sig~ 1] -> [pan~ 1] => [*~ 2] => [dac~]')).toEqual([0, 2]);
  });

  it.each(['tapehiss~', 'asperity~'])('passes over the monitor of %s', (box) => {
    const { channels } = render(`[osc~ 440] -> [${box}] => [dac~]`);
    expect(channels[1]).toEqual(channels[0]);
    expect(channels[0]).toEqual(render(`[osc~ 440] -> [${box}] -> [dac~ 1]`).samples);
  });

  it.each([
    ['svf~ 500', 'dac~', [0, 0]],
    ['svf~ 500', 'dac~ 1', [0]],
    ['svf~ 500', 'dac~ 1 2 3 4', [0, 1, 2, 3]],
    ['rev3~ 100 90', 'dac~', [0, 1]],
    ['rev3~ 100 90', 'dac~ 1 2 3 4', [0, 1, 2, 3]],
    ['rev2~ 100 90', 'dac~', [0, 1]],
    ['vcf~ 3', 'dac~', [0, 1]],
  ])('joins [%s] to [%s] by outlets %j', (box, sink, outlets) => {
    const source = `box = [${box}]\n[noise~] -> box\nout = [${sink}]\n`;
    const cords = outlets.map((outlet, inlet) => `box.${outlet} -> out.${inlet}`).join('\n');
    expect(render(`${source}box => out`).channels).toEqual(render(source + cords).channels);
  });

  it('refuses counts that it cannot match', () => {
    expect(errorsOf('[pan~] => [dac~ 1 2 3]')).toContain('=> cannot join 2 signal outlets');
  });
});

describe('an object that sees its channels', () => {
  const loudest = defineMultichannel({
    name: 'loudest~',
    inlets: { in: signal(''), gain: dual({ help: '', default: 1 }) },
    outlets: { out: signal(''), most: signal('') },
    create: () => ({ channels: (inlets) => [inlets.in, 1] }),
    kernel({ in: channels, gain }) {
      const most = channels.reduce((a, b) => max(a, b));
      return [channels.map((x, i) => mul(add(x, most), channelOf(gain, i))), [most]];
    },
  });
  const backwards = defineMultichannel({
    name: 'backwards~',
    inlets: { in: signal('') },
    outlets: { out: signal('') },
    create: () => ({ prepare: () => (inputs, outputs) => outputs.forEach((out, i) => out.set(inputs.at(-1 - i))) }),
  });
  const objects = [loudest, backwards];

  it('gets them all in a kernel', () => {
    const text = `${steady(1, 5, 2)}all -> box -> [dac~ 1]\nbox = [loudest~ @gain 2]\nbox.most -> [dac~ 4]`;
    expect(lastFrame(text, { objects })).toEqual([12, 20, 14, 5]);
  });

  it('gets them all in a routine', () => {
    expect(lastFrame(`${steady(1, 5, 2)}all -> [backwards~] -> [dac~ 1]`, { objects })).toEqual([2, 5, 1]);
  });
});

describe('input~', () => {
  it.each([1, 2, 6])('keeps %i channels', (count) => {
    const values = Array.from({ length: count }, (_, i) => i + 1);
    const input = values.map((value) => new Float32Array(256).fill(value));
    expect(lastFrame('[input~] -> [dac~ 1]', { input })).toEqual(values);
  });
});

describe('dac~ and adc~', () => {
  // In Pd, they work wherever a block has 64 samples, at any rate, and once for each time that the block runs.
  it.each([
    ['64 2', 0.5],
    ['64 1 2', 0.5],
    ['64 1 4', 1],
  ])('work inside [block~ %s]', (block, level) => {
    const text = `[pd inner] {\n[block~ ${block}]\n[adc~ 1] -> [dac~ 1]\n}`;
    const { samples, warnings } = render(text, { frames: 256, input: [new Float32Array(256).fill(0.25)] });
    expect([samples.at(-1), warnings]).toEqual([level, []]);
  });
});
