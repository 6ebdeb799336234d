import { bytesOf } from '../formats/bytes.ts';
import { piecesOf, type SoundShape, sourceOf } from '../formats/samples.ts';
import type { SoundSource, Spool } from '../formats/types.ts';
import type { MasterHost } from './options.ts';

const PIECE = 32_768;

/** Samples `from` up to `to` of a spool, in whole frames of `channels`. Each piece is valid until the next. */
export function* spooledPieces(spool: Spool, from: number, to: number, channels = 1): Generator<Float32Array> {
  const size = Math.ceil(PIECE / channels) * channels;
  const buffer = new Float32Array(Math.max(Math.min(size, to - from), 0));
  for (let at = from; at < to; at += size) {
    const piece = buffer.subarray(0, to - at);
    spool.read(bytesOf(piece), 4 * at);
    yield piece;
  }
}

/** A sound in scratch space, which can be read again and again. */
export interface Recording extends SoundShape {
  readonly frames: number;
  /** The frames `from` up to `to`, by default all of them. Each piece is valid until the next. */
  pieces(from?: number, to?: number): Iterable<Float32Array>;
  close(): void;
}

/** A sound that tells where it can be read again. */
export interface Playback extends SoundSource {
  readonly recording?: Recording;
}

/** The recording from its start. Closing the sound discards the recording. */
export const playback = (recording: Recording): Playback => ({
  ...sourceOf(recording, recording.pieces(), () => recording.close()),
  recording,
});

export function amplified(recording: Recording, gainDb: number): Recording {
  const gain = 10 ** (gainDb / 20);
  return {
    ...recording,
    *pieces(from, to) {
      for (const piece of recording.pieces(from, to)) {
        for (let at = 0; at < piece.length; at++) piece[at] *= gain;
        yield piece;
      }
    },
  };
}

/** Reads up to `limit` frames of a source into scratch space, showing them to `watch`, and closes it. */
export async function record(
  source: SoundSource,
  host: MasterHost,
  limit = Infinity,
  watch?: (piece: Float32Array) => void,
): Promise<Recording> {
  const { rate, channels, speakers } = source;
  let spool: Spool | undefined;
  let samples = 0;
  try {
    spool = host.spool();
    for (const piece of piecesOf(source, limit)) {
      watch?.(piece);
      spool.writeAt(bytesOf(piece), 4 * samples);
      samples += piece.length;
      await host.pause?.();
    }
  } catch (error) {
    spool?.close();
    throw error;
  } finally {
    source.close();
  }
  return {
    rate,
    channels,
    speakers,
    frames: samples / channels,
    pieces: (from = 0, to = Infinity) =>
      spooledPieces(spool, from * channels, Math.min(to * channels, samples), channels),
    close: () => spool.close(),
  };
}
