/** Delays, and the combs and all-passes that are made of them. */
import {
  abs,
  add,
  and,
  type Atoms,
  cell,
  channelCount,
  clamp,
  delayLine,
  div,
  double,
  dual,
  eq,
  floatOf,
  floor,
  ge,
  gt,
  int,
  le,
  max,
  mul,
  neg,
  type Num,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { duration } from '../envelopes/gated.ts';
import { FILTER_INPUT, hertz } from '../filters/ports.ts';
import { type Given, listArgument, signalObject } from '../parts/declare.ts';
import { onNoise, onTone } from '../parts/examples.ts';
import { between, decayFactor, samplesOf, withSignOf } from '../parts/kernels.ts';
import { CLEAR, isSet, perChannel, recompiling } from '../parts/modes.ts';
import { numbersOf, wholeWithin } from '../parts/numbers.ts';
import { spline } from '../parts/tables.ts';

const USUAL_SIZE = 1000;
const LONGEST_LINE = 2 ** 27;
const EMPTIED = cell('age', 'f64');

export interface Line {
  /** Linear. */
  read(samples: Num): Real;
  /** By Catmull and Rom's spline, and linear where the newest point is not there yet. */
  readSmoothly(samples: Num, least: number): Real;
  write(x: Real): void;
}

/** A delay line that `emptyLine` clears, by hiding all that was written before. */
export function clearableLine(length: number): Line {
  const [line, age] = [delayLine(length + 2), state(EMPTIED)];
  age.set(add(age.value, 1));
  const pointsAround = (samples: Num) => {
    const delay = clamp(samples, 0, length);
    const whole = floor(delay);
    const at = (k: number) => select(le(add(whole, k), age.value), line.tap(int.add(int.truncate(whole), k)), 0);
    return { at, whole, fraction: single(sub(delay, whole)) };
  };
  return {
    read(samples) {
      const { at, fraction } = pointsAround(samples);
      return between(at(0), at(1), fraction);
    },
    readSmoothly(samples, least) {
      const { at, whole, fraction } = pointsAround(samples);
      return select(gt(whole, least), spline([-1, 0, 1, 2].map(at), fraction), between(at(0), at(1), fraction));
    },
    write: (x) => line.write(x),
  };
}

export const emptyLine = (box: SignalBox) => (): void => box.cell(EMPTIED).set(0);

export const lineLength = (samples: number): number => wholeWithin(Math.ceil(samples), 1, LONGEST_LINE);

const SIZED = {
  size: { help: 'The longest delay. By default the first argument, or without one a second.' },
  samps: { help: 'Unless 0, times are in samples.' },
};
const SIZE_FLAGS = { '-size N': 'As `size`.', '-samps': 'As `samps 1`.' };
const FREEZE = { freeze: { help: 'Unless 0, it takes no input, and repeats what it holds.' } };
const GAIN_MODE = { gain: { help: 'Unless 0, the feedback is a gain, and not the time to fall by 60 dB.' } };
const DELAY_IO = { outlets: { out: signal('The result.') }, messages: CLEAR };
const DELAY_TIME = duration('The delay.');
const FEEDBACK = dual({ help: 'The time to fall by 60 dB, in milliseconds. If negative, each echo is inverted.' });

function sized(box: SignalBox, { rest }: Given): SignalInstance {
  box.parameter('size').set(floatOf(rest[0]) > 0 ? floatOf(rest[0]) : USUAL_SIZE);
  const size = (value: Atoms) => {
    recompiling(box, 'size').size(value);
    emptyLine(box)();
  };
  return {
    inlets: [
      { messages: { clear: emptyLine(box), size, ...recompiling(box, 'samps'), time: perChannel(box, 'time') } },
    ],
  };
}

const sizeOf = (box: SignalBox) => ({ size: box.parameter('size').get(), isInSamples: isSet(box, 'samps') });

function delayOf(time: Real, rate: number, variant: ReturnType<typeof sizeOf>) {
  const unit = variant.isInSamples ? 1 : rate / 1000;
  const length = lineLength(Math.fround(variant.size * unit));
  return { delay: clamp(mul(double(time), unit), 0, length), length };
}

/** The gain of each trip round a loop of so many samples. */
function loopGain(amount: Real, isGain: Real, delay: Real, rate: number): Real {
  const fallen = decayFactor(div(samplesOf(abs(amount), rate), delay));
  return select(eq(isGain, 0), single(withSignOf(amount, fallen)), amount);
}

const ffdelay = signalObject({
  name: 'ffdelay~',
  help: 'A delay that may be shorter than a block, and may vary.',
  example: onTone('ffdelay~ 20'),
  ...DELAY_IO,
  flags: SIZE_FLAGS,
  args: ['time', listArgument('times', 'Those of further channels.')],
  inlets: { in: FILTER_INPUT, time: DELAY_TIME },
  attributes: { ...SIZED, ...FREEZE },
  create(box, given) {
    const instance = sized(box, { ...given, rest: [Math.max(0, ...numbersOf(given.rest))] });
    let [count, isFed] = [1, false];
    function time(values: Atoms): void {
      perChannel(box, 'time')(values);
      if (channelCount(values.length) !== count) box.recompile();
      count = channelCount(values.length);
    }
    time(given.rest);
    return {
      inlets: [{ messages: { ...instance.inlets![0]!.messages, time } }],
      channels: (inlets) => Math.max(isFed ? 1 : count, inlets.in, inlets.time),
      prepare: ({ connected }) => void (isFed = connected.time),
    };
  },
  variant: sizeOf,
  kernel({ in: x, time, freeze }, setup) {
    const { delay, length } = delayOf(time, setup.rate, setup.variant);
    const line = clearableLine(length);
    line.write(select(eq(freeze, 0), x, line.read(length)));
    return line.readSmoothly(delay, 0);
  },
});

/** y = x + g·y(t − delay) */
const fbdelay = signalObject({
  name: 'fbdelay~',
  help: 'A delay with feedback, which may be as short as one sample.',
  example: onTone('fbdelay~ 100 1000'),
  ...DELAY_IO,
  flags: { ...SIZE_FLAGS, '-gain': 'As `gain 1`.' },
  args: ['time', 'feedback', 'gain'],
  inlets: { in: FILTER_INPUT, time: DELAY_TIME, feedback: FEEDBACK },
  attributes: { ...SIZED, ...FREEZE, ...GAIN_MODE },
  create: sized,
  variant: sizeOf,
  kernel({ in: x, time, feedback: amount, gain, freeze }, setup) {
    const { delay, length } = delayOf(time, setup.rate, setup.variant);
    const line = clearableLine(length);
    const y = add(x, mul(loopGain(amount, gain, max(delay, 1), setup.rate), line.readSmoothly(max(delay, 1), 1)));
    line.write(select(eq(freeze, 0), y, line.read(length)));
    return y;
  },
});

/** y = a·x + b·x(t − delay) + c·y(t − delay)  */
function comb(x: Real, [a, b, c]: readonly Num[], delay: Real, length: number): Real {
  const [inputs, outputs] = [clearableLine(length), delayLine(length + 2)];
  inputs.write(x);
  const echo = select(and(gt(delay, 0), le(delay, add(state(EMPTIED).value, 1))), outputs.read(delay), 0);
  const y = add(mul(a, x), mul(b, inputs.read(delay)), mul(c, echo));
  outputs.write(y);
  return y;
}

const combReverb = signalObject({
  name: 'comb.rev~',
  help: 'A comb filter: y = a·x + b·x(t − time) + c·y(t − time).',
  example: onNoise('comb.rev~ 10 1 0.5 0.5'),
  ...DELAY_IO,
  flags: SIZE_FLAGS,
  args: ['time', 'a', 'b', 'c'],
  inlets: {
    in: FILTER_INPUT,
    time: DELAY_TIME,
    a: dual({ help: 'The gain of the input.' }),
    b: dual({ help: 'The gain of the delayed input.' }),
    c: dual({ help: 'The gain of the delayed output.' }),
  },
  attributes: SIZED,
  create: sized,
  variant: sizeOf,
  kernel({ in: x, time, a, b, c }, { rate, variant }) {
    const { delay, length } = delayOf(time, rate, variant);
    return comb(x, [a, b, c], delay, length);
  },
});

const allpassReverb = signalObject({
  name: 'allpass.rev~',
  help: "Schroeder's all-pass: echoes that leave the spectrum flat.",
  example: onNoise('allpass.rev~ 10 500'),
  ...DELAY_IO,
  flags: { ...SIZE_FLAGS, '-gain': 'As `gain 1`.' },
  args: ['time', 'feedback', 'gain'],
  inlets: { in: FILTER_INPUT, time: DELAY_TIME, feedback: FEEDBACK },
  attributes: { ...SIZED, ...GAIN_MODE },
  create: sized,
  variant: sizeOf,
  kernel({ in: x, time, feedback: amount, gain }, { rate, variant }) {
    const { delay, length } = delayOf(time, rate, variant);
    const g = loopGain(amount, gain, delay, rate);
    return select(gt(delay, 0), comb(x, [neg(g), 1, g], delay, length), x);
  },
});

export const combFilter = signalObject({
  name: 'comb.filt~',
  help: 'A comb filter that rings at a frequency and its harmonics.',
  example: onNoise('comb.filt~ 200 100'),
  ...DELAY_IO,
  flags: { '-gain': 'As `gain 1`.' },
  args: ['freq', 'feedback', 'gain'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The lowest peak, from 1 Hz. Below that, the input passes unchanged.'),
    feedback: FEEDBACK,
  },
  attributes: GAIN_MODE,
  create: (box) => ({ inlets: [{ messages: { clear: emptyLine(box) } }] }),
  kernel({ in: x, freq, feedback: amount, gain }, { rate }) {
    const delay = clamp(div(rate, double(freq)), 1, rate);
    const g = select(ge(freq, 1), loopGain(amount, gain, delay, rate), 0);
    return comb(x, [1, g, g], delay, lineLength(rate));
  },
});

export const delays = [ffdelay, fbdelay, combReverb, allpassReverb];
