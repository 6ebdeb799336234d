/** The memory of one unit, or of four packed units: its ports, its cells and what it has hoisted. */
import type { Value } from '../../kernel/ir.ts';
import type { Shape } from '../units.ts';
import { SIMD } from '../wasm/opcodes.ts';
import type { Lanes, Vectors } from './vectors.ts';

/** The local that holds the record's address. */
export const RECORD = 0;
/** The offset of the word that is set when a setting has changed. */
export const STALE_FLAG = 0;

export class RecordLayout {
  /** The offset of each cell that the code uses. Lanes follow one another. */
  readonly cells = new Map<number, number>();
  readonly settings = new Set<number>();
  private end: number;

  constructor(
    readonly shape: Shape,
    readonly lanes: 1 | 4,
  ) {
    this.end = this.port(shape.portCount + shape.scratchBlocks, 0);
  }

  get size(): number {
    return (this.end + 15) & ~15;
  }

  port(index: number, lane: number): number {
    return 4 * (1 + index * this.lanes + lane);
  }

  reserve(bytes: number): number {
    const alignment = Math.min(bytes, 16);
    const offset = Math.ceil(this.end / alignment) * alignment;
    this.end = offset + bytes;
    return offset;
  }

  private slotOf(cell: number): Slot {
    const { type, wide } = this.shape.cells[cell].spec;
    const slot = this.slotFor(type, wide ?? false, this.cells.get(cell));
    this.cells.set(cell, slot.offset);
    return slot;
  }

  slotFor(type: Value['type'], isWide: boolean, offset?: number): Slot {
    const [isDouble, isFull] = [type === 'f64', isWide || this.lanes === 4];
    return { offset: offset ?? this.reserve((isDouble ? 8 : 4) * (isFull ? 4 : 1)), isDouble, isFull };
  }

  loadCell(vectors: Vectors, cell: number): Lanes {
    return loadSlot(vectors, this.slotOf(cell));
  }

  storeCell(vectors: Vectors, cell: number, values: Lanes): void {
    storeSlot(vectors, this.slotOf(cell), values);
  }
}

export interface Slot {
  readonly offset: number;
  readonly isDouble: boolean;
  /** It holds four numbers, not one that is spread when loaded. */
  readonly isFull: boolean;
}

export function loadSlot(vectors: Vectors, { offset, isDouble, isFull }: Slot): Lanes {
  const load = (opcode: number, at: number) => (vectors.code.get(RECORD).access(opcode, at), vectors.keep());
  const low = load(isFull ? SIMD.load : isDouble ? SIMD.load64Splat : SIMD.load32Splat, offset);
  return isDouble ? [low, isFull ? load(SIMD.load, offset + 16) : low] : [low];
}

export function storeSlot({ code }: Vectors, { offset, isDouble, isFull }: Slot, values: Lanes): void {
  if (isFull)
    values.forEach((local, half) =>
      code
        .get(RECORD)
        .get(local)
        .access(SIMD.store, offset + 16 * half),
    );
  else
    code
      .get(RECORD)
      .get(values[0])
      .access(isDouble ? SIMD.store64Lane : SIMD.store32Lane, offset, 0);
}
