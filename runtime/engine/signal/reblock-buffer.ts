/** How a signal crosses into and out of a canvas with `block~` or `switch~`: through a buffer, as in Pd. */
import type { Routine } from '../../authoring/box.ts';
import { buffer } from '../../dsp/kernel/buffer.ts';
import * as int from '../../dsp/kernel/int.ts';
import { add, type Real } from '../../dsp/kernel/real.ts';
import { blockState } from '../../dsp/kernel/state.ts';
import type { StoredBuffer } from '../memory/buffer.ts';
import type { LiveSignalBox } from '../patch/signal-box.ts';
import { SignalState } from '../patch/signal-state.ts';
import { type Reblocking, WAIT } from '../patch/structure/block.ts';
import type { Leaf } from './part.ts';
import {
  downsampled,
  keepForUpsampling,
  type Method,
  methodOf,
  type Resampler,
  resampler,
  upsampled,
} from './resample.ts';
import { input, type Templates } from './templates.ts';

const STORE = 'store';

/** A position that moves on by `hop` in each block, within `size`, which is a power of two. */
function cursor(hop: number, size: number): int.IntLike {
  if (hop % size === 0) return 0;
  const position = blockState('i32');
  position.set(int.and(int.add(position.value, hop), size - 1));
  return position.value;
}

/** Keeps the latest `size` samples in order, shifting once in each period. */
function gatherer(store: StoredBuffer, count: number, period: number, wait: number, resample: Resampler): Routine {
  const hop = period * count;
  let fill = store.length - (wait + 1) * count;
  return ([block]) => {
    const { samples } = store;
    if (fill === samples.length) {
      samples.copyWithin(0, hop);
      fill -= hop;
    }
    resample(block, samples, fill);
    fill += count;
  };
}

/** Empties a ring whose blocks are added without wrapping, so that their ends lie in the store's second half. */
function drainer(store: StoredBuffer, count: number, first: number, resample: Resampler): Routine {
  const size = store.length / 2;
  const sum = new Float32Array(count);
  let start = first;
  return (_, [block]) => {
    const { samples } = store;
    for (let i = 0, at = start; i < count; i++, at++) {
      sum[i] = samples[at] + samples[at + size];
      samples[at] = samples[at + size] = 0;
    }
    resample(sum, block, 0);
    start = (start + count) % size;
  };
}

/** The same as a kernel, where the rate does not change. */
function drain(size: number, count: number, first: number): Real {
  const start = int.and(int.add(cursor(count, size), first), size - 1);
  const halves = [start, int.add(start, size)];
  return add(buffer(STORE).takeBlock(halves[0]), buffer(STORE).takeBlock(halves[1]));
}

/** One channel of an `inlet~` or `outlet~` of such a canvas. It is kept, with its samples, while the blocking stays the same. */
export class ReblockBuffer {
  private readonly store: StoredBuffer;
  readonly outerState: SignalState;
  readonly innerState: SignalState;
  /** Samples pass as they are, with no delay. */
  readonly isPlain: boolean;
  private readonly routine: Routine | undefined;
  /** Where a ring that is drained by a kernel starts. */
  private readonly firstDrained: number | undefined;
  private readonly size: number;
  private readonly method: Method;
  /** Above 0 where kernels resample: the canvas runs `1 << shift` times as fast, and within each of its parent's blocks. */
  private readonly shift: number = 0;

  constructor(
    portal: LiveSignalBox,
    private readonly isInlet: boolean,
    private readonly reblocking: Reblocking,
    private readonly parentSize: number,
  ) {
    const { span, period, changesBlocks, overlap, resampledParentSize: count } = reblocking;
    this.size = Math.max(span, count);
    this.method = methodOf(portal.args);
    this.store = portal.allocate(isInlet ? this.size : 2 * this.size);
    [this.outerState, this.innerState] = [new SignalState(portal.context), new SignalState(portal.context)];
    for (const state of [this.outerState, this.innerState]) state.bind(STORE, this.store);
    this.isPlain = !changesBlocks || (this.size === parentSize && count === parentSize && overlap === 1);
    if (this.isPlain) return;
    const factor = count / parentSize;
    if (this.size === count && overlap === 1 && factor > 1 && Number.isInteger(factor)) {
      this.shift = 31 - Math.clz32(factor);
      return;
    }
    const wait = reblocking.box.cell(WAIT).get();
    const first = (this.size - wait * count) % this.size;
    if (!isInlet && count === parentSize) {
      this.firstDrained = first;
      return;
    }
    this.routine = isInlet
      ? gatherer(this.store, count, period, wait, resampler(this.method, parentSize, count))
      : drainer(this.store, count, first, resampler(this.method, count, parentSize));
    this.outerState.uses(this.store, 'write');
  }

  /** What runs in the parent's blocks: before the canvas for an inlet, after it for an outlet. */
  outerWork(templates: Templates): Leaf['work'] {
    const { routine, parentSize, size, firstDrained: first, shift } = this;
    if (routine) return { routine };
    if (shift > 0) {
      const keep = () => keepForUpsampling(buffer(STORE), input(0), parentSize);
      const pick = () => downsampled(buffer(STORE), shift);
      return {
        template: () =>
          templates.builtIn(this.isInlet ? 'keep' : `down ${shift}`, parentSize, this.isInlet ? keep : pick),
      };
    }
    if (first !== undefined) {
      return {
        template: () => templates.builtIn(`drain ${size} ${first}`, parentSize, () => drain(size, parentSize, first)),
      };
    }
    const take = () => buffer(STORE).takeBlock(0);
    const put = () => buffer(STORE).writeBlock(0, input(0));
    return { template: () => templates.builtIn(this.isInlet ? 'put' : 'take', parentSize, this.isInlet ? put : take) };
  }

  innerWork(templates: Templates): Leaf['work'] {
    const { size, isInlet, shift, method, parentSize } = this;
    const { span, blockSize, period, repeats, resampledParentSize } = this.reblocking;
    const hop = isInlet ? span : (period * resampledParentSize) / repeats;
    if (shift > 0) {
      const enter = () => upsampled(buffer(STORE), cursor(hop, size), method, shift, parentSize);
      const leave = () => buffer(STORE).writeBlock(cursor(hop, size), input(0));
      const name = `${isInlet ? `up ${method} ${shift}` : 'overwrite'} ${hop} ${size}`;
      return { template: () => templates.builtIn(name, blockSize, isInlet ? enter : leave) };
    }
    const kernel = () =>
      isInlet ? buffer(STORE).readBlock(cursor(hop, size)) : buffer(STORE).addBlock(cursor(hop, size), input(0));
    return { template: () => templates.builtIn(`${isInlet ? 'enter' : 'leave'} ${hop} ${size}`, blockSize, kernel) };
  }
}
