/** Counters and sequences that triggers step. */
import {
  add,
  and,
  type Atoms,
  buffer,
  cell,
  ge,
  int,
  lt,
  type Mask,
  ne,
  not,
  or,
  previous,
  type Real,
  select,
  signal,
  type SignalBox,
  spare,
  state,
  type State,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { intOf } from '../../shared/messages.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { fedWith } from '../parts/examples.ts';
import { bangOf, indicator, rise } from '../parts/kernels.ts';
import { numbersOf } from '../parts/numbers.ts';
import { clocked, KEPT, TRIGGER, triggered } from './ports.ts';

const PAGE = cell('page', 'f32');

export const pulsecount = signalObject({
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

export const sequence = (name: string, help: string, first: number, output: (isStepping: Mask, value: Real) => Real) =>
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

export const phaseseq = signalObject({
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
