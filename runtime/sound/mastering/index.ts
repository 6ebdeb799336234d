import { fadeIn, fadeOut } from './fades.ts';
import { loop, warmUpFrames } from './loop.ts';
import { normalize } from './normalize.ts';
import { checkMastering, introFrames, isTrimmed, type MasterHost, type MasterOptions } from './options.ts';
import type { Playback } from './spool.ts';
import { trim } from './trim.ts';
import type { SoundSource } from '../formats/types.ts';

export { type InputOptions, prepareInput } from './input.ts';
export { checkMastering, type MasterHost, type MasterOptions, needsMastering } from './options.ts';

/** How many frames the patch must run for a result of `frames`, not counting the intro or the tail. */
export const framesToRender = (frames: number, rate: number, options: MasterOptions): number =>
  frames +
  (options.loop ? introFrames(options, rate) + warmUpFrames(frames, rate) : Math.round((options.tail ?? 0) * rate));

/** Finishes a render of `framesToRender(frames, …)` frames. The source is read once, and closed with the result. */
export async function master(
  source: SoundSource,
  frames: number,
  options: MasterOptions,
  host: MasterHost,
): Promise<Playback> {
  checkMastering(options);
  const rising = Math.round((options.fadeIn ?? 0) * source.rate);
  const falling = Math.round((options.fadeOut ?? 0) * source.rate);
  let sound = source;
  if (options.loop) sound = await loop(sound, frames, introFrames(options, source.rate), host);
  if (isTrimmed(options)) sound = await trim(sound, options, host);
  if (rising > 0) sound = fadeIn(sound, rising);
  if (falling > 0) sound = fadeOut(sound, falling, host.spool());
  return options.lufs === undefined && options.peak === undefined ? sound : normalize(sound, options, host);
}
