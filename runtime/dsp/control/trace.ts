/**
 * A declared message handler runs in two ways. On numbers, it does its work. On `Traced` values, while a recorder is
 * set, it has no effect and leaves the statements that the compiler turns into WebAssembly.
 */
import type { CellType } from '../kernel/ir.ts';

export type Operator =
  | 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'abs' | 'sqrt' | 'floor' | 'ceil' | 'trunc' | 'single' | 'unsigned'
  | 'eq' | 'ne' | 'lt' | 'le'
  | 'integer' | 'and' | 'or' | 'xor' | 'shl' | 'shr' | 'intAdd' | 'intMul' | 'intRem'
  | 'select'; // prettier-ignore

/** A number that is not known until the compiled code runs. */
export abstract class Traced {
  abstract readonly isSingle: boolean;

  /** Plain arithmetic on it would be silently wrong. */
  [Symbol.toPrimitive](): never {
    return giveUp();
  }
}

export type Value = number | Traced;

/** A number in memory. */
export interface Slot {
  readonly type: CellType;
}

/** Samples in memory, whose address and length may change. */
export interface Samples {
  readonly samples: Float32Array;
  readonly doubles: Float64Array;
  readonly length: number;
}

export type PureFunction = (a: number, b: number) => number;

/** Whether one compilation still matches the patch. */
export interface Validity {
  isValid: boolean;
}

/** What the language's functions call while tracing, each under its own name. */
export interface Recorder {
  operate(operator: Operator, a: Value, b?: Value, c?: Value): Value;
  call(pure: PureFunction, a: Value, b: Value): Value;
  load(slot: Slot): Value;
  store(slot: Slot, value: Value): void;
  lengthOf(buffer: Samples): Value;
  /** The address of so many numbers, or 0 if they are not all in the buffer. */
  locate(buffer: Samples, type: 'f32' | 'f64', index: Value, count: number): Value;
  read(address: Value, type: 'f32' | 'f64', offset: number): Value;
  write(buffer: Samples, type: 'f32' | 'f64', index: Value, values: readonly Value[]): void;
  when(condition: Traced, yes: () => void, no?: () => void): void;
  choose(condition: Traced, yes: () => Value, no: () => Value): Value;
  repeat(condition: () => Value, body: () => void): void;
  outside(action: (...values: number[]) => void, values: readonly Value[]): void;
  step<Item>(action: (items: readonly Item[]) => void, items: readonly Item[], steps?: number): void;
  subroutine(body: (...values: Value[]) => void, values: readonly Value[]): void;
  /** Counts towards the limit on messages, without checking it. */
  count(steps: number): void;
  /** Notes that the statements to come hold only until the patch changes. */
  rely(): Validity;
  send(fanOut: object, selector: string, atoms: readonly unknown[], isByName?: boolean): void;
  now(): Value;
  /** Without a time, it unsets the clock. */
  setClock(clock: object, time?: Value): void;
  isSet(clock: object): Value;
}

export const tracing: { recorder: Recorder | undefined } = { recorder: undefined };

/** One error serves for all, because making a stack trace is slow. */
const CANNOT_COMPILE = new Error('a traced value was used outside the handler that it belongs to');

/** Abandons the trace of the current delivery, which then stays a call of its closure. */
export function giveUp(): never {
  throw CANNOT_COMPILE;
}

/** Goes before any effect that a trace cannot record. */
export function giveUpIfTracing(): void {
  if (tracing.recorder) giveUp();
}

/** The number itself. A handler that asks this of a traced value is not compiled. */
export const known = (value: Value): number => (typeof value === 'number' ? value : giveUp());
