/** Finds how often each value of a pass changes, and which values must be computed one sample at a time. */
import { type Effect, type Pass, turnOf, type Value } from '../kernel/ir.ts';
import type { Optimisations } from './optimisations.ts';
import { type Recurrence, recurrenceOf } from './recurrence.ts';
import type { ShapeCell } from './shape.ts';

/** A value changes when a message sets a float, once a block, or with every sample. */
export const [PER_SETTING, PER_BLOCK, PER_SAMPLE] = [0, 1, 2];

export type Store = Extract<Effect, { address: Value }>;

/** An integer state whose next value is `multiplier · state + increment`, so that any later one is a step away. */
export interface Jump {
  readonly multiplier: number;
  readonly increment: Value;
}

/** Between two feedback loops, this many operations are cheaper one by one than shuffled into a vector and out. */
const STEPPED_OPERATIONS_PER_LOOP = 3;

/** A pattern of fewer operations is as quick to compute as to read. */
const LIGHTEST_PATTERN = 6;

export class PassAnalysis {
  /** Each state that steps in this pass, and its next value. */
  readonly nextOf = new Map<number, Value>();
  /** The states that feed back. */
  readonly loopCells = new Set<number>();
  readonly jumps = new Map<number, Jump>();
  /** By the value that each gives. Only with `looksAhead`. */
  readonly recurrences = new Map<Value, Recurrence>();
  /** In a box that runs by itself, what cannot be computed four samples at once. */
  readonly stepped = new Set<Value>();
  /** Values that differ from lane to lane. */
  readonly wide = new Set<Value>();
  /** What the effects need at each sample, and all that leads to it: single values and feedback loops, in order. */
  readonly roots: readonly Value[];
  readonly components: readonly Value[][];
  /** Memory that the pass reads back. Both are in the order of their turns. */
  readonly loads: readonly Value[];
  readonly stores: readonly Store[];
  loops = 0;
  /** Operations per sample. */
  weight = 0;
  private readonly paces = new Map<Value, number>();
  private readonly leadTimes = new Map<Value, number>();
  private readonly patternWeights = new Map<Value, number>();

  constructor(
    private readonly pass: Pass,
    private readonly cells: readonly ShapeCell[],
    private readonly optimisations: Optimisations,
    /** No earlier pass may have written to a buffer. */
    private readonly areBuffersAsFound: boolean,
    private readonly looksAhead = false,
  ) {
    for (const effect of pass.effects) if (effect.kind === 'state') this.nextOf.set(effect.cell, effect.value);
    const roots = pass.effects.flatMap((effect) => {
      if (effect.kind === 'keep') return effect.value.args;
      return 'address' in effect ? [effect.value, effect.address] : [effect.value];
    });
    this.roots = roots.filter((root) => this.paceOf(root) === PER_SAMPLE);
    this.components = this.componentsOf(this.roots);
    this.classify(this.components);
    this.loads = this.components
      .flat()
      .filter(({ op }) => op === 'load')
      .sort((a, b) => turnOf(a) - turnOf(b));
    this.stores = pass.effects
      .filter((effect): effect is Store => effect.kind === 'store')
      .sort((a, b) => a.turn! - b.turn!);
    this.stepThroughMemory();
  }

  /** Whether the value is written to memory, or says where. */
  isStored(value: Value): boolean {
    return this.pass.effects.some((effect) => 'address' in effect && [effect.value, effect.address].includes(value));
  }

  paceOf(value: Value): number {
    let pace = this.paces.get(value);
    if (pace !== undefined) return pace;
    const { op, args, data } = value;
    if (op === 'run' || op === 'index' || op === 'load') pace = PER_SAMPLE;
    else if (op === 'state') pace = this.nextOf.has(data) ? PER_SAMPLE : PER_BLOCK;
    else if (op === 'blockState' || op === 'last' || op === 'clock' || op === 'port') pace = PER_BLOCK;
    else pace = args.reduce((most, arg) => Math.max(most, this.paceOf(arg)), op === 'gather' ? PER_BLOCK : PER_SETTING);
    this.paces.set(value, pace);
    const isWideCell = (op === 'state' || op === 'blockState') && this.cells[data].spec.wide;
    if (op === 'lanes' || isWideCell || (op !== 'sumLanes' && args.some((arg) => this.wide.has(arg)))) {
      if (value.type === 'f64') throw new Error('lanes hold single precision only');
      this.wide.add(value);
    }
    return pace;
  }

  /** Whether a value varies only with the settings and the sample's index, and is worth keeping in memory. */
  isPattern(value: Value): boolean {
    return this.optimisations.hoist && value.type !== 'f64' && this.patternWeightOf(value) >= LIGHTEST_PATTERN;
  }

  /** The longest chain of operations from the states and buffers as the block begins. NaN if the value needs more than those. */
  leadTimeOf(value: Value): number {
    let time = this.leadTimes.get(value);
    if (time !== undefined) return time;
    const { op, args } = value;
    const pace = this.paceOf(value);
    if (pace === PER_SAMPLE || op === 'last' || (op === 'gather' && !this.areBuffersAsFound)) time = NaN;
    else time = pace === PER_SETTING ? 0 : 1 + Math.max(0, ...args.map((arg) => this.leadTimeOf(arg)));
    this.leadTimes.set(value, time);
    return time;
  }

