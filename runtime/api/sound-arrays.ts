/** Sound as one array for each channel. */
import { checkWhole, framesIn } from './options.ts';
import type { Patch, StreamOptions } from './types.ts';

const BLOCK_FRAMES = 4096;
/** How long a stream may keep timers waiting, and with them its own AbortSignal. */
const TURN_MILLISECONDS = 20;

export const planesOf = (channels: number, frames: number) =>
  Array.from({ length: channels }, () => new Float32Array(frames));
export const cut = (planes: Float32Array<ArrayBuffer>[], frames: number) =>
  planes.map((plane) => (frames < plane.length ? plane.slice(0, frames) : plane));

export function lengthOfAll(planes: readonly Float32Array[]): number {
  const length = planes[0]?.length;
  let areAlike = length !== undefined;
  for (let i = 1; i < planes.length; i++) areAlike &&= planes[i].length === length;
  if (!areAlike) throw new TypeError('the output is one Float32Array for each channel, all of one length');
  return length;
}

export async function* streamOf(
  patch: Patch,
  isClosed: () => boolean,
  { duration = Infinity, blockSize = BLOCK_FRAMES, signal }: StreamOptions = {},
) {
  checkWhole('blockSize', blockSize, 1, 1 << 24);
  let turnStart = Date.now();
  for (let left = framesIn(duration, patch.rate); left > 0; left -= blockSize) {
    if (Date.now() - turnStart > TURN_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStart = Date.now();
    }
    signal?.throwIfAborted();
    if (isClosed()) return;
    const planes = planesOf(patch.channels, Math.min(left, blockSize));
    const frames = patch.pull(planes);
    if (frames === 0) return;
    yield cut(planes, frames);
  }
}
