/** Records the cells and effects of the one kernel that is being run. */
import type { Access, CellSpec, Effect, Pass, Storage, Template, Value } from './ir.ts';
import { MemoryOrder } from './memory-order.ts';

export class Trace {
  readonly cells: CellSpec[] = [];
  readonly passes: Pass[] = [];
  readonly buffers = new Map<string, Access>();
  readonly storage = new Map<string, Storage>();
  effects: Effect[] = [];
  /** By buffer, for the pass that is being traced. */
  orders = new Map<string, MemoryOrder>();
  isInsidePass = false;
  scratchBlocks = 0;
  private anonymousCells = 0;

  constructor(readonly blockSize: number) {}

  cell(spec: Omit<CellSpec, 'name'> & { name?: string }): number {
    const known = this.cells.findIndex((cell) => cell.name === spec.name);
    return known >= 0 ? known : this.cells.push({ ...spec, name: spec.name ?? `#${this.anonymousCells++}` }) - 1;
  }

  touch(buffer: string, access: Access): void {
    // No other box can reach a kernel's own storage, so it has no say in the order of boxes.
    const own = this.storage.get(buffer);
    if (own) own.isWritten ||= access !== 'read';
    else this.buffers.set(buffer, combinedAccess(this.buffers.get(buffer), access));
  }

  orderOf(buffer: string): MemoryOrder {
    if (!this.orders.has(buffer)) this.orders.set(buffer, new MemoryOrder(this.blockSize));
    return this.orders.get(buffer)!;
  }

  endPass(condition?: Value): void {
    for (const order of this.orders.values()) order.settle();
    this.passes.push({ condition, effects: this.effects });
  }
}

/** Reads may swap places, and so may additions. Any mix of the two is as strict as a write. */
export const combinedAccess = (before: Access | undefined, access: Access): Access =>
  before === undefined || before === access ? access : 'write';

/** On the global object, since a user's kernel may call another copy of this module than the one that runs it. */
const RUNNING = Symbol.for('tildeflow.trace');
const shared = globalThis as { [RUNNING]?: Trace };

export function currentTrace(): Trace {
  const running = shared[RUNNING];
  if (!running) throw new Error('states and buffers can only be used while a kernel runs');
  return running;
}

export function traceKernel(blockSize: number, kernel: () => readonly Value[]): Template {
  const trace = new Trace(blockSize);
  shared[RUNNING] = trace;
  try {
    const outputs = kernel();
    trace.endPass();
    const { cells, passes, scratchBlocks, buffers, storage } = trace;
    return { cells, passes, outputs, scratchBlocks, buffers, storage };
  } finally {
    shared[RUNNING] = undefined;
  }
}
