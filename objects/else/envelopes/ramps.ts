/** Ramps that count samples, for reading tables. */
import {
  add,
  and,
  type Atoms,
  cell,
  clamp,
  control,
  double,
  dual,
  eq,
  floatOf,
  ge,
  gt,
  le,
  lt,
  max,
  min,
  ne,
  neg,
  not,
  or,
  previous,
  select,
  setting,
  signal,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { numberArgument, signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import { BANG, banged, bangOf, indicator, onset, rise, wrapBetween } from '../parts/kernels.ts';
import { bangOnEvent, noteActivity, noteEvent, statusOutlet } from '../parts/reports.ts';
import { ENVELOPE_OUTLETS } from './gated.ts';

const PLACE = cell('place', 'f64');
const RUNNING = cell('running', 'f32');
const NO_END = 2 ** 32 - 1;
const [WRAP, CLIP] = [0, 1];

const ramp = signalObject({
  name: 'ramp~',
  help: 'Counts by a step in each sample, between two limits.',
  example: shapingTone('[else/pulse~ 2]', 'ramp~ -mode 1 -0.0001 0 1 1'),
  flags: { '-mode N': 'As `mode`.', '-off': 'Waits to be started.' },
  args: ['step', 'min', 'max', 'set'],
  inlets: {
    trigger: signal('Becoming positive restarts it, as a bang does. A float jumps there.'),
    step: dual({ help: 'Added in each sample.', default: 1 }),
    min: dual({ help: 'The lower limit.' }),
    max: dual({ help: 'The upper limit.', default: NO_END }),
  },
  outlets: { out: signal('The ramp.'), done: control('A bang when it stops at a limit.') },
  attributes: {
    set: { help: 'Where it starts. By default, the lower limit.' },
    mode: { help: 'At a limit, 0 wraps round, 1 stays there, and 2 goes back to the start and stops.', range: [0, 2] },
  },
  messages: { 'start, stop': 'Lets it count, or holds it.', reset: 'Goes back to the start and stops.' },
  create(box, { rest, flags }) {
    const [place, isRunning, start] = [box.cell(PLACE), box.cell(RUNNING), box.parameter('set')];
    if (rest.length < 4) start.set(box.parameter('min').get());
    function reset(): void {
      place.set(start.get());
      isRunning.set(0);
    }
    reset();
    isRunning.set(flags.has('off') ? 0 : 1);
    const messages = { reset, start: () => isRunning.set(1), stop: () => isRunning.set(0) };
    return {
      inlets: [{ bang: bangOf(box), float: (value) => place.set(value), messages }],
      prepare: bangOnEvent(box, box.outlets[1]),
    };
  },
  kernel({ trigger, step, min: a, max: b, set: start, mode }) {
    const [place, moving] = [state(PLACE), state(RUNNING)];
    const [low, high] = [double(min(a, b)), double(max(a, b))];
    const isTriggered = or(rise(trigger), banged());
    const isMoving = or(isTriggered, ne(moving.value, 0));
    const raw = select(isTriggered, start, place.value);
    const isPast = and(isMoving, or(and(gt(step, 0), ge(raw, high)), and(lt(step, 0), le(raw, low))));
    const is = (one: number) => eq(trunc(mode), one);
    const wrapped = select(gt(step, 0), wrapBetween(raw, low, high), neg(wrapBetween(neg(raw), neg(high), neg(low))));
    const y = select(isPast, select(is(WRAP), wrapped, clamp(raw, low, high)), raw);
    const isEnding = and(isPast, not(is(WRAP)));
    const isReset = and(isEnding, not(is(CLIP)));
    const ended = indicator(isEnding);
    noteEvent(onset(ended));
    moving.set(indicator(and(isMoving, not(isReset))));
    place.set(select(isReset, start, select(and(isMoving, not(isEnding)), add(y, step), y)));
    return y;
  },
});

const LOOPING = cell('looping', 'f32');
const [LOOP_START, LOOP_END] = [cell('loop start', 'f64'), cell('loop end', 'f64')];
const HALTED = cell('halted', 'f32');

const susloop = signalObject({
  name: 'susloop~',
  help: 'Counts through a sample, and loops over a part of it while a gate is open.',
  example: `[table wave 515]\n[loadbang] -> (; wave sinesum 512 0.1)\n[else/pulse~ 2] -> [else/susloop~ 4 1 513 514] -> [tabread4~ wave] => [dac~]`,
  args: ['step', numberArgument('start', 'Where the loop starts.'), numberArgument('end', 'Where it ends.'), 'size'],
  inlets: {
    gate: signal('Leaving 0 starts it, and returning ends the loop. So does a float.'),
    step: dual({ help: 'Added in each sample. If negative, it starts from the end.', default: 1 }),
  },
  outlets: { out: signal('The index.'), status: ENVELOPE_OUTLETS.status },
  attributes: { size: { help: 'The length of the sample.', default: NO_END } },
  messages: {
    bang: 'Starts it, with the loop on.',
    release: 'Ends the loop.',
    stop: 'Goes back to the start.',
    'pause, continue': 'Holds it, and lets it go on.',
    'loop START END': 'Sets the loop.',
  },
  create(box) {
    const status = statusOutlet(box, box.outlets[1]);
    function loop([start, end]: Atoms): void {
      box.cell(LOOP_START).set(floatOf(start));
      box.cell(LOOP_END).set(floatOf(end, NO_END));
    }
    function bang(): void {
      for (const key of [BANG, LOOPING]) box.cell(key).set(1);
      box.cell(HALTED).set(0);
      status.start();
    }
    const release = () => box.cell(LOOPING).set(0);
    const messages = {
      loop,
      release,
      stop: () => box.cell(RUNNING).set(0),
      pause: () => box.cell(HALTED).set(1),
      continue: () => box.cell(HALTED).set(0),
    };
    loop(box.args.slice(1));
    return {
      inlets: [{ bang, float: (gate) => (gate === 0 ? release() : bang()), messages }],
      prepare: status.prepare,
    };
  },
  kernel({ gate, step, size }) {
    const [place, playing, looping] = [state(PLACE), state(RUNNING), state(LOOPING)];
    const [start, end, isForward] = [setting(LOOP_START), setting(LOOP_END), ge(step, 0)];
    const [isOpening, isClosing] = [onset(gate), and(eq(gate, 0), ne(previous(gate), 0))];
    const isTriggered = or(isOpening, banged());
    const isLooping = ne(looping.set(select(isOpening, 1, select(isClosing, 0, looping.value))), 0);
    const home = select(isForward, 0, double(size));
    const raw = select(isTriggered, home, place.value);
    const back = select(
      and(isForward, gt(raw, end)),
      sub(start, end),
      select(and(not(isForward), lt(raw, start)), sub(end, start), 0),
    );
    const y = select(isLooping, add(raw, back), raw);
    const isPlaying = and(or(isTriggered, ne(playing.value, 0)), ge(y, 0), le(y, size));
    playing.set(indicator(isPlaying));
    place.set(add(y, select(eq(setting(HALTED), 0), step, 0)));
    noteActivity(isPlaying);
    return select(isPlaying, y, home);
  },
});

export const countingRamps = [ramp, susloop];
