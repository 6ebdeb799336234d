/** Effects that set a signal's gain from its level. */
import {
  abs,
  add,
  type Attribute,
  cell,
  clamp,
  control,
  div,
  dual,
  feedback,
  ge,
  gt,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  previous,
  type Real,
  select,
  signal,
  single,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { decibelsToGain, onePole } from '../../shared/dsp/index.ts';
import { duration } from '../envelopes/gated.ts';
import { decibelsOrFloor, movingMean } from '../filters/moving.ts';
import { FILTER_INPUT } from '../filters/ports.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { onTone, shapingTone } from '../parts/examples.ts';
import { between, decayFactor, indicator, latch, nearest, ratioOrZero, samplesOf } from '../parts/kernels.ts';
import { CLEAR } from '../parts/modes.ts';
import { watching } from '../parts/reports.ts';

const LONGEST_AVERAGE = 512;

const decibelSetting = (help: string, fallback: number): Attribute => ({ help, unit: 'dB', default: fallback });
const TIMES = {
  attack: { help: 'The time in which the gain answers a rise of the level.', unit: 'ms', default: 10 },
  release: { help: 'The same for a fall.', unit: 'ms', default: 10 },
};

const rmsOf = (x: Real, samples: Num, longest: number): Real =>
  single(sqrt(max(0, movingMean(mul(x, x), samples, longest))));

/** Follows `x` to within 60 dB in one time upwards, and in another downwards. */
function lagged(x: Real, up: Real, down: Real, rate: number): Real {
  const [rising, falling] = [up, down].map((time) => single(decayFactor(samplesOf(time, rate))));
  return feedback((last) => between(x, last, select(ge(x, last), rising, falling)));
}

/** Goes to each new `x` in a straight line, in one time upwards and in another downwards. */
function glided(x: Real, up: Real, down: Real, rate: number): Real {
  const [rising, falling] = [up, down].map((time) => div(1, add(1, nearest(single(samplesOf(max(time, 0), rate))))));
  return feedback((last) => {
    const step = latch(ne(x, previous(x)), mul(abs(sub(x, last)), select(gt(x, last), rising, falling)));
    return clamp(x, sub(last, step), add(last, step));
  });
}

const REDUCTION = cell('reduction', 'f32', { observed: true });
const REPORT_MS = 100;

const compress = signalObject({
  name: 'compress~',
  help: 'Turns a signal down as its level passes a threshold.',
  example: onTone('compress~ -20 4'),
  args: ['thresh', 'ratio', 'attack', 'release', 'gain', 'size'],
  inlets: { in: FILTER_INPUT },
  outlets: {
    out: signal('The result.'),
    reduction: control(`The change of gain in dB, every ${REPORT_MS} ms while it changes.`),
  },
  attributes: {
    thresh: decibelSetting('The threshold.', -10),
    ratio: { help: 'How many dB over the threshold come out as one.', default: 1, range: [1, Infinity] },
    ...TIMES,
    gain: decibelSetting('The gain after it.', 0),
    size: { help: 'The samples over which the RMS is taken.', default: LONGEST_AVERAGE, range: [1, LONGEST_AVERAGE] },
  },
  create(box) {
    let last = 0;
    const clock = box.clock(() => {
      const now = box.cell(REDUCTION).get();
      clock.delay(REPORT_MS);
      if (now !== last) box.outlets[1].float((last = now));
    });
    return { prepare: () => void (box.outlets[1].isConnected && box.channelIndex === 0 && clock.delay(REPORT_MS)) };
  },
  kernel({ in: x, thresh, ratio, attack, release, gain, size }, { rate }) {
    const over = max(0, sub(decibelsOrFloor(rmsOf(x, size, LONGEST_AVERAGE)), thresh));
    const change = state(REDUCTION).set(neg(glided(mul(over, sub(1, div(1, ratio))), attack, release, rate)));
    return mul(x, decibelsToGain(add(change, gain)));
  },
});

const expand = signalObject({
  name: 'expand~',
  help: 'Turns a signal down as its level falls below a threshold.',
  example: onTone('expand~ -20 2'),
  args: ['thresh', 'ratio', 'attack', 'release', listArgument('unused', 'ELSE allows more arguments.')],
  inlets: { in: FILTER_INPUT },
  outlets: { out: signal('The result.') },
  attributes: {
    thresh: decibelSetting('The threshold.', -10),
    ratio: { help: 'How many dB come out for each one under the threshold.', default: 1, range: [1, Infinity] },
    ...TIMES,
  },
  kernel({ in: x, thresh, ratio, attack, release }, { rate }) {
    const under = min(0, sub(max(-100, decibelsOrFloor(rmsOf(x, LONGEST_AVERAGE, LONGEST_AVERAGE))), thresh));
    return mul(x, decibelsToGain(glided(mul(under, sub(ratio, 1)), attack, release, rate)));
  },
});

const noisegate = signalObject({
  name: 'noisegate~',
  help: 'Silences a signal while its level is under a threshold.',
  example: onTone('noisegate~ -40'),
  flags: { '-size N': 'As `size`.' },
  args: ['thresh', 'attack', 'release'],
  inlets: { in: FILTER_INPUT, thresh: dual(decibelSetting('The threshold.', -100)) },
  outlets: { out: signal('The result.') },
  attributes: {
    ...TIMES,
    size: { help: 'The samples over which the RMS is taken.', default: LONGEST_AVERAGE, range: [1, 8192] },
  },
  kernel: ({ in: x, thresh, attack, release, size }, { rate }) =>
    mul(x, glided(indicator(gt(rmsOf(x, size, 8192), decibelsToGain(thresh))), attack, release, rate)),
});

const LONGEST_NORM_MS = 1000;

const norm = signalObject({
  name: 'norm~',
  help: 'Keeps the RMS of a signal at one level.',
  example: onTone('norm~ -12'),
  flags: { '-size MS': 'Starts off the inlet `size`.' },
  args: ['level'],
  inlets: {
    in: FILTER_INPUT,
    level: dual(decibelSetting('The level.', 0)),
    size: dual({ help: 'The time over which the RMS is taken.', unit: 'ms', default: 10, range: [0, LONGEST_NORM_MS] }),
  },
  outlets: { out: signal('The result.') },
  kernel({ in: x, level, size }, { rate }) {
    const power = onePole(mul(x, x), div(2, add(2, single(samplesOf(size, rate)))));
    return mul(decibelsToGain(level), ratioOrZero(x, sqrt(power)));
  },
});

const follow = signalObject({
  name: 'follow~',
  help: 'Follows the magnitude of a signal.',
  example: shapingTone('[else/pulse~ 2]', 'follow~ 10 150'),
  flags: { '-f': 'Gives a float after each block, in place of a signal.' },
  args: ['attack', 'release'],
  inlets: {
    in: FILTER_INPUT,
    attack: duration('The time to rise to within 60 dB.'),
    release: duration('The time to fall.'),
  },
  outlets: (args) => ({ out: (args.includes('-f') ? control : signal)('The envelope.') }),
  messages: { reset: CLEAR.clear },
  create: (box, { flags }) => ({
    inlets: [{ messages: { reset: () => box.clearState() } }],
    prepare: flags.has('f')
      ? watching(box, box.outlets[0], () => box.outlets[0].float(box.cell(REDUCTION).get()))
      : undefined,
  }),
  variant: ({ args }) => args.includes('-f'),
  kernel({ in: x, attack, release }, { rate, variant: givesFloats }) {
    const level = lagged(abs(x), attack, release, rate);
    return givesFloats ? void state(REDUCTION).set(level) : level;
  },
});

export const dynamics = [compress, expand, noisegate, norm, follow];