  /** NaN for what depends on anything else. */
  private patternWeightOf(value: Value): number {
    let weight = this.patternWeights.get(value);
    if (weight !== undefined) return weight;
    const { op, args } = value;
    const pace = this.paceOf(value);
    if (
      pace === PER_BLOCK ||
      op === 'run' ||
      op === 'state' ||
      op === 'gather' ||
      op === 'load' ||
      this.wide.has(value)
    )
      weight = NaN;
    else weight = pace === PER_SETTING ? 0 : args.reduce((sum, arg) => sum + this.patternWeightOf(arg), 1);
    this.patternWeights.set(value, weight);
    return weight;
  }

  sourcesOf(value: Value): Value[] {
    if (this.isPattern(value)) return [];
    const sources = value.op === 'state' ? [this.nextOf.get(value.data)!] : value.args;
    return sources.filter((source) => this.paceOf(source) === PER_SAMPLE);
  }

  /** Tarjan's strongly connected components, each after those that it depends on. */
  private componentsOf(roots: readonly Value[]): Value[][] {
    const found: Value[][] = [];
    const stack: Value[] = [];
    const lows = new Map<Value, number>();
    const visit = (value: Value): number => {
      if (lows.has(value)) return lows.get(value)!;
      const position = stack.push(value) - 1;
      lows.set(value, position);
      const low = this.sourcesOf(value).reduce((least, source) => Math.min(least, visit(source)), position);
      lows.set(value, low);
      if (low < position) return low;
      found.push(stack.splice(position));
      for (const member of found.at(-1)!) lows.set(member, Infinity);
      return Infinity;
    };
    roots.forEach(visit);
    return found;
  }

  private jumpOf(component: readonly Value[]): [state: Value, Jump] | undefined {
    const state = component.find(({ op }) => op === 'state')!;
    const next = this.nextOf.get(state.data)!;
    if (!this.optimisations.jumpAhead || next.type !== 'i32' || next.op !== 'add' || this.wide.has(next))
      return undefined;
    const [inside, increment] = component.includes(next.args[0]) ? next.args : next.args.toReversed();
    if (component.includes(increment)) return undefined;
    if (inside === state) return [state, { multiplier: 1, increment }];
    const factor = inside.op === 'mul' && inside.args.includes(state) && inside.args.find(({ op }) => op === 'const');
    return factor && increment.op === 'const' ? [state, { multiplier: factor.data, increment }] : undefined;
  }

  private takeRecurrence(loop: readonly Value[]): boolean {
    const isAllowed = ({ op, data }: Value) => op !== 'state' || this.cells[data].spec.mayLookAhead;
    if (!this.looksAhead || !loop.every(isAllowed)) return false;
    const found = recurrenceOf(loop, this.nextOf, (value) => this.paceOf(value) !== PER_SAMPLE);
    if (found) this.recurrences.set(...found);
    return found !== undefined;
  }

  /** What leads from a load to a store, or to another load, is feedback as much as what leads through a state. */
  private stepThroughMemory(): void {
    if (this.loads.length === 0) return;
    const afterLoad = new Set(this.loads);
    for (const component of this.components) {
      if (component.some((value) => this.sourcesOf(value).some((source) => afterLoad.has(source))))
        for (const value of component) afterLoad.add(value);
    }
    const beforeMemory = new Set([...this.loads, ...this.stores.flatMap(({ address, value }) => [address, value])]);
    for (const value of beforeMemory) {
      if (!afterLoad.has(value)) continue;
      this.stepped.add(value);
      for (const source of this.sourcesOf(value)) beforeMemory.add(source);
    }
    this.loops++;
  }

  private classify(components: readonly Value[][]): void {
    const afterLoop = new Set<Value>();
    const inLoop = new Set<Value>();
    for (const component of components) {
      this.weight += component.length;
      const isCycle = component.length > 1 || this.sourcesOf(component[0]).includes(component[0]);
      const jump = isCycle ? this.jumpOf(component) : undefined;
      if (jump) this.jumps.set(jump[0].data, jump[1]);
      const isLoop = isCycle && !jump && !this.takeRecurrence(component);
      if (isLoop) this.loops++;
      const follows = component.some((value) => this.sourcesOf(value).some((source) => afterLoop.has(source)));
      for (const value of component) {
        if (isLoop) inLoop.add(value);
        if (follows || inLoop.has(value)) afterLoop.add(value);
        if (isCycle && !jump && value.op === 'state') this.loopCells.add(value.data);
        if (inLoop.has(value) || this.wide.has(value)) this.stepped.add(value);
      }
    }

    const beforeLoop = new Set(inLoop);
    for (const value of beforeLoop) for (const source of this.sourcesOf(value)) beforeLoop.add(source);
    const between = [...beforeLoop].filter((value) => afterLoop.has(value) && !inLoop.has(value));
    if (between.length > STEPPED_OPERATIONS_PER_LOOP * this.loops) return;
    for (const value of between) if (value.op !== 'sumLanes') this.stepped.add(value);
  }
}
