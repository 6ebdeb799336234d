import type { SoundSource } from '../../authoring/environment.ts';
import { readAiffHeader } from './aiff.ts';
import { readAuHeader, readCafHeader } from './au-caf.ts';
import { ByteReader } from './bytes.ts';
import { isPcm, type PcmLayout } from './layout.ts';
import { decodePcm } from './pcm-decoder.ts';
import { type SoundShape, sourceOf } from './samples.ts';
import { sniff } from './sniff.ts';
import { type ByteSource, type Codecs, type Compression, type Decoded, SoundError, type Warn } from './types.ts';
import { readWavHeader } from './wav.ts';

export interface ReadOptions {
  /** Begins every error and warning. */
  readonly name?: string | undefined;
  readonly codecs?: Codecs | undefined;
  readonly warn?: Warn | undefined;
  /** Frames to leave out at the start. */
  readonly skip?: number | undefined;
  /** Reads the file as bare samples, whatever header it has. */
  readonly raw?: PcmLayout | undefined;
}

export interface SoundFile extends SoundSource {
  /** Undefined for a compressed file. */
  readonly layout: PcmLayout | undefined;
}

const HEADER_READERS = { wav: readWavHeader, aiff: readAiffHeader, au: readAuHeader, caf: readCafHeader };
const FAULTS = {
  truncated: 'the file is truncated or damaged: only a part of it could be read',
  damaged: 'the file is damaged: parts of it could not be read',
};

function checkShape({ rate, channels }: Omit<SoundShape, 'frames'>): void {
  if (!(channels >= 1 && channels <= 1024))
    throw new SoundError(`the header is damaged: it gives ${channels} channels`);
  if (!(rate >= 1 && rate <= 10_000_000)) throw new SoundError(`the header is damaged: it gives a rate of ${rate} Hz`);
}

function openPcm(reader: ByteReader, layout: PcmLayout, skip: number, warn: Warn): SoundFile {
  checkShape(layout);
  const { frames, pieces } = decodePcm(reader, layout, skip, warn);
  return { ...sourceOf({ ...layout, frames }, pieces, () => reader.source.close()), layout };
}

function openCompressed(reader: ByteReader, kind: Compression, options: ReadOptions, warn: Warn): SoundFile {
  if (!options.codecs) throw new SoundError(`${kind} files cannot be read here; use WAV or AIFF`);
  const decoder = options.codecs.decoder(kind);
  let ended = false;
  let fault: Decoded['fault'];
  const next = (): Decoded => {
    const bytes = reader.peek(1 << 16);
    const decoded = decoder.decode(bytes);
    reader.take(decoded.used);
    ended = bytes.length === 0;
    fault ??= decoded.fault;
    return decoded;
  };

  function* pieces(first: Decoded): Generator<Float32Array> {
    let unwanted = (options.skip ?? 0) * first.channels;
    for (let decoded = first; ; decoded = next()) {
      const { samples, rate, channels } = decoded;
      if (samples.length > 0 && (rate !== first.rate || channels !== first.channels)) {
        return warn('the rate or the channels change within the file: only the first part was read');
      }
      if (ended && fault) warn(FAULTS[fault]);
      yield samples.subarray(unwanted);
      unwanted = Math.max(unwanted - samples.length, 0);
      if (ended) return;
    }
  }

  try {
    let first = next();
    while (first.samples.length === 0 && !ended) first = next();
    if (first.channels === 0) throw new SoundError(`the ${kind} file is truncated or damaged: it holds no sound`);
    checkShape(first);
    const close = () => {
      decoder.close();
      reader.source.close();
    };
    return { ...sourceOf({ ...first, frames: undefined }, pieces(first), close), layout: undefined };
  } catch (error) {
    decoder.close();
    throw error;
  }
}

/** Opens a sound file of any known kind. The bytes are closed with it, or at once if they are not a sound. */
export function openSound(bytes: ByteSource, options: ReadOptions = {}): SoundFile {
  const named = (message: string) => (options.name === undefined ? message : `${options.name}: ${message}`);
  const warn = (message: string) => options.warn?.(named(message));
  const reader = new ByteReader(bytes);
  const skip = options.skip ?? 0;
  try {
    if (options.raw) return openPcm(reader, options.raw, skip, warn);
    const kind = sniff(reader);
    return isPcm(kind)
      ? openPcm(reader, HEADER_READERS[kind](reader), skip, warn)
      : openCompressed(reader, kind, options, warn);
  } catch (error) {
    bytes.close();
    throw error instanceof SoundError ? new SoundError(named(error.message)) : error;
  }
}
