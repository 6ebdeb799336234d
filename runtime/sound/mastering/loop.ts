import { piecesOf, readAll, stage } from '../formats/samples.ts';
import { SoundError, type SoundSource } from '../formats/types.ts';
import type { MasterHost } from './options.ts';

const WARM_UP_SECONDS = 3;
const SEAM_SECONDS = 3;
const LONG_LOOP_SECONDS = 600;

const seamFrames = (frames: number, rate: number): number => Math.min(frames, SEAM_SECONDS * rate);

/** Whole loops, so that a pattern as long as the loop starts on its first beat. A very long loop is not run twice. */
export function warmUpFrames(frames: number, rate: number): number {
  if (frames === 0) return 0;
  if (frames > LONG_LOOP_SECONDS * rate) return 10 * SEAM_SECONDS * rate;
  return frames * Math.ceil((WARM_UP_SECONDS * rate + seamFrames(frames, rate)) / frames);
}

/** The `frames` after the warm-up. Their end is blended into the end of the warm-up, which leads into their start. */
export async function loop(source: SoundSource, frames: number, host: MasterHost): Promise<SoundSource> {
  const { blend } = await import('./seam.ts');
  const { rate, channels } = source;
  const seam = seamFrames(frames, rate);
  const pieces = piecesOf(source, warmUpFrames(frames, rate) - seam);
  while (!pieces.next().done) await host.pause?.();
  const leadIn = readAll(source, seam);
  if (leadIn.length < seam * channels) throw new SoundError('the render ended while the loop was warming up');

  function* looped(): Generator<Float32Array> {
    yield* piecesOf(source, frames - seam);
    const end = readAll(source, seam);
    if (end.length < leadIn.length) host.warn('the render ended early, so the file is not a seamless loop');
    yield end.length < leadIn.length ? end : blend(end, leadIn, rate, channels);
  }
  return stage(source, looped(), { frames });
}
