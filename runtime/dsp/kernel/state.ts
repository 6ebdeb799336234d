/** What a kernel remembers, and what messages tell it. */
import * as int from './int.ts';
import { type CellType, type Value, value } from './ir.ts';
import { double, type Mask, type Num, type Real, single } from './real.ts';
import { currentTrace } from './trace.ts';

/**
 * Names a number that a kernel shares with its box's message handlers: see `SignalBox.cell`. One whose name
 * starts with `!` means nothing to another engine, and is not carried over an edit.
 */
export interface CellKey<Type extends CellType = CellType> {
  readonly name: string;
  readonly type: Type;
  readonly observed?: boolean;
}

/** With `observed`, messages read the cell, so its kernel runs even if nothing hears it. */
export const cell = <Type extends CellType>(
  name: string,
  type: Type,
  options: { observed?: boolean } = {},
): CellKey<Type> => ({ name, type, ...options });

type ValueOf<Type extends CellType> = Type extends 'i32' ? int.Int : Real;

export interface State<Held> {
  /** What `set` was given one step ago. */
  readonly value: Held;
  /** The value with which this block began. */
  readonly atBlockStart: Held;
  /** Gives the next value, once in a pass, and returns it in the state's own precision. */
  set(next: Held | number): Held;
}

export interface StateOptions {
  /** A number, or the name of the inlet or attribute at whose first value to start. Otherwise 0. */
  readonly startsAt?: number | string;
  /** Holds a value made with `lanes`. */
  readonly wide?: boolean;
  /** False keeps its feedback rounded as written, even in a filter just before the output. */
  readonly mayLookAhead?: false;
}

function converted(next: Value | number, type: CellType): Value {
  if (type === 'i32') return int.of(next as int.IntLike);
  return type === 'f32' ? single(next as Num) : double(next as Num);
}

const stateOfKind =
  (kind: 'state' | 'blockState') =>
  <Type extends CellType = 'f32'>(key?: Type | CellKey<Type>, options?: StateOptions): State<ValueOf<Type>> => {
    const spec = (typeof key === 'object' ? key : { type: key ?? 'f32' }) as { type: CellType };
    const index = currentTrace().cell({ ...spec, ...options });
    return {
      value: value(kind, spec.type, [], index) as ValueOf<Type>,
      atBlockStart: value('blockState', spec.type, [], index) as ValueOf<Type>,
      set(next) {
        const held = converted(next, spec.type);
        currentTrace().effects.push({ kind, cell: index, value: held });
        return held as ValueOf<Type>;
      },
    };
  };

/** A value that steps once a sample. Give a type for a private state, or a key to share it with messages. */
export const state = stateOfKind('state');

/** A value that steps once a block. Its next value may not vary within the block: see `lastOf`. */
export const blockState = stateOfKind('blockState');

/** A cell that only messages change. What depends on settings alone is computed only when one changes. */
export function setting<Type extends CellType>(key: CellKey<Type>): ValueOf<Type> {
  return value('setting', key.type, [], currentTrace().cell(key)) as ValueOf<Type>;
}

/** `x`, one sample ago. */
export function previous(x: Real): Real {
  const memory = state(x.type);
  memory.set(x);
  return memory.value;
}

/** y = step(y₁) */
export function feedback(step: (last: Real) => Num, type: 'f32' | 'f64' = 'f32'): Real {
  const memory = state(type);
  return memory.set(step(memory.value));
}

/** The sample's number within its block, from 0. */
export const sampleIndex: int.Int = value('index', 'i32');

/** How many samples the engine will have made when its current block is done. */
export const engineClock: Real = value('clock', 'f64');

/** `x` at the block's last sample, for block states and later passes. Zero if its own pass did not run. */
export function lastOf<Kept extends Value>(x: Kept): Kept {
  const kept = value('last', x.type, [x]);
  currentTrace().effects.push({ kind: 'keep', value: kept });
  return kept as Kept;
}

/**
 * Runs `body` as a loop of its own, before the rest of the kernel, and only in blocks where `condition` holds.
 * The condition may not vary within a block. States that `body` sets stand still while it does not run.
 * Samples leave a pass by a `scratchBlock`. A kernel with passes is neither fused nor packed with others.
 */
export function pass(condition: Mask | true, body: () => void): void {
  const trace = currentTrace();
  if (trace.isInsidePass) throw new Error('a pass cannot be inside another');
  const { effects, orders } = trace;
  [trace.effects, trace.orders] = [[], new Map()];
  trace.isInsidePass = true;
  body();
  trace.endPass(condition === true ? undefined : condition);
  [trace.effects, trace.orders] = [effects, orders];
  trace.isInsidePass = false;
}

/** As `pass`, but it runs again while the mask that `body` returns holds. Block states step each time. */
export function passWhile(condition: Mask | true, body: () => Mask): void {
  pass(condition, () => currentTrace().effects.push({ kind: 'again', value: body() }));
}
