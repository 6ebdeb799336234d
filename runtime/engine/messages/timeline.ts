import { TICKS_PER_MILLISECOND } from '../../authoring/box.ts';
import { add, floor, max, min, mul, sub } from '../../dsp/control/operations.ts';
import type { Value } from '../../dsp/control/trace.ts';

export const BLOCK_SIZE = 64;
const TICKS_PER_SECOND = 1000 * TICKS_PER_MILLISECOND;
/** In samples. */
const MOST_SKEW = 0.05;

/**
 * The logical time at which each block starts. Pd rounds a block's duration to single precision, which decides on
 * which side of a block's edge a clock falls, and also makes its clocks drift by some 40 samples a day. This follows
 * Pd until the skew is a small part of a sample, and then holds it there.
 */
export class Timeline {
  // `declare`, because V8 allocates every number stored in a field that was first initialised to undefined.
  declare private readonly ticksPerBlock: number;
  declare private readonly blocksPerTick: number;
  declare private readonly skewPerBlock: number;
  declare private readonly mostSkew: number;

  constructor(rate: number) {
    this.ticksPerBlock = (TICKS_PER_SECOND * BLOCK_SIZE) / rate;
    this.blocksPerTick = 1 / this.ticksPerBlock;
    this.skewPerBlock = Math.fround(BLOCK_SIZE / rate) * TICKS_PER_SECOND - this.ticksPerBlock;
    this.mostSkew = (MOST_SKEW * TICKS_PER_SECOND) / rate;
  }

  startOf(block: number): number {
    return block * this.ticksPerBlock + (this.skewOf(block) as number);
  }

  /** In samples and fractions of one. As in Pd, a block's samples are timed back from its end. */
  sampleAt(time: Value): Value {
    const { blocksPerTick } = this;
    const skew = this.skewOf(add(floor(mul(time, blocksPerTick)), 1));
    return mul(mul(sub(time, skew), blocksPerTick), BLOCK_SIZE);
  }

  private skewOf(block: Value): Value {
    return max(min(this.mostSkew, mul(block, this.skewPerBlock)), -this.mostSkew);
  }

  /** The block before which a clock set for `time` fires, or `latest` if that comes sooner. */
  blockOf(time: number, latest: number): number {
    if (time >= this.startOf(latest)) return latest;
    const estimate = Math.floor(time / this.ticksPerBlock);
    return time < this.startOf(estimate) ? estimate - 1 : time < this.startOf(estimate + 1) ? estimate : estimate + 1;
  }
}
