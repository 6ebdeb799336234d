/** Objects that make, count or follow impulses and gates. */
import {
  abs,
  add,
  and,
  type Atoms,
  buffer,
  cell,
  control,
  div,
  dual,
  eq,
  feedback,
  floatOf,
  floor,
  ge,
  gt,
  int,
  le,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  neg,
  not,
  type Num,
  or,
  type Ports,
  previous,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  single,
  spare,
  state,
  type State,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { intOf } from '../../shared/messages.ts';
import { duration } from '../envelopes/gated.ts';
import { hertz } from '../filters/biquads.ts';
import { signalsOut } from '../panning/arrays.ts';
import { listArgument, numberArgument, readFlags, signalObject } from '../parts/declare.ts';
import { fedWith, onTone, shapingTone } from '../parts/examples.ts';
import { CHANNELS_FLAG, CHANNELS_MESSAGE, cycle, stepOf, withChannelCount } from '../parts/frequencies.ts';
import {
  BANG,
  banged,
  bangOf,
  between,
  indicator,
  latch,
  nearest,
  once,
  onset,
  rise,
  samplesOf,
  wrapBetween,
} from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { isOn, numbersOf, times, total } from '../parts/numbers.ts';
import { drawing, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';

const TRIGGER = signal('It triggers on leaving 0, or on a bang.');
const KEPT = cell('kept', 'f32');
const clocked = (box: string) => fedWith('[else/impulse~ 200]', box);
const triggered = (x: Real): Mask => or(onset(x), banged());

const SAMPLING = choice('sampling', ['gate', 'trigger']);

const sampleAndHold = signalObject({
  name: 'sh~',
  help: 'Follows a signal while a gate is above a threshold, and holds it otherwise.',
  example: 'hold = [else/sh~]\n[else/impulse~ 800] -> hold.gate\n[noise~] -> hold -> [*~ 0.1] => [dac~]',
  flags: { '-tr': 'As `trigger`.' },
  args: [
    'thresh',
    numberArgument('value', 'What it holds at first.'),
    numberArgument('mode', 'Unless 0, as `trigger`.'),
  ],
  inlets: { in: signal('The signal. A bang takes a sample.'), gate: signal('The gate.') },
  outlets: { out: signal('The held signal.') },
  attributes: { thresh: { help: 'The threshold.' } },
  messages: {
    'set N': 'Sets what it holds.',
    trigger: 'Takes one sample each time the gate opens.',
    gate: 'Follows, as at first.',
  },
  create(box, { rest, flags }) {
    const set = ([value]: Atoms) => box.cell(KEPT).set(floatOf(value));
    set(rest.slice(1));
    if (flags.has('tr') || isOn(rest[2])) SAMPLING.pick(box, 'trigger');
    return { inlets: [{ bang: bangOf(box), messages: { set, ...SAMPLING.messages(box) } }] };
  },
  variant: SAMPLING.of,
  kernel({ in: x, gate, thresh }, { variant }) {
    const [kept, wasOpen] = [state(KEPT), gt(previous(gate), thresh)];
    const isTaking = variant === 'gate' ? gt(gate, thresh) : and(gt(gate, thresh), not(wasOpen));
    return kept.set(select(or(isTaking, banged()), x, kept.value));
  },
});

export function downsampled(x: Real, freq: Real, interp: Num, rate: number): Real {
  const step = stepOf(freq, rate);
  const { isStarting, phase } = cycle(step, (at) => select(banged(), 1, at));
  const latest = latch(isStarting, x);
  return select(
    eq(interp, 0),
    latest,
    between(latch(isStarting, previous(latest)), latest, single(select(ge(step, 0), phase, sub(1, phase)))),
  );
}

const downsample = signalObject({
  name: 'downsample~',
  help: 'Samples a signal at a lower rate.',
  example: onTone('downsample~ 2000'),
  args: ['freq', 'interp'],
  inlets: {
    in: signal('The signal. A bang takes a sample now.'),
    freq: hertz('The rate. By default, the sample rate.'),
  },
  outlets: { out: signal('The stepped signal.') },
  attributes: { interp: { help: 'Unless 0, it ramps from sample to sample.' } },
  create(box) {
    if (box.args.length === 0 && box.attribute('freq') === undefined) box.parameter('freq').set(box.rate);
    return { inlets: [{ bang: bangOf(box) }] };
  },
  kernel: ({ in: x, freq, interp }, { rate }) => downsampled(x, freq, interp, rate),
});

const timedGate = signalObject({
  name: 'timed.gate~',
  help: 'Opens a gate at the level of each trigger, for a given time.',
  example: shapingTone('[else/pulse~ 4]', 'timed.gate~ 50'),
  args: ['ms', 'retrigger'],
  inlets: {
    trigger: signal('It triggers on leaving 0. So do a float and a bang.'),
    ms: duration('How long it stays open.'),
  },
  outlets: { out: signal('The gate.'), early: spare('An impulse for each trigger that comes while it is open.') },
  attributes: {
    retrigger: { help: 'Unless 0, such a trigger keeps it open longer. Otherwise it closes for one sample.' },
  },
  create(box) {
    let level = 1;
    return {
      inlets: [{ bang: () => box.cell(BANG).set(level), float: (value) => box.cell(BANG).set((level = value)) }],
    };
  },
  kernel({ trigger, ms, retrigger }, { rate }) {
    const [elapsed, level] = [state('f64'), state()];
    const given = select(onset(trigger), trigger, once(BANG));
    const [isTriggered, isEarly] = [ne(given, 0), and(ne(given, 0), gt(elapsed.value, 0))];
    const isGap = and(isEarly, eq(retrigger, 0));
    const length = nearest(samplesOf(ms, rate));
    const count = select(
      and(isTriggered, not(isGap)),
      1,
      add(elapsed.value, indicator(and(gt(elapsed.value, 0), not(isGap)))),
    );
    const isOpen = and(gt(count, 0), le(count, length));
    elapsed.set(select(lt(count, length), count, 0));
    const height = level.set(select(and(isTriggered, not(isGap)), given, level.value));
    return [select(and(isOpen, not(isGap)), height, 0), select(isEarly, level.value, 0)];
  },
});

const detector = (name: string, help: string, outlets: Ports, kernel: (x: Real) => Real | Real[]) =>
  signalObject({
    name,
    help,
    example: onTone(name),
    inlets: { in: signal('The signal.') },
    outlets,
    kernel: ({ in: x }) => kernel(x),
  });

const DETECTORS = [
  detector(
    'zerocross~',
    'Gives impulses where a signal crosses zero.',
    { up: signal('Where it becomes positive.'), down: spare('Where it stops being so.'), both: spare('Both.') },
    (x) => {
      const positive = indicator(gt(x, 0));
      const change = sub(positive, previous(positive));
      return [max(change, 0), max(neg(change), 0), abs(change)];
    },
  ),
  detector(
    'changed2~',
    'Gives an impulse where a signal starts to rise or to fall.',
    { out: signal('The impulses.'), direction: spare('1 while it rises, -1 while it falls, and otherwise 0.') },
    (x) => {
      const before = previous(x);
      const direction = sub(indicator(gt(x, before)), indicator(lt(x, before)));
      return [indicator(and(ne(direction, 0), ne(direction, previous(direction)))), direction];
    },
  ),
  detector(
    'gate2imp~',
    'Turns the start of each gate into an impulse of its level.',
    { out: signal('The impulses.') },
    (x) => select(onset(x), x, 0),
  ),

  detector(
    'toggleff~',
    'Switches between 0 and 1 each time a signal becomes positive.',
    { out: signal('The state.') },
    (x) => feedback((last) => select(rise(x), sub(1, last), last)),
  ),
  detector(
    'status~',
    'Gives impulses where a signal leaves 0, and where it returns.',
    { on: signal('Where it leaves.'), off: spare('Where it returns.') },
    (x) => [indicator(onset(x)), indicator(and(eq(x, 0), ne(previous(x), 0)))],
  ),
];

const trighold = signalObject({
  name: 'trighold~',
  help: 'Holds the level of each trigger.',
  example: clocked('trighold~'),
  inlets: { in: signal('It triggers on leaving 0.') },
  outlets: { out: signal('The held level.') },
  messages: { clear: 'Goes back to 0.' },
  create: (box) => ({ inlets: [{ messages: { clear: () => box.cell(KEPT).set(0) } }] }),
  kernel({ in: x }) {
    const kept = state(KEPT);
    return kept.set(select(onset(x), x, kept.value));
  },
});

const changed = signalObject({
  name: 'changed~',
  help: 'Gives an impulse where a signal moves by more than a threshold in one sample.',
  example: onTone('changed~ 0.02'),
  args: ['thresh', numberArgument('value', 'What the first sample is compared with.')],
  inlets: { in: signal('The signal.'), thresh: dual({ help: 'The threshold.' }) },
  outlets: { out: signal('The impulses.') },
  create(box) {
    box.cell(KEPT).set(floatOf(box.args[1]));
    return {};
  },
  kernel({ in: x, thresh }) {
    const last = state(KEPT);
    last.set(x);
    return indicator(gt(abs(sub(x, last.value)), abs(thresh)));
  },
});

const PAGE = cell('page', 'f32');

const pulsecount = signalObject({
  name: 'pulsecount~',
  help: 'Counts triggers from 0, and how often the count has wrapped round. Both are -1 before the first.',
  example: clocked('pulsecount~ 4'),
  args: ['max', 'pages'],
  inlets: {
    trigger: signal('It counts on becoming positive. A bang resets it.'),
    reset: signal('An impulse resets it.'),
  },
  outlets: { count: signal('The count.'), page: spare('The page.') },
  attributes: { max: { help: 'Unless 0, the count wraps round here.' }, pages: { help: 'The same for the page.' } },
  messages: { 'set N': 'Sets the count.', 'setpage N': 'Sets the page.' },
  create(box) {
    const [count, page] = [box.cell(KEPT), box.cell(PAGE)];
    const bang = () => [count, page].forEach((held) => held.set(-1));
    bang();
    return {
      inlets: [{ bang, messages: { set: ([n]) => count.set(intOf(n)), setpage: ([n]) => page.set(intOf(n)) } }],
    };
  },
  kernel({ trigger, reset, max: most, pages }) {
    const [count, page] = [state(KEPT), state(PAGE)];
    const [isReset, isCounting] = [rise(reset), rise(trigger)];
    const passes = (value: Real, limit: Real) => and(ge(limit, 1), ge(value, trunc(limit)));
    const next = add(select(isReset, -1, count.value), 1);
    const turned = add(select(isReset, -1, page.value), indicator(or(passes(next, most), isReset, lt(page.value, 0))));
    const after = (held: State<Real>, value: Real, limit: Real) => {
      held.set(select(isCounting, select(passes(value, limit), 0, value), select(isReset, -1, held.value)));
      return select(isCounting, select(passes(value, limit), 0, value), held.value);
    };
    return [after(count, next, most), after(page, turned, pages)];
  },
});

const STEP_INDEX = cell('step', 'i32');

/** Binds the kernel's `buffer('steps')`, and returns the function that fills it. */
function steps(box: SignalBox, fallback: Atoms, restarts = true): (values: Atoms) => void {
  const held = box.allocate(0);
  box.bind('steps', held);
  function set(values: Atoms): void {
    held.resize(values.length);
    held.samples.set(numbersOf(values));
    if (restarts) box.cell(STEP_INDEX).set(0);
  }
  set(box.args.length > 0 ? box.args : fallback);
  return set;
}

const sequence = (name: string, help: string, first: number, output: (isStepping: Mask, value: Real) => Real) =>
  signalObject({
    name,
    help,
    example: clocked(`${name} 1 0.5 0 0.25`),
    args: [listArgument('values', `The sequence. Default: ${first}.`)],
    inlets: { trigger: TRIGGER },
    outlets: { out: signal('The values.'), end: spare('An impulse with the last one.') },
    messages: { 'set N…': 'Sets the sequence.', 'goto N': 'Chooses the next step, from 1.' },
    create(box) {
      const goto = ([step]: Atoms) => box.cell(STEP_INDEX).set(Math.max(intOf(step), 1) - 1);
      return { inlets: [{ bang: bangOf(box), messages: { set: steps(box, [first]), goto } }] };
    },
    kernel({ trigger }) {
      const [values, index, isStepping] = [buffer('steps'), state(STEP_INDEX), triggered(trigger)];
      const isLast = int.ge(index.value, int.sub(values.length, 1));
      index.set(int.select(isStepping, int.select(isLast, 0, int.add(index.value, 1)), index.value));
      return [output(isStepping, values.read(index.value)), indicator(and(isStepping, isLast))];
    },
  });

const phaseseq = signalObject({
  name: 'phaseseq~',
  help: 'Gives an impulse as a phase reaches each of some thresholds.',
  example: fedWith('[phasor~ 50]', 'phaseseq~ 0 0.25 0.6'),
  args: [listArgument('thresholds', 'In rising order.')],
  inlets: { phase: signal('From 0 to 1.') },
  outlets: { out: signal('The impulses.'), index: spare('The number of the next threshold, from 0.') },
  messages: { 'set N…': 'Sets the thresholds.' },
  create: (box) => ({ inlets: [{ messages: { set: steps(box, [], false) } }] }),
  kernel({ phase }) {
    const [values, index, waiting] = [buffer('steps'), state(STEP_INDEX), state()];
    const isWaiting = and(ne(waiting.value, 0), ge(phase, previous(phase)));
    const isDue = and(not(isWaiting), ge(phase, values.read(index.value)), int.gt(values.length, 0));
    const isLast = and(isDue, int.ge(index.value, int.sub(values.length, 1)));
    waiting.set(indicator(or(isWaiting, isLast)));
    return [
      indicator(isDue),
      int.toSingle(index.set(int.select(isLast, 0, int.select(isDue, int.add(index.value, 1), index.value)))),
    ];
  },
});

const randomValues = (name: string, kind: string, scale: (unit: Real, low: Real, high: Real) => Real) =>
  signalObject({
    name,
    help: `Holds a new random ${kind} after each trigger.`,
    example: clocked(`${name} -1 1`),
    flags: { ...SEED_FLAG, ...CHANNELS_FLAG },
    args: ['min', 'max'],
    inlets: {
      trigger: signal('It triggers on becoming positive, or on a bang.'),
      min: dual({ help: 'The lowest.' }),
      max: dual({ help: 'The highest.', default: 1 }),
    },
    outlets: { out: signal('The value.') },
    messages: { ...SEED_MESSAGE, ...CHANNELS_MESSAGE },
    create: (box, given) => withChannelCount(box, { bang: bangOf(box), messages: { seed: seedKernel(box, given) } }),
    kernel({ trigger, min: a, max: b }) {
      const isDrawing = or(rise(trigger), banged());
      return latch(
        isDrawing,
        scale(
          drawing((draws) => draws.unit(isDrawing)),
          min(a, b),
          max(a, b),
        ),
      );
    },
  });

const drunkard = signalObject({
  name: 'drunkard~',
  help: 'Takes a random step at each impulse, and wraps round at its limits.',
  example: clocked('drunkard~ 0.2'),
  flags: { ...SEED_FLAG, '-p N': 'As `p`.' },
  args: ['step', 'min', 'max'],
  inlets: {
    trigger: signal('The impulses.'),
    min: dual({ help: 'One limit.', default: -1 }),
    max: dual({ help: 'The other.', default: 1 }),
  },
  outlets: { out: signal('The walk.') },
  attributes: {
    step: { help: 'The largest step.', default: 1 },
    p: { help: 'The percentage of steps that go up.', default: 70 },
  },
  messages: SEED_MESSAGE,
  create: (box, given) => ({ inlets: [{ messages: { seed: seedKernel(box, given) } }] }),
  kernel({ trigger, min: low, max: high, step, p }) {
    const isStepping = onset(trigger);
    const [size, side] = drawing((draws) => [draws.unit(isStepping), draws.unit(isStepping)]);
    const move = mul(size, select(lt(side, div(p, 100)), step, neg(step)));
    return feedback((last) => select(isStepping, wrapBetween(add(last, move), low, high), last));
  },
});

const weightsOf = (args: Atoms): number[] => {
  const given = numbersOf(readFlags(args, SEED_FLAG).rest);
  return given.length > 1 ? given : [given[0] ?? 50, 100 - (given[0] ?? 50)];
};
const threshold = (outlet: number) => cell(`threshold ${outlet}`, 'f32');

const chance = signalObject({
  name: 'chance~',
  help: 'Sends each impulse to one of its outlets, at random.',
  example: clocked('chance~ 70 30'),
  flags: SEED_FLAG,
  args: [listArgument('weights', "Each outlet's chance. One number is a percentage for the first of two.")],
  inlets: (args: Atoms): Ports => ({
    in: signal('The impulses. A list sets the weights.'),
    ...(readFlags(args, SEED_FLAG).rest.length === 1 && { chance: control('The percentage.') }),
  }),
  outlets: (args) => signalsOut(weightsOf(args).length),
  messages: SEED_MESSAGE,
  create(box, given) {
    const count = weightsOf(box.args).length;
    function list(atoms: Atoms): void {
      const weights = weightsOf(atoms).slice(0, count);
      times(count, (k) => box.cell(threshold(k)).set(total(weights.slice(0, k + 1)) / total(weights)));
    }
    list(box.args);
    return { inlets: [{ list, messages: { seed: seedKernel(box, given) } }, { list }] };
  },
  variant: ({ args }) => weightsOf(args).length,
  kernel({ in: x }, { variant: count }) {
    const isTriggered = onset(x);
    const drawn = drawing((draws) => draws.unit(isTriggered));
    const under = (k: number) => (k < 0 ? 0 : indicator(lt(drawn, setting(threshold(k)))));
    return times(count, (k) => select(isTriggered, mul(x, sub(under(k), under(k - 1))), 0));
  },
});

export const signalTriggers = [
  sampleAndHold,
  downsample,
  timedGate,
  ...DETECTORS,
  trighold,
  changed,
  pulsecount,
  sequence('sequencer~', 'Holds the next value of a sequence after each trigger.', 1, latch),
  sequence('impseq~', 'Gives the next value of a sequence as an impulse at each trigger.', 1, (isStepping, value) =>
    select(isStepping, value, 0),
  ),
  phaseseq,
  randomValues('rand.f~', 'number', (unit, low, high) => between(low, high, unit)),
  randomValues('rand.i~', 'whole number', (unit, low, high) =>
    add(trunc(low), floor(mul(unit, add(sub(trunc(high), trunc(low)), 1)))),
  ),
  drunkard,
  chance,
];
