/** The memory that compiled messages share with the engine. */
import { MOST_VALUES } from '../ir.ts';

/** Offsets from the base. */
export const WORD = {
  /** i32: the steps that may be taken before the closures must take over, to poll or to meet the limit exactly. */
  fuel: 0,
  /** i32: a `PLAYING` state. */
  playing: 4,
  /** f64: logical time. */
  now: 8,
  /** f64: counts the settings of all clocks, so that those due together fire in the order in which they were set. */
  turn: 16,
  /** f64 each: what an action is given. */
  values: 24,
};

/** Whether `play` is firing clocks, and whether one of them has called JavaScript, after which it returns. */
export const PLAYING = { no: 0, firing: 1, interrupted: 2 };

/** The most steps between two guards. Compiled code stops this far short of the limit on messages. */
export const MOST_UNGUARDED_STEPS = 256;

/** A clock is its time and its turn. Both are infinite while it is not set. */
export const CLOCK = { time: 0, turn: 8, bytes: 16 };

/** A remembered result is two operands and the result. */
export const MEMO = { a: 0, b: 8, result: 16, bytes: 32, bits: 8 };

export class Layout {
  /** The leaves of the tree of clocks: a power of two. */
  readonly leaves: number;
  // Offsets from the base.
  readonly blockEnds = WORD.values + 8 * MOST_VALUES;
  readonly clocks: number;
  readonly tree: number;
  readonly memos: number;
  readonly slots: number;
  readonly size: number;

  constructor(counts: { blocks: number; clocks: number; pureFunctions: number; slots: number }) {
    this.leaves = 2 ** (32 - Math.clz32(Math.max(2, counts.clocks) - 1));
    this.clocks = this.blockEnds + 8 * counts.blocks;
    this.tree = this.clocks + CLOCK.bytes * this.leaves;
    this.memos = this.tree + 8 * this.leaves;
    this.slots = this.memos + (MEMO.bytes << MEMO.bits) * counts.pureFunctions;
    this.size = this.slots + 8 * counts.slots;
  }
}
