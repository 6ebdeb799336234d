/** One turn of a sample loop computes a chunk of up to four samples. There are two ways to fill the lanes. */
import type { Value } from '../../kernel/ir.ts';
import { type PassAnalysis, PER_SAMPLE } from '../analysis.ts';
import type { Code } from '../wasm/code.ts';
import { OP, SIMD } from '../wasm/opcodes.ts';
import type { Invariants } from './invariants.ts';
import type { Lanes, Vectors } from './vectors.ts';

/** What the chunks of one pass share. */
export interface Loop {
  readonly analysis: PassAnalysis;
  readonly invariants: Invariants;
  /** The integer local that holds the chunk's offset in bytes. */
  readonly offset: number;
  /** The address of each value that an earlier stage has left in memory. */
  readonly earlier: Map<Value, number>;
  /** Each of this stage's states as the chunk begins. */
  readonly carried: Map<number, Lanes>;
}

export abstract class Chunk {
  private readonly steps = new Map<Value, Lanes[]>();

  constructor(
    protected readonly loop: Loop,
    protected readonly vectors: Vectors,
    /** How many samples it has. */
    readonly length: number,
    /** In an unrolled loop, how many bytes it lies beyond the loop's offset. */
    protected readonly skip: number,
  ) {}

  /** The value at one sample of the chunk, for each unit. */
  step(value: Value, sample: number): Lanes {
    if (this.loop.analysis.paceOf(value) !== PER_SAMPLE) return this.loop.invariants.of(value);
    let known = this.steps.get(value);
    if (!known) this.steps.set(value, (known = []));
    return (known[sample] ??= this.computeStep(value, sample));
  }

  protected abstract computeStep(value: Value, sample: number): Lanes;

  /** For each unit, a vector of the chunk's samples. */
  abstract rows(value: Value): readonly number[];

  /** Vectors that hold every sample of every unit, in whatever way is at hand. */
  abstract cover(value: Value): readonly number[];

  /** What a state must hold when the next chunk begins. */
  abstract carry(cell: number): Lanes;

  /** Leaves a value in memory for a later stage. */
  abstract leave(value: Value, address: number): void;

  protected stepped(value: Value, sample: number, areAlike: boolean): Lanes {
    const { op, data, args } = value;
    const { carried, analysis } = this.loop;
    if (op === 'state') return sample === 0 ? carried.get(data)! : this.step(analysis.nextOf.get(data)!, sample - 1);
    return this.vectors.apply(
      value,
      args.map((arg) => this.step(arg, sample)),
      areAlike,
    );
  }

  /** Four steps, the last repeated to fill a short chunk. */
  protected fourSteps(value: Value): Lanes[] {
    return [0, 1, 2, 3].map((sample) => this.step(value, Math.min(sample, this.length - 1)));
  }

  /** The number of the chunk's first sample, in every lane. */
  protected firstIndex(): number {
    this.vectors.code.get(this.loop.offset).const(this.skip).byte(OP.add).const(2).byte(OP.shrU).simd(SIMD.splat);
    return this.vectors.keep();
  }

  /** Pushes the address from which `skip` counts. */
  private pushAddress(pointer: number): Code {
    return this.vectors.code.get(pointer).get(this.loop.offset).byte(OP.add);
  }

  load(pointer: number, beyond = 0): number {
    this.pushAddress(pointer).access(SIMD.load, this.skip + beyond);
    return this.vectors.keep();
  }

  store(pointer: number, samples: number): void {
    if (this.length === 4) return void this.pushAddress(pointer).get(samples).access(SIMD.store, this.skip);
    for (let lane = 0; lane < this.length; lane++) {
      this.pushAddress(pointer)
        .get(samples)
        .access(SIMD.store32Lane, this.skip + 4 * lane, lane);
    }
  }
}
