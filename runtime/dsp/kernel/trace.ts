/** Records the cells and effects of the one kernel that is being run. */
import type { Access, CellSpec, Effect, Pass, Template, Value } from './ir.ts';

export class Trace {
  readonly cells: CellSpec[] = [];
  readonly passes: Pass[] = [];
  readonly buffers = new Map<string, Access>();
  effects: Effect[] = [];
  isInsidePass = false;
  scratchBlocks = 0;
  private anonymousCells = 0;

  constructor(readonly blockSize: number) {}

  cell(spec: Omit<CellSpec, 'name'> & { name?: string }): number {
    const known = this.cells.findIndex((cell) => cell.name === spec.name);
    return known >= 0 ? known : this.cells.push({ ...spec, name: spec.name ?? `#${this.anonymousCells++}` }) - 1;
  }

  touch(buffer: string, access: Access): void {
    this.buffers.set(buffer, combinedAccess(this.buffers.get(buffer), access));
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
    const { cells, passes, effects, scratchBlocks, buffers } = trace;
    return { cells, passes: [...passes, { effects }], outputs, scratchBlocks, buffers };
  } finally {
    shared[RUNNING] = undefined;
  }
}
