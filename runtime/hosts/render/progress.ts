import type { SoundSource } from '../../sound/formats/types.ts';

export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  /** Of sound so far, in this pass. */
  readonly seconds: number;
}

/** Reports the reading of a sound as one pass, which takes the progress `from` one fraction `to` another. */
export function reported(
  sound: SoundSource,
  [from, to]: readonly [number, number],
  onProgress: ((progress: Progress) => void) | undefined,
): SoundSource {
  let done = 0;
  const read = (into: Float32Array) => {
    const count = sound.read(into);
    done += count;
    onProgress?.({
      fraction: from + (to - from) * Math.min(done / (sound.frames || 1), 1),
      seconds: done / sound.rate,
    });
    return count;
  };
  return { ...sound, read };
}
