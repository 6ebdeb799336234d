import { type AdpcmLayout, decodeAdpcm } from './adpcm.ts';
import { readAiffHeader } from './aiff.ts';
import { readAuHeader } from './au.ts';
import { ByteReader } from './bytes.ts';
import { readCafHeader } from './caf.ts';
import { decodeCompressed } from './compressed-reader.ts';
import { isPcm, type PcmLayout } from './layout.ts';
import { decodePcm } from './pcm-decoder.ts';
import { type SoundShape, sourceOf } from './samples.ts';
import { sniff } from './sniff.ts';
import {
  type ByteSource,
  type Codecs,
  type Compression,
  SoundError,
  UnknownFormat,
  type Warn,
  type SoundSource,
} from './types.ts';
import { readWavHeader } from './wav-reader.ts';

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

function checkShape({ rate, channels }: Omit<SoundShape, 'frames'>): void {
  if (!(channels >= 1 && channels <= 1024))
    throw new SoundError(`the header is damaged: it gives ${channels} channels`);
  if (!(rate >= 1 && rate <= 10_000_000)) throw new SoundError(`the header is damaged: it gives a rate of ${rate} Hz`);
}

function openPcm(reader: ByteReader, layout: PcmLayout | AdpcmLayout, skip: number, warn: Warn): SoundFile {
  checkShape(layout);
  const isAdpcm = 'blockBytes' in layout;
  const { frames, pieces } = isAdpcm ? decodeAdpcm(reader, layout, skip, warn) : decodePcm(reader, layout, skip, warn);
  const source = sourceOf({ ...layout, frames }, pieces, () => reader.source.close());
  return { ...source, layout: isAdpcm ? undefined : layout };
}

function openCompressed(reader: ByteReader, kind: Compression, options: ReadOptions, warn: Warn): SoundFile {
  if (!options.codecs) throw new SoundError(`${kind} files cannot be read here; use WAV or AIFF`);
  const decoder = options.codecs.decoder(kind);
  try {
    const { rate, channels, pieces } = decodeCompressed(reader, decoder, kind, options.skip ?? 0, warn);
    checkShape({ rate, channels });
    const close = () => {
      decoder.close();
      reader.source.close();
    };
    return { ...sourceOf({ rate, channels, frames: undefined }, pieces, close), layout: undefined };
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
    if (error instanceof UnknownFormat) throw new UnknownFormat(named(error.problem));
    throw error instanceof SoundError ? new SoundError(named(error.message)) : error;
  }
}
