import type { Cell } from '../../authoring/box.ts';
import { tracing, type Value } from '../../dsp/control/trace.ts';
import type { CellType } from '../../dsp/kernel/ir.ts';
import type { Arena } from './arena.ts';

/**
 * One number of a box's state. It lives in the compiled module's memory while the box is compiled, and here
 * otherwise, which is how state outlasts a recompilation.
 */
export abstract class StoredCell implements Cell {
  abstract readonly type: CellType;
  /** Its value when it was first compiled, after the loadbangs. */
  loaded: number | undefined;
  address = 0;
  /** The flag that makes the kernel recompute what it has hoisted. */
  staleFlag = 0;
  protected held = 0;

  constructor(
    protected readonly arena: Arena,
    readonly start: number,
  ) {
    this.write(start);
  }

  // A traced handler relies on the cell's address, which holds until the signal graph is linked again.

  get(): number {
    const { recorder } = tracing;
    if (!recorder) return this.read();
    recorder.rely();
    return recorder.load(this) as number;
  }

  set(value: Value): void {
    const { recorder } = tracing;
    if (!recorder) return this.write(value as number);
    recorder.rely();
    recorder.store(this, value);
  }

  protected abstract read(): number;
  protected abstract write(value: number): void;

  /** Address 0 takes the cell out of the module. */
  moveTo(address: number, staleFlag = 0): void {
    const value = this.get();
    this.loaded ??= value;
    this.address = address;
    this.staleFlag = staleFlag;
    this.set(value);
  }

  protected touch(): void {
    if (this.staleFlag !== 0) this.arena.i32[this.staleFlag >> 2] = 1;
  }
}

// A class for each type, so that a message's store is inlined with no test of the type.

class SingleCell extends StoredCell {
  readonly type = 'f32';

  protected read(): number {
    return this.address === 0 ? this.held : this.arena.f32[this.address >> 2];
  }

  protected write(value: number): void {
    if (this.address === 0) this.held = Math.fround(value);
    else this.arena.f32[this.address >> 2] = value;
    this.touch();
  }
}

class DoubleCell extends StoredCell {
  readonly type = 'f64';

  protected read(): number {
    return this.address === 0 ? this.held : this.arena.f64[this.address >> 3];
  }

  protected write(value: number): void {
    if (this.address === 0) this.held = value;
    else this.arena.f64[this.address >> 3] = value;
    this.touch();
  }
}

class IntegerCell extends StoredCell {
  readonly type = 'i32';

  protected read(): number {
    return this.address === 0 ? this.held | 0 : this.arena.i32[this.address >> 2];
  }

  protected write(value: number): void {
    if (this.address === 0) this.held = value | 0;
    else this.arena.i32[this.address >> 2] = value;
    this.touch();
  }
}

const CELLS = { f32: SingleCell, f64: DoubleCell, i32: IntegerCell };

export const newCell = (arena: Arena, type: CellType, start: number): StoredCell => new CELLS[type](arena, start);
