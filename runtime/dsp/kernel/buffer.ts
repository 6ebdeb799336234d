/** A kernel's way to samples in memory. Every address is checked, so no index reaches outside its buffer. */
import * as int from './int.ts';
import { type Value, value } from './ir.ts';
import { and, type Num, type Real, single } from './real.ts';
import { cell, type CellKey, setting } from './state.ts';
import { currentTrace } from './trace.ts';

/** The cells through which `SignalBox.bind` points a kernel at a buffer. */
export const bufferCells = (name: string): Record<'address' | 'length', CellKey<'i32'>> => ({
  address: cell(`${name} address`, 'i32'),
  length: cell(`${name} length`, 'i32'),
});

/**
 * Within one pass, do not read what the pass has written; a sample may be read and then overwritten.
 * `start` may not vary within a block. A block that does not fit whole reads as zeros and is not written.
 */
export interface KernelBuffer {
  /** 0 while nothing is bound. */
  readonly length: int.Int;
  /** The index is clamped to the buffer. */
  read(index: int.IntLike): Real;
  /** Four samples in a row, at little more than the cost of one. `first` is clamped so that they fit. */
  readFour(first: int.IntLike): Real[];
  /** As `read`, counting in doubles. */
  readDouble(index: int.IntLike): Real;
  /** Does nothing outside the buffer. If neither operand varies within the block, it happens once, after it. */
  write(index: int.IntLike, x: Num): void;
  /** Sample `start + sampleIndex`. These three are several times quicker than `read` and `write`. */
  readBlock(start: int.IntLike): Real;
  writeBlock(start: int.IntLike, x: Num): void;
  addBlock(start: int.IntLike, x: Num): void;
}

const ZERO_PAGE = value('zeroPage', 'i32');
const TRASH_PAGE = value('trashPage', 'i32');

function store(kind: 'writeRun' | 'addRun' | 'scatter', address: Value, x: Num): void {
  currentTrace().effects.push({ kind, address, value: single(x) });
}

/** The buffer that the box has bound to `name`. Boxes that share one run in Pd's order. */
export function buffer(name: string): KernelBuffer {
  const trace = currentTrace();
  const cells = bufferCells(name);
  const [base, length] = [setting(cells.address), setting(cells.length)];
  const addressOf = (index: int.IntLike) => int.add(base, int.shl(index, 2));
  const ifInside = (start: int.IntLike, count: number, otherwise: int.Int) =>
    int.select(and(int.ge(start, 0), int.le(start, int.sub(length, count))), addressOf(start), otherwise);
  return {
    length,
    read(index) {
      trace.touch(name, 'read');
      // An unbound buffer's address is 0, where the memory keeps a zero.
      return value('gather', 'f32', [addressOf(int.max(int.min(index, int.sub(length, 1)), 0))]);
    },
    readFour(first) {
      trace.touch(name, 'read');
      // A shorter buffer is padded with zeros to the length of a vector.
      const address = addressOf(int.max(int.min(first, int.sub(length, 4)), 0));
      return [1, 2, 3, 4].map((place) => value('gather', 'f32', [address], place));
    },
    readDouble(index) {
      trace.touch(name, 'read');
      return value('gather', 'f64', [
        int.add(base, int.shl(int.max(int.min(index, int.sub(int.shr(length, 1), 1)), 0), 3)),
      ]);
    },
    write(index, x) {
      trace.touch(name, 'write');
      store('scatter', ifInside(index, 1, TRASH_PAGE), x);
    },
    readBlock(start) {
      trace.touch(name, 'read');
      return value('run', 'f32', [ifInside(start, trace.blockSize, ZERO_PAGE)]);
    },
    writeBlock(start, x) {
      trace.touch(name, 'write');
      store('writeRun', ifInside(start, trace.blockSize, TRASH_PAGE), x);
    },
    addBlock(start, x) {
      trace.touch(name, 'add');
      store('addRun', ifInside(start, trace.blockSize, TRASH_PAGE), x);
    },
  };
}

/** One block of scratch samples, to carry a signal from pass to pass. It holds rubbish until it is written. */
export interface ScratchBlock {
  read(): Real;
  write(x: Num): void;
  /** Writes the pass's first sample at `start`, which is kept within the block. What passes the end is lost. */
  writeFrom(start: int.IntLike, x: Num): void;
  add(x: Num): void;
}

export function scratchBlock(): ScratchBlock {
  const trace = currentTrace();
  const address = value('scratch', 'i32', [], trace.scratchBlocks++);
  return {
    read: () => value('run', 'f32', [address]),
    write: (x) => store('writeRun', address, x),
    writeFrom: (start, x) =>
      store('writeRun', int.add(address, int.shl(int.max(int.min(start, trace.blockSize), 0), 2)), x),
    add: (x) => store('addRun', address, x),
  };
}
