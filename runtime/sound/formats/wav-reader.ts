/** The headers of WAV files and of their long forms, RF64 and Wave64. */
import type { AdpcmFormat, AdpcmLayout } from './adpcm.ts';
import { type ByteReader, tagAt, viewOf } from './bytes.ts';
import { type Chunk, chunks, fields, isChunkId, isPlaceholder, wave64Chunks } from './chunks.ts';
import type { PcmLayout, Placement } from './layout.ts';
import { SoundError, UnknownFormat } from './types.ts';
import { EXTENSIBLE, FLOAT, INTEGER } from './wav.ts';

const MICROSOFT_ADPCM = 2;
const IMA_ADPCM = 0x11;
const CODINGS = new Map<number, PcmLayout['coding']>([
  [INTEGER, 'signed'],
  [FLOAT, 'float'],
  [6, 'alaw'],
  [7, 'ulaw'],
]);
/** Microsoft's seven predictors, for a header that does not list them. */
const USUAL_COEFFICIENTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];

type Format = Omit<PcmLayout, keyof Placement> | AdpcmFormat;

function coefficientsOf(bytes: Uint8Array): number[] {
  const count = Math.floor((bytes.length - 22) / 2);
  if (count < USUAL_COEFFICIENTS.length) return USUAL_COEFFICIENTS;
  return Array.from({ length: count }, (_, index) => viewOf(bytes).getInt16(22 + 2 * index, true));
}

function readFormat(bytes: Uint8Array, bigEndian: boolean): Format {
  const view = viewOf(bytes);
  const word = (at: number) => view.getUint16(at, !bigEndian);
  const isExtended = word(0) === EXTENSIBLE && bytes.length >= 26;
  const tag = isExtended ? word(24) : word(0);
  const [channels, blockBytes, bits] = [word(2), word(12), word(14)];
  const speakers = isExtended ? view.getUint32(20, !bigEndian) : undefined;
  const shape = { rate: view.getUint32(4, !bigEndian), channels, speakers };
  if ((tag === IMA_ADPCM || tag === MICROSOFT_ADPCM) && bits === 4 && !bigEndian) {
    const coefficients = isExtended ? USUAL_COEFFICIENTS : coefficientsOf(bytes);
    return { ...shape, coding: tag === IMA_ADPCM ? 'ima' : 'microsoft', blockBytes, coefficients };
  }
  const coding = CODINGS.get(tag);
  if (!coding) throw new UnknownFormat(`the WAV file is compressed (format 0x${tag.toString(16)})`);
  // 24 bits may sit in 4 bytes, which only the size of a frame tells.
  const bytesPerSample = Math.max(Math.ceil(bits / 8), blockBytes % channels === 0 ? blockBytes / channels : 0);
  const isUnsigned = coding === 'signed' && bytesPerSample === 1;
  return { ...shape, coding: isUnsigned ? 'unsigned' : coding, bytesPerSample, bigEndian };
}

/** A size of 0 is either true, or all that a streaming program knew. */
function endsOrHasChunk(reader: ByteReader): boolean {
  const next = reader.peek(8);
  if (next.length < 8) return next.length === 0;
  return isChunkId(tagAt(next, 0)) && viewOf(next).getUint32(4, true) < (reader.source.size ?? 1 << 20);
}

function sizeOfData(reader: ByteReader, { start, size }: Chunk, isWave64: boolean): number | undefined {
  if (size === 0) return endsOrHasChunk(reader) ? 0 : undefined;
  if (isWave64) return size > 0 && Number.isSafeInteger(size) ? size : undefined;
  const fillsFile = Math.abs(start + size - (reader.source.size ?? 0)) < 1 << 20;
  return isPlaceholder(size) && !fillsFile ? undefined : size;
}

export function readWavHeader(reader: ByteReader): PcmLayout | AdpcmLayout {
  const form = tagAt(reader.peek(4), 0);
  const [isWave64, bigEndian] = [form === 'riff', form === 'RIFX'];
  reader.take(isWave64 ? 40 : 12);
  let format: Format | undefined;
  let data: Placement | undefined;
  let longSize: number | undefined;
  let frames: number | undefined;
  for (const chunk of isWave64 ? wave64Chunks(reader) : chunks(reader, bigEndian)) {
    if (chunk.id === 'fmt ') format = readFormat(fields(reader, chunk, 16), bigEndian);
    if (chunk.id === 'fact' && chunk.size >= 4) frames = viewOf(fields(reader, chunk, 4)).getUint32(0, true);
    if (chunk.id === 'ds64') longSize = Number(viewOf(fields(reader, chunk, 16)).getBigUint64(8, true)) || undefined;
    if (chunk.id === 'data')
      data = { headerBytes: chunk.start, dataBytes: longSize ?? sizeOfData(reader, chunk, isWave64) };
    if (format && data) return 'blockBytes' in format ? { ...format, ...data, frames } : { ...format, ...data };
  }
  throw new SoundError(`the WAV file is truncated or damaged: it has no ${format ? 'data' : 'format'} chunk`);
}
