import type { Cell } from '../authoring/box.ts';
import type { CellType } from '../kernel/ir.ts';
import type { Arena } from './arena.ts';

/**
 * One number of a box's state. It lives in the compiled module's memory while the box is compiled, and here
 * otherwise, which is how state outlasts a recompilation.
 */
export class StoredCell implements Cell {
  /** Its value when it was first compiled, after the loadbangs. */
  loaded: number | undefined;
  private address = 0;
  /** The flag that makes the kernel recompute what it has hoisted. */
  private staleFlag = 0;
  private held = 0;

  constructor(
    private readonly arena: Arena,
    readonly type: CellType,
    readonly start = 0,
  ) {
    this.set(start);
  }

  get(): number {
    const { address, arena, type } = this;
    if (address === 0) return this.held;
    return type === 'f32'
      ? arena.f32[address >> 2]
      : type === 'i32'
        ? arena.i32[address >> 2]
        : arena.f64[address >> 3];
  }

  set(value: number): void {
    const { address, arena, type } = this;
    if (address === 0) {
      this.held = type === 'f32' ? Math.fround(value) : type === 'i32' ? value | 0 : value;
      return;
    }
    if (type === 'f32') arena.f32[address >> 2] = value;
    else if (type === 'i32') arena.i32[address >> 2] = value;
    else arena.f64[address >> 3] = value;
    if (this.staleFlag !== 0) arena.i32[this.staleFlag >> 2] = 1;
  }

  /** Address 0 takes the cell out of the module. */
  moveTo(address: number, staleFlag = 0): void {
    const value = this.get();
    this.loaded ??= value;
    this.address = address;
    this.staleFlag = staleFlag;
    this.set(value);
  }
}
