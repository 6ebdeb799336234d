import type { SoundSource } from './types.ts';

/** The largest magnitude, or NaN if a sample is not finite. */
export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let index = 0; index < samples.length; index++) {
    const magnitude = Math.abs(samples[index]);
    if (!(magnitude <= peak)) {
      if (!Number.isFinite(magnitude)) return NaN;
      peak = magnitude;
    }
  }
  return peak;
}

export function channelOf(interleaved: Float32Array, channels: number, channel: number): Float32Array {
  const samples = new Float32Array(interleaved.length / channels);
  for (let frame = 0; frame < samples.length; frame++) samples[frame] = interleaved[frame * channels + channel];
  return samples;
}

export function interleave(planes: readonly ArrayLike<number>[], frames = planes[0]?.length ?? 0): Float32Array {
  const channels = planes.length;
  const samples = new Float32Array(frames * channels);
  planes.forEach((plane, channel) => {
    for (let frame = 0; frame < frames; frame++) samples[frame * channels + channel] = plane[frame];
  });
  return samples;
}

/** The next `frames` of a source, or all the rest, in pieces. Each piece is valid until the next. */
export function* piecesOf(source: SoundSource, frames = Infinity): Generator<Float32Array> {
  const { channels } = source;
  const buffer = new Float32Array(Math.ceil(32_768 / channels) * channels);
  for (let left = frames; left > 0;) {
    const wanted = Math.min(left, buffer.length / channels);
    const count = source.read(buffer.subarray(0, wanted * channels));
    if (count > 0) yield buffer.subarray(0, count * channels);
    left = count < wanted ? 0 : left - count;
  }
}

export function joinSamples(pieces: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The next `frames` of a source, or all the rest, interleaved. */
export const readAll = (source: SoundSource, frames = Infinity): Float32Array =>
  joinSamples(Array.from(piecesOf(source, frames), (piece) => piece.slice()));

export type SoundShape = Pick<SoundSource, 'rate' | 'channels' | 'frames' | 'speakers'>;

/** A source that hands out `pieces` of interleaved samples in whatever sizes are asked for. */
export function sourceOf(
  { rate, channels, frames, speakers }: SoundShape,
  pieces: Iterable<Float32Array>,
  close: () => void = () => {},
): SoundSource {
  const iterator = pieces[Symbol.iterator]();
  let piece: Float32Array = new Float32Array(0);
  let used = 0;
  return {
    rate,
    channels,
    frames,
    speakers,
    close,
    read(into) {
      const wanted = into.length - (into.length % channels);
      let filled = 0;
      while (filled < wanted) {
        if (used === piece.length) {
          const next = iterator.next();
          if (next.done) break;
          piece = next.value;
          used = 0;
        }
        const count = Math.min(wanted - filled, piece.length - used);
        into.set(piece.subarray(used, used + count), filled);
        used += count;
        filled += count;
      }
      return filled / channels;
    },
  };
}

export const memorySource = (interleaved: Float32Array, rate: number, channels = 1): SoundSource =>
  sourceOf({ rate, channels, frames: interleaved.length / channels }, [interleaved]);

/** A stage after `source`: it has the same shape but for `changes`, and closing it closes the source. */
export const stage = (
  source: SoundSource,
  pieces: Iterable<Float32Array>,
  changes: Partial<SoundShape> = {},
): SoundSource => sourceOf({ ...source, ...changes }, pieces, () => source.close());
