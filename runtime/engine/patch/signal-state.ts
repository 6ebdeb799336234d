import type { SampleBuffer } from '../../authoring/box.ts';
import { bufferCells } from '../../dsp/kernel/buffer.ts';
import type { Access, CellType, Storage, Template } from '../../dsp/kernel/ir.ts';
import type { CellKey } from '../../dsp/kernel/state.ts';
import { combinedAccess } from '../../dsp/kernel/trace.ts';
import { type Binding, rebind, StoredBuffer } from '../memory/buffer.ts';
import { newCell, type StoredCell } from '../memory/cell.ts';
import type { EngineContext } from './context.ts';

/** The cell that holds the float of an inlet or attribute. */
export const parameterCell = (name: string): CellKey<'f32'> => ({ name: `@${name}`, type: 'f32' });

const sharedTables = () => new Map<unknown, StoredBuffer>();

const NO_ACCESSES: ReadonlyMap<StoredBuffer, Access> = new Map();

/** The cells and buffers of one kernel or routine. They outlast each compilation. */
export class SignalState {
  readonly cells = new Map<string, StoredCell>();
  private bindings: Map<string, Binding> | undefined;
  /** Every buffer ever used, so that switching between two does not need a compilation each time. */
  private history: Map<StoredBuffer, Access> | undefined;
  private template: Template | undefined;
  /** The delay lines and tables that only this kernel writes. */
  private owned: Map<string, { buffer: StoredBuffer; storage: Storage }> | undefined;

  constructor(private readonly context: EngineContext) {}

  get accesses(): ReadonlyMap<StoredBuffer, Access> {
    return this.history ?? NO_ACCESSES;
  }

  cell(name: string, type: CellType, start = 0): StoredCell {
    let cell = this.cells.get(name);
    if (cell?.type !== type) this.cells.set(name, (cell = newCell(this.context.arena, type, start)));
    return cell;
  }

  bind(name: string, buffer: SampleBuffer | undefined): void {
    let binding = (this.bindings ??= new Map()).get(name) as Binding | undefined;
    if (!binding) {
      const { address, length } = bufferCells(name);
      binding = { address: this.cell(address.name, 'i32'), length: this.cell(length.name, 'i32') };
      this.bindings.set(name, binding);
    }
    rebind(binding, buffer as StoredBuffer | undefined);
    const access = this.template?.buffers.get(name);
    if (buffer && access) this.uses(buffer, access);
  }

  /** In the order in which their names were first bound. */
  boundBuffers(): (StoredBuffer | undefined)[] {
    return Array.from(this.bindings?.values() ?? [], ({ buffer }) => buffer);
  }

  uses(buffer: SampleBuffer, access: Access): void {
    const stored = buffer as StoredBuffer;
    const before = this.history?.get(stored);
    const combined = combinedAccess(before, access);
    if (combined === before) return;
    (this.history ??= new Map()).set(stored, combined);
    stored.isWrittenBySignal ||= access !== 'read';
    if (stored.isWrittenBySignal) this.context.isGraphStale = true;
  }

  /** Binds the template's own delay lines and tables. Those that keep their length keep their samples. */
  bindStorage({ storage: all }: Template, allocate: (length: number) => StoredBuffer): void {
    for (const [name, storage] of all ?? []) {
      if (!storage.isWritten) {
        this.bind(name, this.sharedTable(storage));
        continue;
      }
      const known = (this.owned ??= new Map()).get(name)?.buffer as StoredBuffer | undefined;
      const buffer = known ?? allocate(0);
      buffer.isWrittenBySignal = true;
      this.owned.set(name, { buffer, storage });
      if (buffer.length !== storage.length) {
        buffer.resize(storage.length);
        // A line's position is among the states, and may lie beyond its new end.
        if (known) this.clear();
        else buffer.samples.set(storage.contents ?? []);
      }
      this.bind(name, buffer);
    }
  }

  private sharedTable(storage: Storage): StoredBuffer {
    const { context } = this;
    const [tables, key] = [context.shared(sharedTables), storage.contents ?? storage];
    if (!tables.has(key)) {
      const buffer = new StoredBuffer(context.arena, context, storage.length);
      buffer.samples.set(storage.contents ?? []);
      tables.set(key, buffer);
    }
    return tables.get(key)!;
  }

  /** The template's cells in order, four for a wide one. */
  cellsFor(template: Template, startOf: (parameter: string) => number = () => 0): StoredCell[] {
    this.template = template;
    for (const [name, { buffer }] of this.bindings ?? []) this.bind(name, buffer);
    const cells: StoredCell[] = [];
    for (const { name, type, wide, startsAt = 0 } of template.cells) {
      const start = typeof startsAt === 'number' ? startsAt : startOf(startsAt);
      cells.push(this.cell(name, type, start));
      if (wide) cells.push(...[1, 2, 3].map((lane) => this.cell(`${name}.${lane}`, type, start)));
    }
    return cells;
  }

  clear(): void {
    for (const [name, cell] of this.cells) if (name.startsWith('#')) cell.set(cell.start);
    for (const { buffer, storage } of this.owned?.values() ?? []) buffer.samples.fill(0).set(storage.contents ?? []);
  }

  /** Its cells by name, without the floats of its inlets, the addresses of its buffers and the `!` cells. */
  ownCells(): [string, StoredCell][] {
    const bound = [...(this.bindings?.values() ?? [])].flatMap(({ address, length }) => [address, length]);
    return [...this.cells].filter(([name, cell]) => !/^[@!]/.test(name) && !bound.includes(cell));
  }

  /** Whether the kernel itself changes the cell. */
  isStepped(name: string): boolean {
    const index = this.template?.cells.findIndex((spec) => spec.name === name.replace(/\.[123]$/, ''));
    return (
      this.template?.passes.some(({ effects }) => effects.some((one) => 'cell' in one && one.cell === index)) ?? false
    );
  }

  dispose(): void {
    for (const binding of this.bindings?.values() ?? []) rebind(binding, undefined);
  }
}
