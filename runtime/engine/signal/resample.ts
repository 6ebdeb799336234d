import type { Atoms } from '../../authoring/messages.ts';

export type Resampler = (from: Float32Array, to: Float32Array, start: number) => void;

/** Pd's unfiltered resampling: every nth sample on the way down; `hold`, `lin` or `pad` on the way up. */
export function resampler(args: Atoms, fromCount: number, toCount: number): Resampler {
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
  if (args.includes('pad')) {
    return (from, to, start) => {
      to.fill(0, start, start + toCount);
      for (let i = 0; i < fromCount; i++) to[start + (i << shift)] = from[i];
    };
  }
  if (!args.includes('lin') && !args.includes('linear')) {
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
