import type { Value } from '../../kernel/ir.ts';
import { type Jump, type PassAnalysis, PER_SAMPLE } from '../analysis.ts';
import type { Recurrence } from '../recurrence.ts';
import { halvesAt } from '../stages.ts';
import { LANEWISE, SIMD } from '../wasm/opcodes.ts';
import { Chunk, type Loop } from './chunk.ts';
import { RECORD } from './record.ts';
import type { Lanes } from './vectors.ts';

const { add: ADD, mul: MUL, shl: SHIFT_LEFT } = LANEWISE.i32 as Record<string, number>;

/** A jump whose increment holds for the whole block. Its state is carried as four consecutive values. */
export function steadyJumpOf(analysis: PassAnalysis, cell: number): Jump | undefined {
  const { jumps, stepped, nextOf } = analysis;
  const jump = jumps.get(cell);
  const isSteady = jump && analysis.paceOf(jump.increment) !== PER_SAMPLE && !stepped.has(nextOf.get(cell)!);
  return isSteady ? jump : undefined;
}

/** `n` steps of s = m·s + c take s to `factor`·s + `sum`·c. */
function leap({ multiplier }: Jump, steps: number): { factor: number; sum: number } {
  let [factor, sum] = [1, 0];
  for (let i = 0; i < steps; i++) [factor, sum] = [Math.imul(factor, multiplier), (Math.imul(sum, multiplier) + 1) | 0];
  return { factor, sum };
}

/** Turns a state into its values at the block's first four samples. */
export function firstFour({ invariants }: Loop, jump: Jump, state: number): Lanes {
  const { vectors } = invariants;
  const leaps = [0, 1, 2, 3].map((steps) => leap(jump, steps));
  const times = (local: number, key: 'factor' | 'sum') =>
    vectors.op(MUL, local, vectors.constant(Int32Array.from(leaps, (one) => one[key])));
  const scaled = jump.multiplier === 1 ? state : times(state, 'factor');
  return [vectors.op(ADD, scaled, times(invariants.of(jump.increment)[0], 'sum'))];
}

/** One unit, with four samples in the lanes. Only what feeds back goes one sample at a time. */
export class SoloChunk extends Chunk {
  private readonly spans = new Map<Value, Lanes>();

  /** The value at the chunk's four samples. */
  span(value: Value): Lanes {
    if (this.loop.analysis.paceOf(value) !== PER_SAMPLE) return this.loop.invariants.of(value);
    let lanes = this.spans.get(value);
    if (!lanes) this.spans.set(value, (lanes = this.computeSpan(value)));
    return lanes;
  }

  protected computeStep(value: Value, sample: number): Lanes {
    const { stepped, wide } = this.loop.analysis;
    return stepped.has(value) && !this.loop.earlier.has(value)
      ? this.stepped(value, sample, !wide.has(value))
      : this.vectors.spread(this.span(value), sample);
  }

  private computeSpan(value: Value): Lanes {
    const { vectors, loop } = this;
    const left = loop.earlier.get(value);
    if (left !== undefined) {
      return halvesAt(value, left).map((address) => {
        vectors.code.get(loop.offset).access(SIMD.load, address + this.skip);
        return vectors.keep();
      });
    }
    if (loop.analysis.stepped.has(value)) return vectors.collect(this.fourSteps(value));
    const recurrence = loop.analysis.recurrences.get(value);
    if (recurrence) return [this.lookAhead(recurrence)];
    if (loop.analysis.isPattern(value)) return [this.load(RECORD, loop.invariants.patternAt(value))];
    switch (value.op) {
      case 'run':
        return [this.load(loop.invariants.pointersTo(value.args[0])[0])];
      case 'index':
        return [vectors.op(ADD, this.firstIndex(), loop.invariants.vectors.constant(Int32Array.of(0, 1, 2, 3)))];
      case 'sumLanes':
        return [vectors.sums(this.fourSteps(value.args[0]).map(([local]) => local))];
      case 'state':
        return this.stateSpan(value.data);
      default:
        return vectors.apply(
          value,
          value.args.map((arg) => this.span(arg)),
          false,
        );
    }
  }

  /** recurrence.ts has the formula. */
  private lookAhead({ input, response, memories }: Recurrence): number {
    const { vectors } = this;
    const { invariants, carried } = this.loop;
    const [zero] = invariants.vectors.splatOf('f32', 0);
    const plusTimes = (sum: number, samples: number, weight: Value) =>
      vectors.op(LANEWISE.f32.add!, sum, vectors.op(LANEWISE.f32.mul!, samples, invariants.of(weight)[0]));
    const late = (samples: number, by: number) => vectors.shuffle(zero, samples, [4 - by, 5 - by, 6 - by, 7 - by]);
    const [x] = this.span(input);
    let y = plusTimes(x, late(x, 1), response[0]);
    // With one pole h₃ = h₁·h₂, so the sum so far can be doubled up.
    if (memories.length === 1) y = plusTimes(y, late(y, 2), response[1]);
    else y = plusTimes(plusTimes(y, late(x, 2), response[1]), late(x, 3), response[2]);
    return memories.reduceRight((sum, [cell, weights]) => plusTimes(sum, carried.get(cell)![0], weights), y);
  }

  private stateSpan(cell: number): Lanes {
    const { vectors } = this;
    const { analysis, carried, invariants } = this.loop;
    const before = carried.get(cell)!;
    const jump = analysis.jumps.get(cell);
    if (!jump) return vectors.delayed(before, this.span(analysis.nextOf.get(cell)!));
    if (steadyJumpOf(analysis, cell)) return before;
    // A running sum of the increments, in two doublings.
    const [zero] = invariants.vectors.splatOf('i32', 0);
    const earlier = vectors.shuffle(zero, this.span(jump.increment)[0], [3, 4, 5, 6]);
    const pairs = vectors.op(ADD, earlier, vectors.shuffle(zero, earlier, [3, 4, 5, 6]));
    return [vectors.op(ADD, before[0], vectors.op(ADD, pairs, vectors.shuffle(zero, pairs, [2, 3, 4, 5])))];
  }

  leave(value: Value, start: number): void {
    const lanes = this.span(value);
    halvesAt(value, start).forEach((address, half) =>
      this.vectors.code
        .get(this.loop.offset)
        .get(lanes[half])
        .access(SIMD.store, address + this.skip),
    );
  }

  rows(value: Value): Lanes {
    return this.span(value);
  }

  cover(value: Value): Lanes {
    return this.span(value);
  }

  carry(cell: number): Lanes {
    const { vectors, length } = this;
    const { analysis, carried, invariants } = this.loop;
    const jump = steadyJumpOf(analysis, cell);
    if (!jump) return this.step(analysis.nextOf.get(cell)!, length - 1);
    const { factor, sum } = leap(jump, length);
    const outside = invariants.vectors;
    const [state] = carried.get(cell)!;
    const [increment] = invariants.of(jump.increment);
    if (sum === 4) outside.code.get(increment).const(2).simd(SHIFT_LEFT);
    const stride = sum === 4 ? outside.keep() : outside.op(MUL, increment, outside.splatOf('i32', sum)[0]);
    return [vectors.op(ADD, factor === 1 ? state : vectors.op(MUL, state, outside.splatOf('i32', factor)[0]), stride)];
  }
}
