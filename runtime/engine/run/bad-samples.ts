/** When a bad sample reaches the output, finds the box that made it. The module itself keeps it from the file. */
import { LOUDEST_SAMPLE, STATUS } from '../../dsp/compiler/graph.ts';
import { type Leaf, leavesOf } from '../signal/part.ts';
import { WENT_BAD } from '../signal/templates.ts';
import type { EngineContext } from '../patch/context.ts';
import type { StoredBuffer } from '../memory/buffer.ts';
import type { Linker } from './linker.ts';
import type { IoBuffers } from './io-buffers.ts';

const isFlagged = ({ state }: Leaf) => Boolean(state.cells.get(WENT_BAD.name)?.get());

const holdsBadNumber = ({ state }: Leaf) =>
  [...state.cells.values()].some((cell) => cell.type !== 'i32' && !(Math.abs(cell.get()) <= LOUDEST_SAMPLE));

/** The leaves that feed each leaf, by cord or through a buffer. */
function sourcesIn(leaves: readonly Leaf[]): { of(leaf: Leaf): Leaf[]; writersOf(buffer: StoredBuffer): Leaf[] } {
  const makers = new Map(leaves.flatMap((leaf) => leaf.outputs.map((wire) => [wire, leaf] as const)));
  const writersOf = (buffer: StoredBuffer) =>
    leaves.filter(({ state }) => (state.accesses.get(buffer) ?? 'read') !== 'read');
  const of = ({ inputs, outputs, state }: Leaf) => [
    ...inputs.flat().map((wire) => makers.get(wire)!),
    ...(outputs.length > 0 ? [...state.accesses.keys()].flatMap(writersOf) : []),
  ];
  return { of, writersOf };
}

/**
 * Only risky kernels are watched as a rule. After a bad block, the next one runs with every kernel watched, and the
 * trail of flags is followed back from the output. If that block is good, what the first left behind must do.
 */
export class BadSampleTracer {
  isUnderWay = false;
  private suspect: Leaf | undefined;

  constructor(
    private readonly context: EngineContext,
    private readonly linker: Linker,
    private readonly io: IoBuffers,
  ) {
    io.write(STATUS.isArmed, 1);
  }

  afterBlocks(): void {
    const wentBad = this.io.read(STATUS.wentBad) !== 0;
    if (this.isUnderWay) this.conclude(wentBad ? this.followFlags() : undefined);
    else if (wentBad) {
      const heard = this.upstream(() => true);
      this.suspect = heard.find(isFlagged) ?? heard.find(holdsBadNumber) ?? heard.find(isInput) ?? heard.at(-1);
      for (const { state } of heard) state.cells.get(WENT_BAD.name)?.set(0);
      this.setWatching(true);
    }
  }

  /** Also for a render that ends before the watched block. */
  conclude(origin = this.suspect): void {
    if (!this.isUnderWay) return;
    const message = `it gave NaN, infinity or a sample beyond ±${LOUDEST_SAMPLE}; such samples are output as silence`;
    (origin?.box ?? this.context).warn(message, 'Look for an unstable filter, feedback above 1 or a division by zero.');
    this.io.write(STATUS.isArmed, 0);
    this.setWatching(false);
  }

  private setWatching(isWatching: boolean): void {
    this.io.write(STATUS.wentBad, 0);
    this.isUnderWay = this.linker.templates.isWatchingAll = isWatching;
    this.context.isGraphStale = true;
  }

  /** The leaves from which a path of `passes` leads to the output, in running order. */
  private upstream(passes: (leaf: Leaf) => boolean): Leaf[] {
    const leaves = leavesOf(this.linker.parts);
    const sources = sourcesIn(leaves);
    const reached = new Set([...this.context.buses.out.values()].flatMap(sources.writersOf));
    for (const leaf of reached) for (const source of sources.of(leaf)) if (passes(source)) reached.add(source);
    return leaves.filter((leaf) => reached.has(leaf));
  }

  private followFlags(): Leaf | undefined {
    const isUnwatched = ({ outputs, work }: Leaf) => outputs.length === 0 || 'routine' in work;
    const trail = this.upstream((leaf) => isUnwatched(leaf) || isFlagged(leaf));
    // A box that reads a buffer may run before the one that wrote the bad samples into it.
    const flagged = trail.filter(isFlagged);
    const readsSignals = ({ state }: Leaf) => [...state.accesses.keys()].some((buffer) => buffer.isWrittenBySignal);
    const sources = sourcesIn(trail);
    const isOrigin = (leaf: Leaf) =>
      !readsSignals(leaf) && !sources.of(leaf).some((source) => source && isFlagged(source));
    return flagged.find(isOrigin) ?? flagged.at(0) ?? trail.find(({ outputs }) => outputs.length > 0);
  }
}

const isInput = ({ box }: Leaf) => ['adc~', 'input~'].includes(box.declaration?.name ?? '');
