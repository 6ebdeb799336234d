import { joinSamples, piecesOf, readAll, sourceOf } from '../formats/samples.ts';
import { SoundError, type SoundSource } from '../formats/types.ts';
import type { MasterHost } from './options.ts';
import { record, type Recording } from './spool.ts';

const WARM_UP_SECONDS = 3;
const SEAM_SECONDS = 3;
const LONG_LOOP_SECONDS = 600;
const SHORTEST_INTRO_SEAM_SECONDS = 0.05;

const seamFrames = (frames: number, rate: number): number => Math.min(frames, SEAM_SECONDS * rate);

/** Whole loops, so that a pattern as long as the loop starts on its first beat. A very long loop is not run twice. */
export function warmUpFrames(frames: number, rate: number): number {
  if (frames === 0) return 0;
  if (frames > LONG_LOOP_SECONDS * rate) return 10 * SEAM_SECONDS * rate;
  return frames * Math.ceil((WARM_UP_SECONDS * rate + seamFrames(frames, rate)) / frames);
}

/** The frames `from` up to `to` of an input or a song, played from the frame `at` of the run on. */
export interface Turn {
  readonly from: number;
  readonly to: number;
  readonly at: number;
}

/** The intro once, and then the loop for ever. The last turn of the warm-up ends where the loop does. */
export function* turnsOf(intro: number, frames: number, rate: number): Generator<Turn> {
  if (intro > 0) yield { from: 0, to: intro, at: 0 };
  const to = intro + frames;
  for (let at = intro, length = warmUpFrames(frames, rate) % frames || frames; frames > 0; length = frames) {
    yield { from: to - length, to, at };
    at += length;
  }
}

/** Runs the warm-up, and returns its last `seam` frames, which lead into the loop's start. */
async function warmUp(source: SoundSource, frames: number, seam: number, host: MasterHost): Promise<Float32Array> {
  const pieces = piecesOf(source, warmUpFrames(frames, source.rate) - seam);
  while (!pieces.next().done) await host.pause?.();
  const leadIn = readAll(source, seam);
  if (leadIn.length < seam * source.channels) throw new SoundError('the render ended while the loop was warming up');
  return leadIn;
}

/**
 * The `frames` after the warm-up. Their end is blended into the end of the warm-up, which leads into their start.
 * Before them come the source's first `introFrames`, whose last quarter is blended in the same way.
 */
export async function loop(source: SoundSource, frames: number, introFrames: number, host: MasterHost) {
  const { blend } = await import('./seam.ts');
  const { rate, channels } = source;
  const seam = seamFrames(frames, rate);
  const intro = introFrames > 0 ? await record({ ...source, close() {} }, host, introFrames) : undefined;
  const leadIn = await warmUp(source, frames, seam, host).catch((error: unknown) => {
    intro?.close();
    throw error;
  });

  function* leadingIn(recording: Recording): Generator<Float32Array> {
    const wanted = Math.round(Math.max(introFrames / 4, SHORTEST_INTRO_SEAM_SECONDS * rate));
    const cut = introFrames - Math.min(wanted, introFrames, seam);
    yield* recording.pieces(0, cut);
    const end = joinSamples(Array.from(recording.pieces(cut), (piece) => piece.slice()));
    yield blend(end, leadIn.subarray(leadIn.length - end.length), rate, channels);
  }

  function* looped(): Generator<Float32Array> {
    if (intro) yield* leadingIn(intro);
    yield* piecesOf(source, frames - seam);
    const end = readAll(source, seam);
    if (end.length < leadIn.length) host.warn('the render ended early, so the file is not a seamless loop');
    yield end.length < leadIn.length ? end : blend(end, leadIn, rate, channels);
  }
  return sourceOf({ ...source, frames: introFrames + frames }, looped(), () => {
    intro?.close();
    source.close();
  });
}
