/**
 * Makes every read of memory see all that the kernel wrote before it. The compiler reads for several samples before
 * it writes for any. Where that could be heard, the reads and writes become `load` and `store`, which keep their turn.
 */
import * as int from './int.ts';
import { type Effect, type Value, value } from './ir.ts';
import { add, type Real, select } from './real.ts';

/** One sample at `address`, or with `start`, the block that begins there. `start` counts samples in its buffer. */
export interface Place {
  readonly address: int.Int;
  readonly start?: int.IntLike;
}

type Write = Extract<Effect, { address: Value }>;

const INDEX = value('index', 'i32');

const sampleAt = ({ address, start }: Place): int.Int =>
  start === undefined ? address : int.add(address, int.shl(INDEX, 2));

function varies(root: Value): boolean {
  const parts = new Set([root]);
  for (const { op, args } of parts) {
    if (op === 'input' || op === 'run' || op === 'index' || op === 'state' || op === 'load') return true;
    if (op !== 'last') for (const arg of args) parts.add(arg);
  }
  return false;
}

/** One pass's reads and writes of one buffer, in the order in which the kernel made them. */
export class MemoryOrder {
  private readonly reads: { place: Place; read: Value }[] = [];
  private readonly writes: { place: Place; effect: Write }[] = [];

  constructor(private readonly blockSize: number) {}

  /** `read` gives the place as it was when this sample began. The result includes this sample's writes so far. */
  read(place: Place, read: Real): Real {
    this.reads.push({ place, read });
    return this.writes.reduce<Real>((held, { place: written, effect }) => {
      if (this.areApart(place, written)) return held;
      const isHit = int.eq(sampleAt(place), sampleAt(written));
      return select(isHit, effect.kind === 'addRun' ? add(held, effect.value as Real) : (effect.value as Real), held);
    }, read);
  }

  write(place: Place, effect: Write): void {
    const isOnceAfterBlock = effect.kind === 'scatter' && !varies(effect.address) && !varies(effect.value);
    if (!isOnceAfterBlock) this.writes.push({ place, effect });
  }

  /** At the end of the pass. Values and effects are changed in place, since the kernel has already built on them. */
  settle(): void {
    const writes = [...this.writes];
    const mayOverlap = (a: Place, b: Place) => !this.areApart(a, b) && (a.start === undefined || a.start !== b.start);
    const isReadBack = writes.some(({ place }) => this.reads.some((one) => mayOverlap(one.place, place)));
    if (!isReadBack && writes.every(({ effect }) => effect.kind !== 'store')) return;
    this.writes.length = 0;
    for (const { place, effect } of writes) {
      const sum = effect.kind === 'addRun' && add(this.read(place, value('gather', 'f32')), effect.value as Real);
      this.write(place, Object.assign(effect, { kind: 'store', address: sampleAt(place), value: sum || effect.value }));
    }
    for (const { place, read } of this.reads) Object.assign(read, value('load', read.type, [sampleAt(place)]));
  }

  private areApart({ start: a }: Place, { start: b }: Place): boolean {
    return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) >= this.blockSize;
  }
}
