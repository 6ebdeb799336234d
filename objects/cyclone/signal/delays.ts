/** Delays, and the filters that are built on them. */
import {
  abs,
  add,
  and,
  type Atom,
  type Atoms,
  cell,
  clamp,
  defineSignal,
  delayLine,
  type DelayLine,
  div,
  double,
  dual,
  eq,
  floatOf,
  flush,
  int,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  or,
  type Ports,
  type Real,
  sampleIndex,
  select,
  setting,
  signal,
  type SignalBox,
  single,
  sqrt,
  state,
  steering,
  sub,
  symbolOf,
  type TappedDelayLine,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cubic } from '../../shared/dsp/index.ts';
import { argument, clamp as clampNumber, intOf, toInt } from '../../shared/messages.ts';
import { byFloat, countOf } from '../parts.ts';
import { settingInOrder } from './parts.ts';

const LONGEST_LINE = 2 ** 27;
const LONGEST = cell('longest', 'f32');
const CLEAR = { clear: 'Empties it.' };
const OUT = { out: signal('The result.') };

/** The length that each box's lines are compiled with. It only grows, so that few changes need a new module. */
const capacities = new WeakMap<SignalBox, number>();

function setLongest(box: SignalBox, longest: number): void {
  box.cell(LONGEST).set(longest);
  if (longest <= (capacities.get(box) ?? 0)) return;
  capacities.set(box, longest);
  box.recompile();
}

const lengthOf = (atom: Atom | undefined, fallback: number) => (floatOf(atom) > 0 ? floatOf(atom) : fallback);
const lineFor = (samples: number) => delayLine(Math.min(samples + 4, LONGEST_LINE));

const time = (help: string) => dual({ help, unit: 'ms' });
const gain = (help: string) => dual({ help });

/** `kernel` gets a function that makes a line, which is read in milliseconds. */
const recursive = <Inlet extends string>(
  name: string,
  help: string,
  sample: string,
  settings: Ports<Inlet>,
  kernel: (x: Real, settings: Record<Inlet, Real>, line: () => DelayLine) => Real,
) =>
  defineSignal<string, never, number>({
    name,
    help,
    example: `[phasor~ 110] -> [cyclone/${name} ${sample}] -> [*~ 0.05] => [dac~]`,
    args: [argument('longest', 'float', 'The longest delay, in milliseconds. Default: 10.'), ...Object.keys(settings)],
    inlets: { in: signal('The signal. A list sets all the arguments, and empties it.'), ...settings },
    outlets: OUT,
    messages: CLEAR,
    create(box) {
      function list([longest, ...rest]: Atoms): void {
        setLongest(box, lengthOf(longest, 10));
        settingInOrder(box, Object.keys(settings))(rest);
        box.clearState();
      }
      setLongest(box, lengthOf(box.args[0], 10));
      return { inlets: [{ list, messages: { clear: () => box.clearState() } }] };
    },
    variant: (box) => Math.min(capacities.get(box)!, LONGEST_LINE),
    kernel: (inputs, { rate, variant: capacity }) =>
      kernel(inputs.in, inputs as Record<Inlet, Real>, () => {
        const { read, write } = lineFor((capacity * rate) / 1000);
        return { write, read: (delay) => read(mul(min(delay, setting(LONGEST)), rate / 1000)) };
      }),
  });

/** y = a·x + b·x[−forward] + c·y[−back], where each delay is at least a sample. */
function teethOf(x: Real, forward: Real, back: Real, [a, b, c]: readonly Num[], line: () => DelayLine): Real {
  const [inputs, outputs] = [line(), line()];
  const y = add(mul(a, x), mul(b, inputs.read(forward)), mul(c, outputs.read(back)));
  inputs.write(x);
  outputs.write(y);
  return y;
}

const GAINS = {
  direct: gain('The gain of the input.'),
  forward: gain('The gain of the delayed input.'),
  feedback: gain('The gain of the delayed output.'),
};

const comb = recursive(
  'comb~',
  'A comb filter with a delayed input and a delayed output.',
  '20 7 0.5 0 0.8',
  { delay: time('The delay.'), ...GAINS },
  (x, { delay, direct, forward, feedback }, line) => teethOf(x, delay, delay, [direct, forward, feedback], line),
);

const teeth = recursive(
  'teeth~',
  'A comb filter whose input and output have delays of their own.',
  '20 3 7 0.5 0.5 0.8',
  { indelay: time("The input's delay."), outdelay: time("The output's delay."), ...GAINS },
  (x, { indelay, outdelay, direct, forward, feedback }, line) =>
    teethOf(x, indelay, outdelay, [direct, forward, feedback], line),
);

const allpass = recursive(
  'allpass~',
  'An all-pass filter around a delay, as reverbs use.',
  '20 7 0.7',
  { delay: time('The delay.'), gain: gain('The feedback.') },
  (x, { delay, gain }, line) => teethOf(x, delay, delay, [neg(gain), 1, gain], line),
);

const [RAMP_TIME, GOAL, FADE_LEFT, IS_DUE] = ['ramp time', 'goal', 'fade left', 'is due'].map((name) =>
  cell(name, 'f32'),
);

/** Fades from one tap to the next in so many samples. A delay that comes on the way waits for the block after the fade. */
function crossfaded(line: TappedDelayLine, wanted: Real, longest: Real, samples: Real): Real {
  const [goal, left, origin, step] = [state(GOAL), state(FADE_LEFT), state(), state()];
  const isDue = state(IS_DUE);
  const isStarting = and(int.eq(sampleIndex, 0), eq(left.value, 0), or(ne(isDue.value, 0), ne(wanted, goal.value)));
  isDue.set(select(isStarting, 0, isDue.value));
  const [from, to] = [
    origin.set(select(isStarting, goal.value, origin.value)),
    goal.set(select(isStarting, wanted, goal.value)),
  ];
  const remaining = left.set(max(0, sub(select(isStarting, samples, left.value), 1)));
  const share = mul(remaining, step.set(select(isStarting, div(1, samples), step.value)));
  const [before, after] = [from, to].map((delay) => line.tap(int.truncate(min(delay, longest))));
  return add(after, mul(sub(before, after), share));
}

