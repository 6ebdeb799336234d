import { TICKS_PER_MILLISECOND } from '../authoring/box.ts';
import { BLOCK_SIZE } from '../graph/world.ts';

const TICKS_PER_SECOND = 1000 * TICKS_PER_MILLISECOND;
/** In samples. */
const MOST_SKEW = 0.05;

/**
 * The logical time at which each block starts. Pd rounds a block's duration to single precision, which decides on
 * which side of a block's edge a clock falls, and also makes its clocks drift by some 40 samples a day. This follows
 * Pd until the skew is a small part of a sample, and then holds it there.
 */
export class Timeline {
  private readonly ticksPerBlock: number;
  private readonly skewPerBlock: number;
  private readonly mostSkew: number;

  constructor(rate: number) {
    this.ticksPerBlock = (TICKS_PER_SECOND * BLOCK_SIZE) / rate;
    this.skewPerBlock = Math.fround(BLOCK_SIZE / rate) * TICKS_PER_SECOND - this.ticksPerBlock;
    this.mostSkew = (MOST_SKEW * TICKS_PER_SECOND) / rate;
  }

  startOf(block: number): number {
    return block * this.ticksPerBlock + Math.max(-this.mostSkew, Math.min(this.mostSkew, block * this.skewPerBlock));
  }

  /** The block before which a clock set for `time` fires, or `latest` if that comes sooner. */
  blockOf(time: number, latest: number): number {
    if (time >= this.startOf(latest)) return latest;
    const estimate = Math.floor(time / this.ticksPerBlock);
    return time < this.startOf(estimate) ? estimate - 1 : time < this.startOf(estimate + 1) ? estimate : estimate + 1;
  }
}
