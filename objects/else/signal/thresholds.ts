/** Objects that compare a signal with levels, or divide its pulses. */
import {
  add,
  and,
  type Atoms,
  cell,
  double,
  dual,
  eq,
  feedback,
  floatOf,
  floor,
  ge,
  gt,
  type Mask,
  max,
  mul,
  ne,
  neg,
  or,
  previous,
  type Real,
  round,
  select,
  setting,
  signal,
  single,
  spare,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { duration } from '../envelopes/gated.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { fedWith, onTone, shapingTone } from '../parts/examples.ts';
import { fractional, indicator, nearest, onset, rise, samplesOf, sumOf, wrapBetween } from '../parts/kernels.ts';
import { times } from '../parts/numbers.ts';
import { signalsOut } from '../parts/ports.ts';

const above = signalObject({
  name: 'above~',
  help: 'Gives impulses where a signal passes a threshold.',
  example: onTone('above~ 0.5'),
  args: ['thresh'],
  inlets: { in: signal('The signal.'), thresh: dual({ help: 'The threshold.' }) },
  outlets: { up: signal('Where it rises above.'), down: spare('Where it comes back.') },
  kernel({ in: x, thresh }) {
    const change = sub(indicator(gt(x, thresh)), indicator(gt(previous(x), thresh)));
    return [max(change, 0), max(neg(change), 0)];
  },
});

const schmitt = signalObject({
  name: 'schmitt~',
  help: 'Gives 1 once a signal reaches one level, and 0 once it falls to another.',
  example: onTone('schmitt~ -0.5 0.5'),
  args: ['low', 'high'],
  inlets: {
    in: signal('The signal.'),
    low: dual({ help: 'The level that turns it off.' }),
    high: dual({ help: 'The one that turns it on.', default: 1 }),
  },
  outlets: { out: signal('1 or 0.') },
  kernel: ({ in: x, low, high }) =>
    feedback((last) => select(eq(last, 0), indicator(ge(x, high)), indicator(gt(x, low)))),
});

const matched = (index: number) => cell(`match ${index}`, 'f32');
const matchCount = (args: Atoms) => Math.max(args.length, 1);

const match = signalObject({
  name: 'match~',
  help: 'Gives an impulse where a signal changes to one of some values.',
  example: fedWith('[else/pulse~ 100]', 'match~ 1'),
  args: [listArgument('values', 'One for each outlet. A list replaces them. Default: 0.')],
  inlets: { in: signal('The signal.') },
  outlets: (args) => ({ ...signalsOut(matchCount(args)), other: spare('Where it changes to any other value.') }),
  create(box) {
    const list = (atoms: Atoms) =>
      atoms.slice(0, matchCount(box.args)).forEach((atom, i) => box.cell(matched(i)).set(floatOf(atom)));
    list(box.args);
    return { inlets: [{ list, float: (value) => list([value]) }] };
  },
  variant: ({ args }) => matchCount(args),
  kernel({ in: x }, { variant: count }) {
    const isNew = or(ne(x, previous(x)), eq(previous(single(1)), 0));
    const hits = times(count, (i) => indicator(and(isNew, eq(x, setting(matched(i))))));
    return [...hits, indicator(and(isNew, eq(sumOf(hits), 0)))];
  },
});

const PULSES = cell('pulses', 'f32');

const pulsediv = signalObject({
  name: 'pulsediv~',
  help: 'Passes one trigger in so many.',
  example: fedWith('[else/impulse~ 400]', 'pulsediv~ 4'),
  args: ['div', 'start'],
  inlets: { trigger: signal('It counts on becoming positive.'), reset: signal('An impulse goes back to the start.') },
  outlets: { out: signal('The triggers that pass, as impulses.'), rest: spare('The others.') },
  attributes: {
    div: { help: 'How many.', default: 1, range: [1, Infinity] },
    start: { help: 'The first count. One that is 0 passes.' },
  },
  create(box) {
    box.cell(PULSES).set(box.parameter('start').get());
    return {};
  },
  kernel({ trigger, reset, div: period, start }) {
    const [pulses, isCounting] = [state(PULSES), rise(trigger)];
    const raw = select(rise(reset), start, pulses.value);
    const count = select(gt(raw, 0), wrapBetween(trunc(raw), 0, trunc(period)), trunc(raw));
    pulses.set(add(count, indicator(isCounting)));
    return [indicator(and(isCounting, eq(count, 0))), indicator(and(isCounting, ne(count, 0)))];
  },
});

const pimpmul = signalObject({
  name: 'pimpmul~',
  help: 'Gives a ramp that runs so many times as fast as another.',
  example: fedWith('[phasor~ 55]', 'pimpmul~ 3'),
  args: ['factor'],
  inlets: { phase: signal('A ramp from 0 to 1.'), factor: dual({ help: 'The ratio of the speeds.' }) },
  outlets: { ramp: signal('The new ramp.'), impulse: spare('An impulse at the start of each of its cycles.') },
  kernel({ phase, factor }) {
    const [held, change] = [state('f64'), sub(double(phase), previous(phase))];
    const moved = add(held.value, mul(sub(change, round(change)), factor));
    return [held.set(fractional(moved)), indicator(ne(floor(moved), 0))];
  },
});

const WAIT = duration('The delay.');

/** Samples since the condition last held. */
const samplesSince = (condition: Mask): Real => feedback((count) => select(condition, 0, add(count, 1)), 'f64');

const gatedelay = signalObject({
  name: 'gatedelay~',
  help: 'Opens a gate late, and closes it at once.',
  example: shapingTone('[else/pulse~ 2]', 'gatedelay~ 50'),
  args: ['time'],
  inlets: { gate: signal('The gate.'), time: WAIT },
  outlets: { out: signal('The later gate.') },
  kernel: ({ gate, time }, { rate }) => select(ge(samplesSince(onset(gate)), nearest(samplesOf(time, rate))), gate, 0),
});

const triggerDelay = signalObject({
  name: 'trig.delay~',
  help: 'Gives each trigger again as an impulse, a given time later.',
  example: fedWith('[else/impulse~ 20]', 'trig.delay~ 10'),
  args: ['time', 'ignore'],
  inlets: { trigger: signal('It triggers on leaving 0.'), time: WAIT },
  outlets: { out: signal('The later impulse.') },
  attributes: {
    ignore: { help: 'Unless 0, a trigger that comes while one is waiting is dropped. Otherwise it replaces it.' },
  },
  kernel({ trigger, time, ignore }, { rate }) {
    const waiting = state();
    const isTaken = and(onset(trigger), or(eq(ignore, 0), eq(waiting.value, 0)));
    const level = select(isTaken, trigger, waiting.value);
    const isDue = ge(samplesSince(isTaken), nearest(samplesOf(time, rate)));
    waiting.set(select(isDue, 0, level));
    return select(isDue, level, 0);
  },
});

export const thresholds = [gatedelay, triggerDelay, above, schmitt, match, pulsediv, pimpmul];
