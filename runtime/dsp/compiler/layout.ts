/** Gives every record and wire its place in the program's memory. Addresses are offsets until the size is known. */
import { type RecordLayout, STALE_FLAG } from './emit/record.ts';
import type { SignalGraph } from './graph.ts';
import type { Wire } from './tasks.ts';
import type { Unit } from './units.ts';

/** Hands out blocks of samples, and takes each back after its last reader, so that few are in the cache. */
export class WirePool {
  size = 0;
  private readonly free = new Map<number, number[]>();

  take(blockSize: number): number {
    const reused = this.free.get(blockSize)?.pop();
    if (reused !== undefined) return reused;
    const bytes = (4 * blockSize + 15) & ~15;
    return (this.size += bytes) - bytes;
  }

  giveBack(blockSize: number, offset: number): void {
    if (!this.free.has(blockSize)) this.free.set(blockSize, []);
    this.free.get(blockSize)!.push(offset);
  }

  /** Gives units that run at once their outputs, calls back, and frees what they were the last to read. */
  during(units: readonly Unit[], blockSize: number, callback: () => void): void {
    const unread: Wire[] = [];
    for (const { outputs } of units) {
      for (const wire of outputs) {
        if (wire.readsLeft > 0) continue;
        wire.address = this.take(blockSize);
        wire.readsLeft = outsideReads(wire, units);
        if (wire.readsLeft === 0) unread.push(wire);
      }
    }
    callback();
    for (const { inputs } of units) for (const wire of inputs) if (--wire.readsLeft === 0) unread.push(wire);
    for (const wire of unread) this.giveBack(blockSize, wire.address);
  }
}

const outsideReads = ({ readers }: Wire, units: readonly Unit[]) =>
  readers.reduce((count, reader) => count + (units.some(({ tasks }) => tasks.includes(reader)) ? 0 : 1), 0);

export class MemoryPlan {
  readonly wires = new WirePool();
  /** The bytes of all records so far. Wires follow them. */
  recordBytes = 0;
  private readonly placements: Int32Array;
  /** Pairs of a word's offset and its value. */
  private readonly words: number[] = [];
  /** Pairs of a port's offset and its wire's offset. */
  private readonly ports: number[] = [];

  constructor(private readonly graph: SignalGraph) {
    this.placements = new Int32Array(2 * graph.cellCount).fill(-1);
  }

  /** A cell outside any record. */
  placeAlone(cell: number): number {
    this.placements[2 * cell] = this.recordBytes;
    return (this.recordBytes += 16) - 16;
  }

  /** Once its kernel has a record. Negative if the kernel does not use it. */
  offsetOf(cell: number): number {
    return this.placements[2 * cell];
  }

  /** One record, for as many units as the layout has lanes, or fewer. */
  addRecord(layout: RecordLayout, units: readonly Unit[], blockSize: number): void {
    const record = this.recordBytes;
    const { cells, portCount, scratchBlocks } = units[0].shape!;
    this.recordBytes += layout.size;
    this.words.push(record + STALE_FLAG, 1);

    this.wires.during(units, blockSize, () => {
      // A scratch block has room for a block that is written from its end on.
      const scratch = Array.from({ length: scratchBlocks }, () => this.wires.take(2 * blockSize));
      units.forEach(({ inputs, outputs }, lane) => {
        const offsets = [...inputs, ...outputs].map(({ address }) => address).concat(scratch);
        offsets.forEach((offset, port) => this.ports.push(record + layout.port(port, lane), offset));
      });
      for (const offset of scratch) this.wires.giveBack(2 * blockSize, offset);
    });
    for (let lane = units.length; lane < layout.lanes; lane++) {
      for (let port = 0; port < portCount; port++) {
        const page = port < units[0].inputs.length ? this.graph.zeroPage : this.graph.trashPage;
        this.words.push(record + layout.port(port, lane), page);
      }
    }

    for (const [index, slot] of layout.cells) {
      const { spec, member, offset } = cells[index];
      const [width, stale] = [spec.type === 'f64' ? 8 : 4, layout.settings.has(index) ? record + STALE_FLAG : -1];
      for (let lane = 0; lane < (spec.wide ? 4 : units.length); lane++) {
        const cell = spec.wide
          ? units[0].tasks[member].firstCell + offset + lane
          : units[lane].tasks[member].firstCell + offset;
        this.placements[2 * cell] = record + slot + lane * width;
        this.placements[2 * cell + 1] = stale;
      }
    }
  }

  finish(base: number): { image: Int32Array; placements: Int32Array } {
    const { words, ports, recordBytes } = this;
    const image = new Int32Array(recordBytes / 4);
    for (let i = 0; i < words.length; i += 2) image[words[i] / 4] = words[i + 1];
    for (let i = 0; i < ports.length; i += 2) image[ports[i] / 4] = base + recordBytes + ports[i + 1];
    return { image, placements: this.placements.map((offset) => (offset < 0 ? 0 : base + offset)) };
  }
}
