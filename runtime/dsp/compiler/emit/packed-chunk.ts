import type { Value } from '../../kernel/ir.ts';
import { halvesAt } from '../stages.ts';
import type { Code } from '../wasm/code.ts';
import { LANEWISE, OP, SIMD } from '../wasm/opcodes.ts';
import { Chunk } from './chunk.ts';
import { RECORD } from './record.ts';
import type { Lanes } from './vectors.ts';

/** Four units of one shape, one in each lane. Samples go one by one, and are transposed on the way in and out. */
export class PackedChunk extends Chunk {
  private readonly runs = new Map<Value, number[]>();

  protected computeStep(value: Value, sample: number): Lanes {
    const { vectors, loop, runs } = this;
    if (value.op === 'index') {
      const [ahead] = loop.invariants.vectors.splatOf('i32', sample);
      return [vectors.op(LANEWISE.i32.add!, this.firstIndex(), ahead)];
    }
    const left = loop.earlier.get(value);
    if (left !== undefined) {
      return halvesAt(value, left).map((address) => {
        this.pushOffset().access(SIMD.load, address + 4 * this.skip + 16 * sample);
        return vectors.keep();
      });
    }
    if (loop.analysis.isPattern(value)) {
      const start = loop.invariants.patternAt(value);
      this.pushOffset().get(RECORD).byte(OP.add);
      vectors.code.access(SIMD.load, start + 4 * this.skip + 16 * sample);
      return [vectors.keep()];
    }
    if (value.op !== 'run') return this.stepped(value, sample, false);
    if (!runs.has(value)) {
      runs.set(
        value,
        vectors.transpose(loop.invariants.pointersTo(value.args[0]).map((pointer) => this.load(pointer))),
      );
    }
    return [runs.get(value)![sample]];
  }

  /** In memory that holds a vector for each sample. */
  private pushOffset(): Code {
    return this.vectors.code.get(this.loop.offset).const(4).byte(OP.mul);
  }

  leave(value: Value, start: number): void {
    for (let sample = 0; sample < this.length; sample++) {
      const lanes = this.step(value, sample);
      halvesAt(value, start).forEach((address, half) =>
        this.pushOffset()
          .get(lanes[half])
          .access(SIMD.store, address + 4 * this.skip + 16 * sample),
      );
    }
  }

  rows(value: Value): number[] {
    return this.vectors.transpose(this.cover(value));
  }

  cover(value: Value): number[] {
    return this.fourSteps(value).map(([local]) => local);
  }

  carry(cell: number): Lanes {
    return this.step(this.loop.analysis.nextOf.get(cell)!, this.length - 1);
  }
}
