/** Delay lines and tables that belong to one kernel. The engine allocates them. */
import { accessTo } from './buffer.ts';
import * as int from './int.ts';
import type { Storage } from './ir.ts';
import { add, clamp, floor, flush, mul, type Num, type Real, single, sub } from './real.ts';
import { blockState, sampleIndex } from './state.ts';
import { currentTrace } from './trace.ts';

function allocate(storage: Omit<Storage, 'isWritten'>) {
  const trace = currentTrace();
  const name = `!storage ${trace.storage.size}`;
  trace.storage.set(name, { ...storage, isWritten: false });
  return accessTo(name);
}

function checkedLength(what: string, length: number): number {
  if (typeof length === 'number' && length >= 1 && length < 2 ** 28) return Math.ceil(length);
  throw new RangeError(`${what} needs a length from 1 to ${2 ** 28 - 1} samples, as a plain number`);
}

/** y = a + (b − a)·fraction, between the points on either side of `position`, which is not negative. */
function interpolated(position: Real, at: (index: int.Int) => Real): Real {
  const whole = floor(position);
  const index = int.truncate(whole);
  const near = at(index);
  return add(near, mul(single(sub(position, whole)), sub(at(int.add(index, 1)), near)));
}

export interface DelayLine {
  /**
   * What was written `delay` samples ago, interpolated linearly. The delay is clamped to the line's length, and to at
   * least 1 until this sample has been written.
   */
  read(delay: Num): Real;
  /** Gives this sample, once. What is tiny, huge or NaN is stored as 0. */
  write(x: Num): void;
}

export interface TappedDelayLine extends DelayLine {
  /** As `read`, for a whole delay. A plain number of a block or more is several times quicker than any other. */
  tap(delay: int.IntLike): Real;
}

/** A ring of whole blocks, whose first block is repeated past its end so that any block of it is one run. */
export function delayLine(length: number): TappedDelayLine {
  const trace = currentTrace();
  const { blockSize } = trace;
  const longest = checkedLength('a delay line', length);
  const size = (Math.ceil(longest / blockSize) + 1) * blockSize;
  const ring = allocate({ length: size + blockSize });
  const head = blockState('i32');
  const wrapped = (index: int.Int) => int.select(int.lt(index, 0), int.add(index, size), index);
  let least = 1;
  let pass: unknown;

  function checkPass(): void {
    if ((pass ??= trace.effects) !== trace.effects) throw new Error('a delay line is read and written in one pass');
  }

  function tap(delay: int.IntLike): Real {
    checkPass();
    const fixed = typeof delay === 'number' ? Math.min(Math.trunc(delay), longest) : 0;
    if (fixed >= blockSize) return ring.readEarlierBlock(wrapped(int.sub(head.value, fixed)));
    const back = int.max(int.min(delay, longest), least);
    return ring.read(wrapped(int.sub(int.add(head.value, sampleIndex), back)));
  }

  return {
    tap,
    read(delay) {
      if (typeof delay !== 'number') return interpolated(clamp(delay, least, longest), tap);
      const within = Math.min(Math.max(delay || 0, least), longest);
      const whole = Math.floor(within);
      const near = tap(whole);
      return whole === within ? near : add(near, mul(within - whole, sub(tap(whole + 1), near)));
    },
    write(x) {
      checkPass();
      if (least === 0) throw new Error('a delay line is written once for each sample');
      least = 0;
      const sample = flush(single(x));
      ring.writeBlock(head.value, sample);
      ring.writeBlock(int.add(head.value, size), sample);
      const next = int.add(head.value, blockSize);
      head.set(int.select(int.lt(next, size), next, 0));
    },
  };
}

export interface Table {
  readonly length: number;
  /** The value at an index from 0, interpolated linearly, and clamped to the ends. */
  read(index: Num): Real;
  /** Sets the point at the whole part of the index. It does nothing outside the table. */
  write(index: Num, x: Num): void;
}

export interface IndexedTable extends Table {
  at(index: int.IntLike): Real;
  /** Four points in a row, at little more than the cost of one. `first` is clamped so that they fit. */
  four(first: int.IntLike): Real[];
}

/** The given values, or that many zeros. Boxes share it unless the kernel writes to it. */
export function table(given: ArrayLike<number> | number): IndexedTable {
  const contents = typeof given === 'number' ? undefined : given;
  const length = checkedLength('a table', typeof given === 'number' ? given : given?.length);
  const points = allocate({ length, contents });
  return {
    length,
    at: points.read,
    four: points.readFour,
    read: (index) => interpolated(clamp(index, 0, length - 1), points.read),
    write: (index, x) => points.store(int.truncate(floor(index)), x),
  };
}
