/** Objects that make, count or follow impulses and gates. */
import {
  abs,
  add,
  and,
  type Atoms,
  dual,
  eq,
  feedback,
  floatOf,
  floor,
  ge,
  gt,
  le,
  lt,
  max,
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
  signal,
  single,
  spare,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { duration } from '../envelopes/gated.ts';
import { hertz } from '../filters/ports.ts';
import { numberArgument, signalObject } from '../parts/declare.ts';
import { onTone, shapingTone } from '../parts/examples.ts';
import { cycle, stepOf } from '../parts/frequencies.ts';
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
} from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { isOn } from '../parts/numbers.ts';
import { clocked, KEPT } from './ports.ts';
import { chance, drunkard, randomValues } from './random.ts';
import { phaseseq, pulsecount, sequence } from './sequences.ts';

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
