import { bytesOf } from '../formats/bytes.ts';
import { piecesOf, sourceOf } from '../formats/samples.ts';
import type { Spool, SoundSource } from '../formats/types.ts';
import type { MasterHost } from './options.ts';

const PIECE = 32_768;

/** Samples `from` up to `to` of a spool. Each piece is valid until the next. */
export function* spooledPieces(spool: Spool, from: number, to: number): Generator<Float32Array> {
  const buffer = new Float32Array(Math.min(PIECE, to - from));
  for (let at = from; at < to; at += PIECE) {
    const piece = buffer.subarray(0, to - at);
    spool.read(bytesOf(piece), 4 * at);
    yield piece;
  }
}

export interface Recording {
  readonly frames: number;
  /** The sound from its start, as often as needed. Closing any of them discards the recording. */
  play(): SoundSource;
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
  const frames = samples / channels;
  return {
    frames,
    play: () => sourceOf({ rate, channels, frames, speakers }, spooledPieces(spool, 0, samples), () => spool.close()),
  };
}
