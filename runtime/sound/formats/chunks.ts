import { type ByteReader, tagAt, viewOf } from './bytes.ts';
import { SoundError } from './types.ts';

export interface Chunk {
  readonly id: string;
  readonly size: number;
  /** The position of its content. */
  readonly start: number;
}

export const isChunkId = (id: string): boolean => /^[\x20-\x7e]{4}$/.test(id);

/** The chunks of a RIFF or IFF file. Each is yielded with the reader at its content. */
export function* chunks(reader: ByteReader, bigEndian: boolean): Generator<Chunk> {
  for (let head = reader.take(8); head.length === 8; head = reader.take(8)) {
    const chunk = { id: tagAt(head, 0), size: viewOf(head).getUint32(4, !bigEndian), start: reader.position };
    if (!isChunkId(chunk.id)) return;
    yield chunk;
    reader.seek(chunk.start + chunk.size);
    // Some programs leave out the byte that pads an odd size.
    if (chunk.size % 2 === 1 && !isChunkId(tagAt(reader.peek(4), 0))) reader.take(1);
  }
}

/** The same for Wave64, whose ids are GUIDs that begin with RIFF's, and whose sizes include the 24 bytes of a head. */
export function* wave64Chunks(reader: ByteReader): Generator<Chunk> {
  for (let head = reader.take(24); head.length === 24; head = reader.take(24)) {
    const chunk = {
      id: tagAt(head, 0),
      size: Number(viewOf(head).getBigUint64(16, true)) - 24,
      start: reader.position,
    };
    yield chunk;
    if (chunk.size < 0) return;
    reader.seek(chunk.start + 8 * Math.ceil(chunk.size / 8));
  }
}

/** The same for CAF. A size of -1 stands for the rest of the file. */
export function* cafChunks(reader: ByteReader): Generator<Chunk> {
  for (let head = reader.take(12); head.length === 12; head = reader.take(12)) {
    const chunk = { id: tagAt(head, 0), size: Number(viewOf(head).getBigInt64(4)), start: reader.position };
    yield chunk;
    if (chunk.size < 0) return;
    reader.seek(chunk.start + chunk.size);
  }
}

/** The first bytes of a chunk, of which there must be `needed`. */
export function fields(reader: ByteReader, chunk: Chunk, needed: number): Uint8Array {
  const bytes = reader.take(Math.min(Math.max(chunk.size, 0), 2048));
  if (bytes.length < needed) throw new SoundError('the file is truncated in its header');
  return bytes;
}

/** Programs that stream write a size close to 2 or 4 GB in place of the true one. */
export const isPlaceholder = (size: number): boolean =>
  size >= 0xffff_f000 || (size >= 0x7eff_f000 && size <= 0x7f00_1000) || Math.abs(size - 0x8000_0000) <= 0x2_0000;
