import type { ByteReader } from './bytes.ts';
import { resample } from './resample.ts';
import { piecesOf, sourceOf, stage } from './samples.ts';
import {
  type Compression,
  type Decoded,
  type Decoder,
  SoundError,
  UnknownFormat,
  type Warn,
  type SoundSource,
} from './types.ts';

const FAULTS = {
  truncated: 'the file is truncated or damaged: only a part of it could be read',
  damaged: 'the file is damaged: parts of it could not be read',
};

/** The pieces of sound that a decoder makes of a file, none of them empty. Returns its last answer. */
function* decodeAll(reader: ByteReader, decoder: Decoder): Generator<Decoded, Decoded> {
  for (;;) {
    const bytes = reader.peek(1 << 16);
    const decoded = decoder.decode(bytes);
    reader.take(decoded.used);
    if (decoded.samples.length > 0) yield decoded;
    else if (bytes.length === 0) return decoded;
  }
}

/** Mono goes to the first two channels, and takes the mean of them. Any other channels keep their places. */
function remix(source: SoundSource, channels: number): SoundSource {
  const given = source.channels;
  if (given === channels) return source;
  function* pieces(): Generator<Float32Array> {
    for (const piece of piecesOf(source)) {
      yield new Float32Array((piece.length / given) * channels).map((_, at) => {
        const [frame, channel] = [Math.floor(at / channels) * given, at % channels];
        if (channels === 1) return (piece[frame] + piece[frame + 1]) / 2;
        if (given === 1) return channel < 2 ? piece[frame] : 0;
        return channel < given ? piece[frame + channel] : 0;
      });
    }
  }
  return stage(source, pieces(), { channels });
}

/** The samples from frame `skip` on. A file of several parts has the rate and the channels of its first. */
export function decodeCompressed(reader: ByteReader, decoder: Decoder, kind: Compression, skip: number, warn: Warn) {
  const decoded = decodeAll(reader, decoder);
  let next = decoded.next();
  const { rate, channels, fault } = next.value;
  if (channels === 0) {
    if (fault === 'unknown') throw new UnknownFormat('of Ogg files, only Vorbis, Opus and FLAC can be read');
    // Other formats than MP3 can follow an ID3 tag.
    const Fault = kind === 'mp3' ? UnknownFormat : SoundError;
    throw new Fault(`the ${kind} file is truncated or damaged: it holds no sound`);
  }

  function* partLike(first: Decoded): Generator<Float32Array> {
    for (; !next.done && next.value.rate === first.rate && next.value.channels === first.channels;) {
      const { samples } = next.value;
      // One piece ahead, so that a fault at the end is told even if the reader stops at the last sample.
      next = decoded.next();
      const { fault } = next.value;
      if (next.done && fault) warn(FAULTS[fault === 'unknown' ? 'damaged' : fault]);
      yield samples;
    }
  }

  function* pieces(): Generator<Float32Array> {
    if (next.done && fault && fault !== 'unknown') warn(FAULTS[fault]);
    let unwanted = skip * channels;
    while (!next.done) {
      const first = next.value;
      if (first.channels > channels) warn(`a later part has ${first.channels} channels, and is read as ${channels}`);
      const part = sourceOf({ ...first, frames: undefined }, partLike(first));
      const fits = first.rate === rate && first.channels === channels;
      for (const piece of fits ? partLike(first) : piecesOf(resample(remix(part, channels), rate))) {
        yield piece.subarray(unwanted);
        unwanted = Math.max(unwanted - piece.length, 0);
      }
    }
  }
  return { rate, channels, pieces: pieces() };
}
