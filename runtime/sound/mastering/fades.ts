import { bytesOf } from '../formats/bytes.ts';
import { piecesOf, sourceOf, stage } from '../formats/samples.ts';
import type { Spool, SoundSource } from '../formats/types.ts';
import { spooledPieces } from './spool.ts';

/** Rises from 0 to 1 with no corner at either end. */
export const smoothStep = (x: number): number => (x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x));

export function fadeIn(source: SoundSource, frames: number): SoundSource {
  const { channels } = source;
  function* pieces(): Generator<Float32Array> {
    let done = 0;
    for (const piece of piecesOf(source)) {
      for (let at = 0; at < piece.length && done + at < frames * channels; at++) {
        piece[at] *= smoothStep(Math.floor((done + at) / channels) / frames);
      }
      done += piece.length;
      yield piece;
    }
  }
  return stage(source, pieces());
}

/** A patch may quit at any time, so the last `frames` are held back, in a ring in `spool`, until the end is known. */
export function fadeOut(source: SoundSource, frames: number, spool: Spool): SoundSource {
  const { channels } = source;
  const ring = frames * channels;

  function* pieces(): Generator<Float32Array> {
    let total = 0;
    for (const piece of piecesOf(source)) {
      for (let at = 0; at < piece.length;) {
        const place = total % ring;
        const part = piece.subarray(at, at + ring - place);
        if (total >= ring) yield* spooledPieces(spool, place, place + part.length);
        spool.writeAt(bytesOf(part), 4 * place);
        at += part.length;
        total += part.length;
      }
    }
    let left = Math.min(total, ring);
    const oldest = total < ring ? 0 : total % ring;
    for (const held of [spooledPieces(spool, oldest, left), spooledPieces(spool, 0, oldest)]) {
      for (const piece of held) {
        for (let at = 0; at < piece.length; at++) piece[at] *= smoothStep(Math.floor(--left / channels) / frames);
        yield piece;
      }
    }
  }
  return sourceOf(source, pieces(), () => {
    spool.close();
    source.close();
  });
}