const delay = defineSignal({
  name: 'delay~',
  help: 'Delays a signal by a number of samples.',
  example: '[phasor~ 110] -> [cyclone/delay~ 4800 2400] -> [*~ 0.1] => [dac~]',
  args: [argument('longest', 'float', 'The longest delay. Default: 512.'), 'delay'],
  inlets: {
    in: signal('The signal.'),
    delay: steering(signal('A float is cut to a whole number. A signal is interpolated, and adds one sample.')),
  },
  outlets: OUT,
  messages: {
    ...CLEAR,
    'maxsize N': 'Sets the longest delay, and empties it.',
    'ramp MS': 'Fades to the delay of each new float.',
  },
  create(box) {
    function maxsize([samples]: Atoms): void {
      setLongest(box, countOf(samples, 1, LONGEST_LINE));
      box.cell(FADE_LEFT).set(0);
      if (box.parameter('delay').get() > box.cell(LONGEST).get()) box.cell(IS_DUE).set(1);
      box.clearState();
    }
    const ramp = byFloat((milliseconds) => box.cell(RAMP_TIME).set(milliseconds));
    function float(samples: number): void {
      box.parameter('delay').set(samples);
      box.cell(IS_DUE).set(1);
    }
    setLongest(box, countOf(box.args[0], 512, LONGEST_LINE));
    box.cell(GOAL).set(clampNumber(intOf(box.args[1]), 0, capacities.get(box)!));
    return { inlets: [{ messages: { maxsize, ramp, clear: () => box.clearState() } }, { float }] };
  },
  variant(box) {
    const [capacity, mayRamp] = [capacities.get(box)!, box.takesMessages(0)];
    const isFixed = !mayRamp && !box.takesMessages(1);
    return { capacity, mayRamp, fixed: isFixed ? Math.min(toInt(box.parameter('delay').get()), capacity) : null };
  },
  kernel({ in: x, delay }, { rate, connected, variant }) {
    const line = lineFor(variant.capacity);
    const longest = setting(LONGEST);
    const within = clamp(delay, 0, longest);
    line.write(x);
    if (!connected.delay && !variant.mayRamp) return line.tap(variant.fixed ?? int.truncate(within));
    if (!connected.delay)
      return crossfaded(line, trunc(within), longest, max(1, trunc(mul(setting(RAMP_TIME), rate / 1000))));
    const back = add(within, 1);
    const points = [-1, 0, 1, 2].map((offset) => line.tap(int.add(int.truncate(back), offset)));
    return cubic(points, sub(back, trunc(back)));
  },
});

const AVERAGES = { bipolar: 0, absolute: 1, rms: 2 };
const WINDOW = cell('window', 'i32');
/** As in cyclone, a change of mode leaves it, which disturbs the second window. */
const FRESH_SUM = cell('fresh sum', 'f64');

const average = defineSignal({
  name: 'average~',
  help: 'Gives the moving average of a signal.',
  example: '[noise~] -> [cyclone/average~ 40] -> [*~ 0.5] => [dac~]',
  args: [argument('samples', 'float', 'How many to average, which is also the most. Default: 100.'), 'mode'],
  inlets: { in: signal('The signal. A float sets how many samples, and starts again.') },
  outlets: OUT,
  attributes: { mode: { help: 'Averages the samples, their absolute values or their squares.', names: AVERAGES } },
  messages: { 'bipolar, absolute, rms': 'Sets the mode, and starts again.' },
  create(box) {
    const most = countOf(box.args[0], 100, LONGEST_LINE);
    function float(samples: number): void {
      if (!(samples >= 1)) return;
      box.cell(FRESH_SUM).set(0);
      box.cell(WINDOW).set(Math.min(Math.trunc(samples), most));
      box.clearState();
    }
    function mode([given]: Atoms): void {
      box.parameter('mode').set(floatOf(given, Math.max(0, Object.keys(AVERAGES).indexOf(symbolOf(given)))));
      box.clearState();
    }
    box.cell(WINDOW).set(most);
    const byName = Object.keys(AVERAGES).map((name) => [name, () => mode([name])]);
    return { inlets: [{ float, messages: { mode, ...Object.fromEntries(byName) } }] };
  },
  variant: (box) => countOf(box.args[0], 100, LONGEST_LINE),
  kernel({ in: x, mode }, { variant: most }) {
    const [line, window, isRms] = [delayLine(most), setting(WINDOW), eq(mode, AVERAGES.rms)];
    const term = flush(select(isRms, mul(x, x), select(eq(mode, AVERAGES.absolute), abs(x), x)));
    line.write(term);
    // So that errors cannot pile up, the running sum is replaced after each window by one that only added.
    const [running, fresh, count] = [state('f64'), state(FRESH_SUM), state('i32')];
    const isFull = int.ge(count.value, window);
    const sum = running.set(add(select(isFull, fresh.value, running.value), sub(double(term), line.tap(window))));
    fresh.set(add(select(isFull, 0, fresh.value), term));
    count.set(int.add(int.select(isFull, 0, count.value), 1));
    const mean = single(div(sum, int.toDouble(window)));
    return select(isRms, sqrt(max(0, mean)), mean);
  },
});

export const delays = [delay, comb, teeth, allpass, average];
