/** Clicks, counts, pulses and noises. */
import {
  add,
  and,
  type Atoms,
  blockState,
  buffer,
  cell,
  type Cell,
  control,
  defineSignal,
  div,
  double,
  dual,
  eq,
  floatOf,
  ge,
  gt,
  int,
  type Int,
  lt,
  max,
  min,
  mul,
  or,
  previous,
  type Real,
  sampleIndex,
  select,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { pole } from '../../shared/dsp/index.ts';
import { argument, toInt } from '../../shared/messages.ts';
import { congruentialStart } from '../../shared/seeding.ts';
import { byFloat, floatsOf } from '../parts.ts';
import { BlockClock, settingInOrder } from './parts.ts';

const LONGEST_CLICK = 256;
const CLICK_PLACE = cell('place', 'i32');

const click = defineSignal({
  name: 'click~',
  help: 'Plays an impulse, or a few samples, for each bang.',
  example: '[loadbang] -> [metro 50] -> [cyclone/click~ 0.3] => [dac~]',
  args: [argument('samples', 'rest', `Up to ${LONGEST_CLICK}. Default: 1.`)],
  inlets: { in: control('A bang plays.') },
  outlets: { out: signal('The click.') },
  messages: { 'set SAMPLES…': 'Replaces the samples.' },
  create(box) {
    // Reads past the end give the last point, which stays 0.
    const [shape, place] = [box.allocate(LONGEST_CLICK + 1), box.cell(CLICK_PLACE)];
    function set(atoms: Atoms): void {
      shape.samples.fill(0).set(atoms.length > 0 ? floatsOf(atoms).slice(0, LONGEST_CLICK) : [1]);
      place.set(LONGEST_CLICK);
    }
    box.bind('shape', shape);
    set(box.args);
    return { inlets: [{ bang: () => place.set(0), messages: { set } }] };
  },
  kernel(_, { blockSize }) {
    const place = blockState(CLICK_PLACE);
    place.set(int.min(int.add(place.value, blockSize), LONGEST_CLICK));
    return buffer('shape').read(int.add(place.value, sampleIndex));
  },
});

const [COUNT, IS_ON, LOWEST, LIMIT, GATE] = ['count', 'on', 'lowest', 'limit', 'gate'].map((name) => cell(name, 'i32'));

const count = defineSignal({
  name: 'count~',
  help: 'Counts samples.',
  example: '[cyclone/count~ 0 200 1] -> [*~ 0.0005] => [dac~]',
  args: [
    argument('min', 'float', 'The first count.'),
    argument('limit', 'float', 'It starts again before this count; 0 is none.'),
    argument('on', 'float', '1 starts it at once.'),
    'autoreset',
  ],
  inlets: {
    in: signal(
      'A bang starts it, and a float from there. A signal starts it on leaving 0, and stops it on coming back.',
    ),
    limit: control('Sets the limit.'),
  },
  outlets: { out: signal('The count, or the minimum while it is stopped.') },
  attributes: { autoreset: { help: '1 starts from the minimum whenever the signal graph is built.' } },
  messages: {
    stop: 'Stops it, unless a signal keeps it on.',
    'min N, set MIN LIMIT': 'Sets the range without starting.',
  },
  create(box) {
    const [count, isOn, lowest, limit] = [COUNT, IS_ON, LOWEST, LIMIT].map((key) => box.cell(key));
    const setter = (target: Cell) => (value: number) => target.set(toInt(value));
    const set = (atoms: Atoms) =>
      floatsOf(atoms)
        .slice(0, 2)
        .forEach((value, i) => setter(i ? limit : lowest)(value));
    function start(on = 1): void {
      count.set(lowest.get());
      isOn.set(on);
    }
    function list(atoms: Atoms): void {
      set(atoms);
      settingInOrder(box, ['autoreset'])(atoms.slice(3));
      start(floatOf(atoms[2], 1) ? 1 : 0);
    }
    set(box.args);
    start(floatOf(box.args[2]) ? 1 : 0);
    function stop(): void {
      start(0);
      box.cell(GATE).set(0);
    }
    const messages = { set, stop, min: byFloat(setter(lowest)) };
    return {
      inlets: [{ bang: () => start(), float: (value) => list([value]), list, messages }, { float: setter(limit) }],
      prepare: () => void (box.parameter('autoreset').get() && start(isOn.get())),
    };
  },
  kernel({ in: x }) {
    const [count, isOn, lowest, limit] = [state(COUNT), state(IS_ON), setting(LOWEST), setting(LIMIT)];
    const gate = state(GATE);
    const isOpen = gate.set(int.select(eq(x, 0), 0, 1));
    const hasFlipped = int.ne(isOpen, gate.value);
    const running = isOn.set(int.select(hasFlipped, isOpen, isOn.value));
    const isOver = and(int.ne(running, 0), int.ne(limit, 0), int.ge(count.value, limit));
    const present = int.select(or(hasFlipped, isOver), lowest, count.value);
    count.set(int.add(present, running));
    return int.toSingle(present);
  },
});

const HAS_RISEN = cell('has risen', 'i32', { observed: true });

const train = defineSignal({
  name: 'train~',
  help: 'A pulse wave whose period is a time, with a bang for each pulse.',
  example: '[cyclone/train~ 10 0.2] -> [*~ 0.1] => [dac~]',
  args: ['period', 'width', 'onset'],
  inlets: {
    period: dual({ help: 'The time from one pulse to the next.', unit: 'ms', default: 1000 }),
    width: dual({
      help: "The pulse's share of it; at least one sample is on, and one off.",
      default: 0.5,
      range: [0, 1],
    }),
    onset: dual({ help: 'Delays the pulses by a share of it.', range: [0, 1] }),
  },
  outlets: { out: signal('0 or 1.'), pulse: control('A bang after each block in which a pulse begins.') },
  create(box) {
    const hasRisen = box.cell(HAS_RISEN);
    const clock = new BlockClock(box, () => {
      if (box.outlets[1].isConnected) clock.after(1);
      if (hasRisen.get() === 0) return;
      hasRisen.set(0);
      box.outlets[1].bang();
    });
    return { prepare: () => clock.after(1) };
  },
  kernel({ period, width, onset }, { rate }) {
    const step = min(0.5, div(1000 / rate, max(double(period), 1e-9)));
    const [elapsed, lastPhase, hasRisen] = [state('f64'), state('f64', { startsAt: -1 }), state(HAS_RISEN)];
    const turns = select(ge(sub(elapsed.value, onset), 1), sub(elapsed.value, 1), elapsed.value);
    // It is negative while a later onset holds the next pulse back.
    const phase = lastPhase.set(sub(turns, onset));
    elapsed.set(add(turns, step));
    const isFirst = or(lt(phase, lastPhase.value), lt(lastPhase.value, 0));
    const pulse = select(and(ge(phase, 0), or(isFirst, and(lt(phase, width), lt(add(phase, step), 1)))), 1, 0);
    // A pulse that only resumes after a change of onset or width is not a new one.
    const hasBegun = state('i32');
    hasBegun.set(int.select(gt(pulse, 0), 1, hasBegun.value));
    const isNew = or(lt(phase, lastPhase.value), int.eq(hasBegun.value, 0));
    hasRisen.set(int.select(and(isNew, gt(pulse, previous(pulse))), 1, hasRisen.value));
    return pulse;
  },
});

/** The generator of Pd's [noise~]. Each class of box seeds one box from the one created before it. */
const GENERATOR = { multiplier: 435898247, increment: 382842987, bits: 31 };
const WORD = cell('word', 'i32');

function seeding(): (box: SignalBox) => SignalInstance {
  const lastSeed = () => ({ value: 307 });
  return (box) => {
    const last = box.shared(lastSeed);
    last.value = Math.imul(last.value, 1319);
    box.cell(WORD).set(box.seed === undefined ? last.value : congruentialStart(box, GENERATOR));
    return {};
  };
}

const nextWord = (word: Int): Int => int.add(int.mul(word, GENERATOR.multiplier), GENERATOR.increment);
const sampleOf = (word: Int): Real => mul(int.toSingle(int.sub(int.and(word, 0x7fffffff), 0x40000000)), 1 / 0x40000000);

const rand = defineSignal({
  name: 'rand~',
  help: 'Noise made of straight lines between random values.',
  example: '[cyclone/rand~ 800] -> [*~ 0.1] => [dac~]',
  args: ['freq'],
  inlets: { freq: dual({ help: 'How many values there are in a second.', unit: 'Hz' }) },
  outlets: { out: signal('The noise, from −1 to 1.') },
  create: seeding(),
  kernel({ freq }, { rate }) {
    const [word, from, phase] = [state(WORD), state(), state('f64')];
    const isDue = ge(phase.value, 1);
    const share = select(isDue, sub(phase.value, 1), phase.value);
    const start = from.set(select(isDue, sampleOf(word.value), from.value));
    const target = sampleOf(word.set(int.select(isDue, nextWord(word.value), word.value)));
    phase.set(add(share, min(1, mul(max(double(freq), 0), 1 / rate))));
    return add(start, mul(sub(target, start), single(share)));
  },
});

/** The pole and the gain of each section of Paul Kellet's refined pink filter. */
const KELLET = [
  [0.99886, 0.0555179],
  [0.99332, 0.0750759],
  [0.969, 0.153852],
  [0.8665, 0.3104856],
  [0.55, 0.5329522],
  [-0.7616, -0.016898],
];

const pink = defineSignal({
  name: 'pink~',
  help: "Pink noise, from Paul Kellet's filter.",
  example: '[cyclone/pink~] -> [*~ 0.3] => [dac~]',
  inlets: { in: signal('Unused.') },
  outlets: { out: signal('The noise.') },
  create: seeding(),
  kernel() {
    const word = state(WORD);
    const white = sampleOf(word.value);
    word.set(nextWord(word.value));
    const sections = KELLET.map(([radius, gain]) => pole(mul(white, gain), radius));
    return mul(add(mul(white, 0.5362), mul(previous(white), 0.115926), ...sections), 0.105);
  },
});

export const sources = [click, count, train, rand, pink];
