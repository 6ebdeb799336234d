/** A kernel's way to samples in memory. Every address is checked, so no index reaches outside its buffer. */
import * as int from './int.ts';
import { type Effect, value } from './ir.ts';
import type { Place } from './memory-order.ts';
import { and, type Num, type Real, single } from './real.ts';
import { cell, type CellKey, setting } from './state.ts';
import { currentTrace } from './trace.ts';

/** The cells through which `SignalBox.bind` points a kernel at a buffer. */
export const bufferCells = (name: string): Record<'address' | 'length', CellKey<'i32'>> => ({
  address: cell(`${name} address`, 'i32'),
  length: cell(`${name} length`, 'i32'),
});

/**
 * A read sees every write before it. A pass that may read back what it writes is slower: it goes sample by sample.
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
  /** Reads a block and leaves zeros. No other read or write of the pass may touch that block. */
  takeBlock(start: int.IntLike): Real;
}

const ZERO_PAGE = value('zeroPage', 'i32');
const TRASH_PAGE = value('trashPage', 'i32');

type WriteKind = Extract<Effect, { address: unknown }>['kind'];

/** With a name, the write is ordered against the reads of that name. */
function write(name: string | undefined, kind: WriteKind, place: Place, x: Num): void {
  const trace = currentTrace();
  const effect = { kind, address: place.address, value: single(x) };
  trace.effects.push(effect);
  if (name !== undefined) trace.orderOf(name).write(place, effect);
}

const run = ({ address }: Place): Real => value('run', 'f32', [address]);

/** The buffer that the box has bound to `name`. Boxes that share one run in Pd's order. */
export const buffer = (name: string): KernelBuffer => accessTo(name);

/** With the two accesses that only the kernel language's own delay lines and tables use. */
export function accessTo(name: string) {
  const trace = currentTrace();
  const cells = bufferCells(name);
  const [base, length] = [setting(cells.address), setting(cells.length)];
  const addressOf = (index: int.IntLike) => int.add(base, int.shl(index, 2));
  const ifInside = (start: int.IntLike, count: number, otherwise: int.Int) =>
    int.select(and(int.ge(start, 0), int.le(start, int.sub(length, count))), addressOf(start), otherwise);
  const sample = (index: int.IntLike): Place => ({ address: ifInside(index, 1, TRASH_PAGE) });
  const block = (start: int.IntLike, otherwise: int.Int): Place => ({
    start,
    address: ifInside(start, trace.blockSize, otherwise),
  });
  function reading(place: Place, read: Real): Real {
    trace.touch(name, 'read');
    return trace.orderOf(name).read(place, read);
  }
  function writing(kind: WriteKind, place: Place, x: Num): void {
    trace.touch(name, kind === 'addRun' ? 'add' : 'write');
    write(name, kind, place, x);
  }
  return {
    length,
    read(index: int.IntLike): Real {
      // An unbound buffer's address is 0, where the memory keeps a zero.
      const address = addressOf(int.max(int.min(index, int.sub(length, 1)), 0));
      return reading({ address }, value('gather', 'f32', [address]));
    },
    readFour(first: int.IntLike): Real[] {
      // A shorter buffer is padded with zeros to the length of a vector.
      const address = addressOf(int.max(int.min(first, int.sub(length, 4)), 0));
      return [0, 1, 2, 3].map((i) =>
        reading({ address: int.add(address, 4 * i) }, value('gather', 'f32', [address], i + 1)),
      );
    },
    readDouble(index: int.IntLike): Real {
      const address = int.add(base, int.shl(int.max(int.min(index, int.sub(int.shr(length, 1), 1)), 0), 3));
      return reading({ address }, value('gather', 'f64', [address]));
    },
    write: (index: int.IntLike, x: Num) => writing('scatter', sample(index), x),
    readBlock(start: int.IntLike): Real {
      const place = block(start, ZERO_PAGE);
      return reading(place, run(place));
    },
    writeBlock: (start: int.IntLike, x: Num) => writing('writeRun', block(start, TRASH_PAGE), x),
    addBlock: (start: int.IntLike, x: Num) => writing('addRun', block(start, TRASH_PAGE), x),
    takeBlock(start: int.IntLike): Real {
      trace.touch(name, 'write');
      write(undefined, 'writeRun', block(start, TRASH_PAGE), 0);
      return run(block(start, ZERO_PAGE));
    },
    /** As `write`, but at every sample even if neither operand varies. */
    store: (index: int.IntLike, x: Num) => writing('store', sample(index), x),
    /** As `readBlock`, where the caller knows that nothing is written in this block. */
    readEarlierBlock: (start: int.IntLike): Real => run(block(start, ZERO_PAGE)),
  };
}

/** One block of scratch samples, to carry a signal from pass to pass. Its contents are undefined until it is written. */
export interface ScratchBlock {
  read(): Real;
  write(x: Num): void;
  /** Writes the pass's first sample at `start`, which is kept within the block. What passes the end is lost. */
  writeFrom(start: int.IntLike, x: Num): void;
  add(x: Num): void;
}

export function scratchBlock(): ScratchBlock {
  const trace = currentTrace();
  const name = `#scratch ${trace.scratchBlocks}`;
  const whole = { address: value('scratch', 'i32', [], trace.scratchBlocks++), start: 0 };
  return {
    read: () => trace.orderOf(name).read(whole, run(whole)),
    write: (x) => write(name, 'writeRun', whole, x),
    writeFrom(from, x) {
      const start = int.max(int.min(from, trace.blockSize), 0);
      write(name, 'writeRun', { address: int.add(whole.address, int.shl(start, 2)), start }, x);
    },
    add: (x) => write(name, 'addRun', whole, x),
  };
}
