/** What ELSE's oscillators share: a frequency or a pitch, an inlet that resets the phase, and one that offsets it. */
import {
  add,
  and,
  cell,
  clamp,
  double,
  dual,
  gt,
  int,
  le,
  type Methods,
  mul,
  neg,
  type Real,
  select,
  type Setup,
  signal,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import type { Given } from '../parts/declare.ts';
import {
  cycle,
  type Cycle,
  type Extension,
  FREQUENCY_FLAG,
  FREQUENCY_MESSAGES,
  generator,
  PHASE,
} from '../parts/frequencies.ts';
import { fractional, hertzOfPitch } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { fractionOf, times } from '../parts/numbers.ts';

export const FREQUENCY_INLET = dual({ help: 'The frequency, which may be negative.', unit: 'Hz' });

export const PHASE_INLETS = {
  sync: signal('A float sets the phase. So does a sample above 0 and up to 1.'),
  phase: dual({ help: 'Added to the phase, in turns.' }),
};

export const OSCILLATOR = {
  flags: { '-midi': 'As `midi 1`.', '-soft': 'As `soft 1`.', ...FREQUENCY_FLAG },
  attributes: {
    midi: { help: 'Unless 0, the frequency is a MIDI pitch.' },
    soft: { help: 'Unless 0, a signal at `sync` reverses the direction in place of setting the phase.' },
  },
  messages: FREQUENCY_MESSAGES,
};

export interface Tuning {
  readonly midi: boolean;
  readonly soft: boolean;
}

export const tuningOf = (box: SignalBox): Tuning => ({ midi: isSet(box, 'midi'), soft: isSet(box, 'soft') });

/** A float to the inlet `sync` sets the phase, unless a signal comes there. */
export function syncByFloat(box: SignalBox): { sync: Methods; prepare: (setup: Setup) => void } {
  let isFed = false;
  return {
    sync: { float: (turns) => isFed || box.cell(PHASE).set(fractionOf(turns)) },
    prepare: ({ connected }) => void (isFed = connected.sync),
  };
}

/** `syncInlet` is the number of the inlet `sync`. */
export function oscillator(box: SignalBox, given: Given, syncInlet: number, own: Extension = {}): SignalInstance {
  const { sync, prepare } = syncByFloat(box);
  const inlets = times(syncInlet, (index) => (index === syncInlet - 1 ? sync : undefined));
  return generator(box, given, {
    ...own,
    inlets,
    prepare: (setup) => {
      prepare(setup);
      own.prepare?.(setup);
    },
    messages: { ...recompiling(box, 'midi', 'soft'), ...own.messages },
  });
}

export interface PhaseInputs {
  readonly freq: Real;
  readonly sync: Real;
  readonly phase: Real;
}

export interface PhaseSetup {
  readonly rate: number;
  readonly connected: { readonly sync: boolean };
  readonly variant: Tuning;
}

export interface Motion {
  /** In turns a sample. */
  readonly step: Real;
  /** Applies a hard sync to a phase. */
  readonly synced: (phase: Real) => Real;
}

const REVERSED = cell('reversed', 'i32');

export function motionOf({ freq, sync }: Omit<PhaseInputs, 'phase'>, { rate, connected, variant }: PhaseSetup): Motion {
  const step = clamp(mul(double(variant.midi ? hertzOfPitch(freq) : freq), 1 / rate), -0.5, 0.5);
  if (!connected.sync) return { step, synced: (phase) => phase };
  const isSyncing = and(gt(sync, 0), le(sync, 1));
  if (!variant.soft) return { step, synced: (phase) => select(isSyncing, sync, phase) };
  const reversed = state(REVERSED);
  reversed.set(int.select(isSyncing, int.xor(reversed.value, 1), reversed.value));
  return { step: select(int.eq(reversed.value, 0), step, neg(step)), synced: (phase) => phase };
}

/** From 0 up to 1, with the offset. */
export function phaseAt(inputs: PhaseInputs, setup: PhaseSetup): Real {
  const { step, synced } = motionOf(inputs, setup);
  const held = state(PHASE);
  const phase = synced(held.value);
  held.set(fractional(add(phase, step)));
  return fractional(add(phase, inputs.phase));
}

const LAST_OFFSET = cell('last offset', 'f32');

/** How far the offset has moved since the last sample. */
export function offsetChange(offset: Real): Real {
  const last = state(LAST_OFFSET);
  last.set(offset);
  const change = sub(double(offset), last.value);
  return sub(change, trunc(change));
}

/** For waves that mark the start of each cycle, which a change of the offset can bring about too. */
export function markedPhase(
  inputs: PhaseInputs,
  setup: PhaseSetup,
  order: 'sync first' | 'sync last' = 'sync last',
): Cycle & { readonly step: Real } {
  const { step, synced } = motionOf(inputs, setup);
  const change = offsetChange(inputs.phase);
  return {
    step,
    ...cycle(step, (phase) => (order === 'sync first' ? add(synced(phase), change) : synced(add(phase, change)))),
  };
}
