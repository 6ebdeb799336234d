import type { Atoms } from '../../authoring/messages.ts';
import type { KernelBuffer } from '../../dsp/kernel/buffer.ts';
import * as int from '../../dsp/kernel/int.ts';
import { add, mul, type Real, select, sub } from '../../dsp/kernel/real.ts';
import { previous, sampleIndex } from '../../dsp/kernel/state.ts';

export type Method = 'hold' | 'lin' | 'pad';

export const methodOf = (args: Atoms): Method =>
  args.includes('pad') ? 'pad' : args.includes('lin') || args.includes('linear') ? 'lin' : 'hold';

export type Resampler = (from: Float32Array, to: Float32Array, start: number) => void;

/** Pd's unfiltered resampling: every nth sample on the way down; `hold`, `lin` or `pad` on the way up. */
export function resampler(method: Method, fromCount: number, toCount: number): Resampler {
  const step = fromCount / toCount;
  if (step === 1) return (from, to, start) => to.set(from, start);
  const shift = Math.abs(Math.clz32(fromCount) - Math.clz32(toCount));
  // Only inside a block whose size is no power of two.
  if (Math.min(fromCount, toCount) << shift !== Math.max(fromCount, toCount)) {
    return (from, to, start) => {
      for (let i = 0; i < toCount; i++) to[start + i] = from[Math.floor(i * step)];
    };
  }
  if (step > 1) {
    return (from, to, start) => {
      for (let i = 0; i < toCount; i++) to[start + i] = from[i << shift];
    };
  }
  if (method === 'pad') {
    return (from, to, start) => {
      to.fill(0, start, start + toCount);
      for (let i = 0; i < fromCount; i++) to[start + (i << shift)] = from[i];
    };
  }
  if (method === 'hold') {
    return (from, to, start) => {
      for (let i = 0; i < toCount; i++) to[start + i] = from[i >> shift];
    };
  }
  const last = new Float32Array(1);
  return (from, to, start) => {
    for (let i = 0; i < toCount; i++) {
      const index = i >> shift;
      const share = (i + 1) * step - index;
      to[start + i] = share * from[index] + (1 - share) * (index > 0 ? from[index - 1] : last[0]);
    }
    last[0] = from[fromCount - 1];
  };
}

// The same as kernels, for a canvas that runs faster than its parent by a power of two, `1 << shift`.

/** Keeps the parent's block, and after it the same block one sample late. */
export function keepForUpsampling(store: KernelBuffer, x: Real, parentSize: number): void {
  store.writeBlock(0, x);
  store.writeBlock(parentSize, previous(x));
}

/** `start` is the first sample of the canvas's block, counted at its own rate from the start of the parent's. */
export function upsampled(
  store: KernelBuffer,
  start: int.IntLike,
  method: Method,
  shift: number,
  parentSize: number,
): Real {
  const position = int.add(start, sampleIndex);
  const [index, between] = [int.shr(position, shift), int.and(position, (1 << shift) - 1)];
  const now = store.read(index);
  if (method === 'hold') return now;
  if (method === 'pad') return select(int.eq(between, 0), now, 0);
  const share = mul(int.toDouble(int.add(between, 1)), 1 / (1 << shift));
  return add(mul(share, now), mul(sub(1, share), store.read(int.add(index, parentSize))));
}

/** It leaves zeros for a canvas that is then switched off. */
export function downsampled(store: KernelBuffer, shift: number): Real {
  const index = int.shl(sampleIndex, shift);
  const sample = store.read(index);
  store.write(index, 0);
  return sample;
}
