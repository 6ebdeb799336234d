/** The first inlet of a generator: a list of frequencies there gives one channel for each. */
import {
  add,
  and,
  type Atoms,
  cell,
  channelCount,
  channelOf,
  clamp,
  div,
  double,
  floatOf,
  ge,
  gt,
  le,
  lt,
  type Mask,
  type Methods,
  neg,
  not,
  type Num,
  or,
  type Real,
  select,
  type Setup,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import type { Given, Messages } from './declare.ts';
import { fractional } from './kernels.ts';
import { wholeWithin } from './numbers.ts';

export const FREQUENCY_FLAG = { '-mc HZ…': 'One channel for each frequency.' };
export const FREQUENCY_MESSAGES = {
  'HZ HZ…': 'Gives one channel for each frequency.',
  'set CHANNEL HZ': 'Sets the frequency of one channel, counted from 1.',
};

export const CHANNELS_FLAG = { '-ch N': 'Gives so many channels.' };
export const CHANNELS_MESSAGE = { 'ch N': 'Gives so many channels.' };

export interface Extension {
  readonly messages?: Messages;
  readonly bang?: () => void;
  /** Called when a list changes the number of channels. */
  readonly recount?: () => void;
  /** The inlets after the first. */
  readonly inlets?: readonly (Methods | undefined)[];
  readonly prepare?: (setup: Setup) => void;
}

/** The instance of an object whose first inlet is `freq`. With `hasChannels`, it also takes `ch`. */
export function generator(box: SignalBox, given: Given, own: Extension = {}, hasChannels = false): SignalInstance {
  const freq = box.parameter('freq');
  let [listed, least, isFed] = [1, 1, false];
  function setCount(count: number): void {
    if (count === listed) return;
    listed = count;
    if (isFed) return;
    box.recompile();
    own.recount?.();
  }
  function list(values: Atoms): void {
    if (values.length === 0) return own.bang?.();
    freq.set(floatOf(channelOf(values, box.channelIndex)));
    setCount(channelCount(values.length));
  }
  function float(value: number): void {
    freq.set(value);
    setCount(1);
  }
  function set([channel, value]: Atoms): void {
    if (wholeWithin(channel, 1, listed) === box.channelIndex + 1) freq.set(floatOf(value));
  }
  function ch([count]: Atoms): void {
    least = channelCount(floatOf(count));
    box.recompile();
  }
  list(given.flags.get('mc') ?? [freq.get()]);
  return {
    inlets: [{ float, list, messages: { set, ...(hasChannels && { ch }), ...own.messages } }, ...(own.inlets ?? [])],
    channels: (inlets) => Math.max(isFed ? 1 : listed, least, ...Object.values(inlets)),
    prepare(setup) {
      // A signal overrides the list, but that is known only once the channels have been counted.
      if (listed > 1 && isFed !== setup.connected.freq) box.clock(() => box.recompile()).delay(0);
      isFed = setup.connected.freq;
      own.prepare?.(setup);
    },
  };
}

/** The instance of an object whose number of channels is set by `ch`. */
export function withChannelCount(box: SignalBox, methods: Methods): SignalInstance {
  let count = 1;
  function ch([wanted]: Atoms): void {
    count = channelCount(floatOf(wanted));
    box.recompile();
  }
  return {
    inlets: [{ ...methods, messages: { ch, ...methods.messages } }],
    channels: (inlets) => Math.max(count, ...Object.values(inlets)),
  };
}

export const PHASE = cell('phase', 'f64');

export interface Cycle {
  /** From 0 to 1. */
  readonly phase: Real;
  /** Whether the phase has just passed its end, in the direction that it moves. */
  readonly isStarting: Mask;
  /** Whether it has done so upwards. */
  readonly hasRisen: Mask;
}

/** A phase in double precision that moves by `step` each sample. `moved` may displace it first. */
export function cycle(step: Real, moved: (phase: Real) => Real = (phase) => phase): Cycle {
  const held = state(PHASE);
  const raw = moved(held.value);
  const isForward = ge(step, 0);
  const isStarting = or(and(isForward, or(ge(raw, 1), lt(raw, 0))), and(not(isForward), or(le(raw, 0), gt(raw, 1))));
  const phase = select(isForward, fractional(raw), sub(1, fractional(neg(raw))));
  held.set(add(phase, step));
  return { phase, isStarting, hasRisen: and(isForward, ge(raw, 1)) };
}

/** For objects that step at a frequency, at most once a sample. */
export const stepOf = (freq: Num, rate: number): Real => clamp(div(double(freq), rate), -1, 1);

/** Makes the next sample start a cycle. */
export const restartCycle = (box: SignalBox): void => box.cell(PHASE).set(box.parameter('freq').get() >= 0 ? 1 : 0);
