/** Branches, loops and access to samples, for declared handlers. */
import { eq } from './operations.ts';
import { giveUp, type Samples, Traced, tracing, type Value } from './trace.ts';

export function when(condition: Value, yes: () => void, no?: () => void): void {
  if (typeof condition !== 'number') tracing.recorder!.when(condition, yes, no);
  else if (condition !== 0) yes();
  else if (no) no();
}

/** As `select`, but only the chosen side is worked out. */
export function choose(condition: Value, yes: () => Value, no: () => Value): Value {
  if (typeof condition !== 'number') return tracing.recorder!.choose(condition, yes, no);
  return condition !== 0 ? yes() : no();
}

/** Compiled, the keys are tried one by one. */
const MOST_COMPILED_KEYS = 128;

/** Calls `found` with the place of the first key that equals the value. Keys that are not floats equal none. */
export function match(
  value: Value,
  keys: readonly unknown[],
  found: (index: number) => void,
  otherwise: () => void,
): void {
  if (!tracing.recorder) {
    const index = keys.indexOf(value);
    return index >= 0 ? found(index) : otherwise();
  }
  if (keys.length > MOST_COMPILED_KEYS) giveUp();
  function tryFrom(index: number): void {
    if (index === keys.length) return otherwise();
    const key = keys[index];
    const isEqual = typeof key === 'number' || key instanceof Traced ? eq(value, key) : 0;
    when(
      isEqual,
      () => found(index),
      () => tryFrom(index + 1),
    );
  }
  tryFrom(0);
}

/** A `while` loop. What changes from turn to turn must be `stored`. A loop that may not end must call `box.spend`. */
export function repeat(condition: () => Value, body: () => void): void {
  if (tracing.recorder) tracing.recorder.repeat(condition, body);
  else while (condition() !== 0) body();
}

/** Runs plain JavaScript, such as a warning, from a rare branch. The values that it needs must be passed to it. */
export function outside(action: (...values: number[]) => void, ...values: Value[]): void {
  if (tracing.recorder) tracing.recorder.outside(action, values);
  else action(...(values as number[]));
}

const NO_ITEMS: readonly never[] = [];

/**
 * Goes on after a message has been sent, which may have changed the patch. Only in a new step may a handler again
 * read what is `fixed`, or a signal cell. The values that it needs must be among `items`.
 */
export function step<Item>(action: (items: readonly Item[]) => void, items: readonly Item[] = NO_ITEMS): void {
  if (tracing.recorder) tracing.recorder.step(action, items);
  else action(items);
}

/** A long part of a box's handlers that is compiled once, however many messages lead to it. It counts as sending. */
export function subroutine<Values extends Value[]>(body: (...values: Values) => void): (...values: Values) => void {
  return (...values) => {
    if (tracing.recorder) tracing.recorder.subroutine(body as (...values: Value[]) => void, values);
    else body(...values);
  };
}

export const lengthOf = (buffer: Samples): Value =>
  tracing.recorder ? tracing.recorder.lengthOf(buffer) : buffer.length;

// An index must be a 32-bit integer. Outside the buffer, a read gives 0 and a write does nothing.

export function readSample(buffer: Samples, index: Value): Value {
  const { recorder } = tracing;
  if (!recorder) return buffer.samples[index as number] ?? 0;
  return recorder.read(recorder.locate(buffer, 'f32', index, 1), 'f32', 0);
}

export function writeSample(buffer: Samples, index: Value, value: Value): void {
  if (tracing.recorder) tracing.recorder.write(buffer, 'f32', index, [value]);
  else buffer.samples[index as number] = value as number;
}

// A row is up to eight doubles, which must all lie within the buffer.

const NO_ROW = -8;

/** Finds a row, for `readField`. It is good until the buffer may have been resized. */
export function rowAt(buffer: Samples, index: Value, count: number): Value {
  if (tracing.recorder) return tracing.recorder.locate(buffer, 'f64', index, count);
  return (index as number) >= 0 && (index as number) + count <= buffer.length >> 1 ? index : NO_ROW;
}

export const readField = (buffer: Samples, row: Value, field: number): Value =>
  tracing.recorder ? tracing.recorder.read(row, 'f64', field) : (buffer.doubles[(row as number) + field] ?? 0);

export function writeRow(buffer: Samples, index: Value, row: readonly Value[]): void {
  if (tracing.recorder) return tracing.recorder.write(buffer, 'f64', index, row);
  const { doubles } = buffer;
  const first = index as number;
  if (first < 0 || first + row.length > doubles.length) return;
  for (let i = 0; i < row.length; i++) doubles[first + i] = row[i] as number;
}
