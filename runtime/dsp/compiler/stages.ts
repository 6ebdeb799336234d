/**
 * Cuts a long chain of operations into stages, each with its own loop over the block. A processor keeps only so many
 * operations waiting: it overlaps the turns of a short chain, but takes those of a long one nearly one by one.
 */
import type { Value } from '../kernel/ir.ts';
import type { PassAnalysis } from './analysis.ts';

/** In operations that each wait for the last. */
const LONGEST_STAGE = 11;
const SLOW: Partial<Record<Value['op'], number>> = { div: 4, sqrt: 5, gather: 4 };
const LOOK_AHEAD = 7;

const [SHORTEST_BLOCK, LONGEST_BLOCK] = [16, 64];
export const suitsStages = (blockSize: number): boolean => blockSize >= SHORTEST_BLOCK && blockSize <= LONGEST_BLOCK;

/** A slot holds a block of one value, with a vector for each sample. */
const SLOT_BYTES = 16 * LONGEST_BLOCK;
const MOST_SLOTS = 12;
export const SCRATCH_BYTES = MOST_SLOTS * SLOT_BYTES;

export class Stages {
  /** For each value that a later stage needs, its offset in the scratch memory. */
  readonly slots = new Map<Value, number>();
  private readonly stages = new Map<Value, number>();
  private readonly cellStages = new Map<number, number>();
  private bytes = 0;

  /** As many stages as pay and fit. */
  static of(analysis: PassAnalysis, mayCut: boolean): Stages {
    const isCuttable = mayCut && analysis.wide.size === 0 && analysis.stores.length === 0;
    const heights = isCuttable ? heightsIn(analysis) : new Map<Value, number>();
    const tallest = [...heights.values()].reduce((most, height) => Math.max(most, height + 1), 1);
    for (let count = Math.min(MOST_SLOTS, Math.max(1, Math.round(tallest / LONGEST_STAGE))); ; count--) {
      const stages = new Stages(count, analysis, heights, tallest);
      if (stages.bytes <= SCRATCH_BYTES) return stages;
    }
  }

  private constructor(
    readonly count: number,
    analysis: PassAnalysis,
    heights: ReadonlyMap<Value, number>,
    tallest: number,
  ) {
    for (const [value, height] of heights) {
      const stage = count - 1 - Math.floor((height * count) / tallest);
      this.stages.set(value, stage);
      if (value.op === 'state') this.cellStages.set(value.data, stage);
    }
    for (const [value, stage] of this.stages) {
      for (const source of analysis.sourcesOf(value)) if (this.of(source) < stage) this.pass(source, analysis);
    }
    for (const root of analysis.roots)
      if (this.of(root) < count - 1 && analysis.isStored(root)) this.pass(root, analysis);
    for (const [cell, next] of analysis.nextOf)
      if (!this.cellStages.has(cell)) this.cellStages.set(cell, this.of(next));
  }

  /** What does not vary within the block counts as the last stage's. */
  of(value: Value): number {
    return this.stages.get(value) ?? this.count - 1;
  }

  ofCell(cell: number): number {
    return this.cellStages.get(cell)!;
  }

  private pass(value: Value, analysis: PassAnalysis): void {
    if (this.slots.has(value) || value.op === 'index' || value.op === 'run' || analysis.isPattern(value)) return;
    this.slots.set(value, this.bytes);
    this.bytes += SLOT_BYTES * (value.type === 'f64' ? 2 : 1);
  }
}

/** For each value, the longest chain that follows it. So each is computed as late as it can be. */
function heightsIn(analysis: PassAnalysis): Map<Value, number> {
  const heights = new Map<Value, number>();
  for (const component of analysis.components.toReversed()) {
    const height = component.reduce((most, value) => Math.max(most, heights.get(value) ?? 0), 0);
    // Feedback loops in a row stay together, as each runs while the others wait for their last sample.
    const own = component.some((value) => analysis.recurrences.has(value)) ? LOOK_AHEAD : SLOW[component[0].op];
    const length = analysis.stepped.has(component[0]) ? 0 : (own ?? 1);
    for (const source of component.flatMap((value) => analysis.sourcesOf(value))) {
      heights.set(source, Math.max(heights.get(source) ?? 0, height + length));
    }
    for (const value of component) heights.set(value, height);
  }
  return heights;
}

/** Doubles take two slots. */
export const halvesAt = ({ type }: Value, address: number): number[] =>
  type === 'f64' ? [address, address + SLOT_BYTES] : [address];
