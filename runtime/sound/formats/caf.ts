/** The header of Apple's Core Audio files. */
import { cafInfo } from './tags/text-chunks.ts';
import { ascii, big, type ByteReader, concat, tagAt, viewOf } from './bytes.ts';
import { cafChunks, fields } from './chunks.ts';
import { BYTES_PER_SAMPLE, isBigEndian, type PcmLayout, type Placement } from './layout.ts';
import { appleLayout, readAppleLayout } from './speakers.ts';
import { type EncoderSettings, SoundError, UnknownFormat } from './types.ts';

/** The format's flags. */
const FLOAT = 1;
const LITTLE_ENDIAN = 2;
/** A count of edits comes before the samples. */
const EDIT_COUNT_BYTES = 4;

function readDescription(bytes: Uint8Array): Omit<PcmLayout, keyof Placement> {
  const view = viewOf(bytes);
  const [codec, flags] = [tagAt(bytes, 8), view.getUint32(12)];
  const shape = { rate: Math.round(view.getFloat64(0)), channels: view.getUint32(24) };
  if (codec === 'ulaw' || codec === 'alaw') return { ...shape, coding: codec, bytesPerSample: 1, bigEndian: true };
  if (codec !== 'lpcm') throw new UnknownFormat(`the CAF file is compressed (${JSON.stringify(codec)})`);
  return {
    ...shape,
    coding: flags & FLOAT ? 'float' : 'signed',
    bytesPerSample: Math.ceil(view.getUint32(28) / 8),
    bigEndian: !(flags & LITTLE_ENDIAN),
  };
}

export function readCafHeader(reader: ByteReader): PcmLayout {
  reader.take(8);
  let description: ReturnType<typeof readDescription> | undefined;
  let speakers: number | undefined;
  for (const chunk of cafChunks(reader)) {
    if (chunk.id === 'desc') description = readDescription(fields(reader, chunk, 32));
    if (chunk.id === 'chan') speakers = readAppleLayout(fields(reader, chunk, 0));
    if (chunk.id !== 'data' || !description) continue;
    const dataBytes = chunk.size < EDIT_COUNT_BYTES ? undefined : chunk.size - EDIT_COUNT_BYTES;
    return { ...description, speakers, headerBytes: chunk.start + EDIT_COUNT_BYTES, dataBytes };
  }
  throw new SoundError('the file is truncated in its header');
}

function float64(value: number): Uint8Array {
  const bytes = new Uint8Array(8);
  viewOf(bytes).setFloat64(0, value);
  return bytes;
}

function chunk(id: string, ...parts: Uint8Array[]): Uint8Array {
  const content = concat(parts);
  return concat([ascii(id), big(8, content.length), content]);
}

/** The markers of a sustain loop. Each has a type, a frame and an id, and then no time code and no channel. */
function loopChunk(start: number, end: number): Uint8Array {
  const marker = (type: string, frame: number, id: number) => [
    ascii(type),
    float64(frame),
    big(4, id),
    new Uint8Array(12),
  ];
  return chunk('mark', big(4, 0), big(4, 2), ...marker('slbg', start, 1), ...marker('slen', end, 2));
}

export function cafHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, rate, channels, speakers, tags, loop, loopStart = 0 } = settings;
  const size = BYTES_PER_SAMPLE[format];
  const flags = (format === 'f32' ? FLOAT : 0) | (isBigEndian(settings) ? 0 : LITTLE_ENDIAN);
  const words = [flags, size * channels, 1, channels, 8 * size].map((word) => big(4, word));
  return concat([
    ...[ascii('caff'), big(2, 1), big(2, 0)],
    chunk('desc', float64(rate), ascii('lpcm'), ...words),
    ...(speakers ? [chunk('chan', appleLayout(speakers))] : []),
    ...(loop ? [loopChunk(Math.min(loopStart, frames ?? 0), frames ?? 0)] : []),
    ...(tags?.fields.length ? [chunk('info', cafInfo(tags.fields))] : []),
    ascii('data'),
    frames === undefined ? new Uint8Array(8).fill(0xff) : big(8, EDIT_COUNT_BYTES + frames * channels * size),
    big(EDIT_COUNT_BYTES, 0),
  ]);
}
