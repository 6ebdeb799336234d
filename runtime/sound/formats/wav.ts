import { ascii, type ByteReader, concat, little, tagAt, viewOf } from './bytes.ts';
import { chunks, fields, isChunkId, isPlaceholder } from './chunks.ts';
import { BYTES_PER_SAMPLE, type PcmLayout, speakerMask } from './layout.ts';
import { type EncoderSettings, SoundError } from './types.ts';

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const CODINGS = new Map<number, PcmLayout['coding']>([
  [INTEGER, 'signed'],
  [FLOAT, 'float'],
  [6, 'alaw'],
  [7, 'ulaw'],
]);
const GUID_END = Uint8Array.of(0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71);
const UNKNOWN_SIZE = 0xffff_ffff;
const MOST_RIFF_DATA = UNKNOWN_SIZE - 0x2000;

type Format = Omit<PcmLayout, 'headerBytes' | 'dataBytes'>;

function readFormat(bytes: Uint8Array, bigEndian: boolean): Format {
  const view = viewOf(bytes);
  const word = (at: number) => view.getUint16(at, !bigEndian);
  const tag = word(0) === EXTENSIBLE && bytes.length >= 26 ? word(24) : word(0);
  const coding = CODINGS.get(tag);
  if (!coding)
    throw new SoundError(`the WAV file is compressed (format 0x${tag.toString(16)}); save it as PCM or float`);
  const channels = word(2);
  // 24 bits may sit in 4 bytes, which only the size of a frame tells.
  const bytesPerSample = Math.max(Math.ceil(word(14) / 8), word(12) % channels === 0 ? word(12) / channels : 0);
  return {
    rate: view.getUint32(4, !bigEndian),
    channels,
    coding: coding === 'signed' && bytesPerSample === 1 ? 'unsigned' : coding,
    bytesPerSample,
    bigEndian,
  };
}

/** A size of 0 is either true, or all that a streaming program knew. */
function endsOrHasChunk(reader: ByteReader): boolean {
  const next = reader.peek(8);
  if (next.length < 8) return next.length === 0;
  return isChunkId(tagAt(next, 0)) && viewOf(next).getUint32(4, true) < (reader.source.size ?? 1 << 20);
}

export function readWavHeader(reader: ByteReader): PcmLayout {
  const bigEndian = tagAt(reader.take(12), 0) === 'RIFX';
  let format: Format | undefined;
  let data: Pick<PcmLayout, 'headerBytes' | 'dataBytes'> | undefined;
  let longSize: number | undefined;
  for (const chunk of chunks(reader, bigEndian)) {
    if (chunk.id === 'fmt ') format = readFormat(fields(reader, chunk, 16), bigEndian);
    if (chunk.id === 'ds64') longSize = Number(viewOf(fields(reader, chunk, 16)).getBigUint64(8, true)) || undefined;
    if (chunk.id === 'data') {
      const fillsFile = Math.abs(chunk.start + chunk.size - (reader.source.size ?? 0)) < 1 << 20;
      const unknown = chunk.size === 0 ? !endsOrHasChunk(reader) : isPlaceholder(chunk.size) && !fillsFile;
      data = { headerBytes: chunk.start, dataBytes: longSize ?? (unknown ? undefined : chunk.size) };
    }
    if (format && data) return { ...format, ...data };
  }
  throw new SoundError(`the WAV file is truncated or damaged: it has no ${format ? 'data' : 'format'} chunk`);
}

const chunk = (id: string, ...parts: Uint8Array[]): Uint8Array => {
  const content = concat(parts);
  return concat([ascii(id), little(4, content.length), content]);
};

function formatChunk({ format, rate, channels, extensible }: EncoderSettings): Uint8Array {
  const size = BYTES_PER_SAMPLE[format];
  const tag = format === 'f32' ? FLOAT : INTEGER;
  const common = [
    little(2, channels),
    little(4, rate),
    little(4, rate * channels * size),
    little(2, channels * size),
    little(2, 8 * size),
  ];
  // More programs read the plain header, so it is extended only to name speakers.
  if (channels <= 2 && !extensible) return chunk('fmt ', little(2, tag), ...common, little(tag === FLOAT ? 2 : 0, 0));
  const extension = [little(2, 22), little(2, 8 * size), little(4, speakerMask(channels)), little(2, tag), GUID_END];
  return chunk('fmt ', little(2, EXTENSIBLE), ...common, ...extension);
}

function loopChunk(rate: number, frames: number): Uint8Array {
  const MIDDLE_C = 60;
  const sampler = [0, 0, Math.round(1e9 / rate), MIDDLE_C, 0, 0, 0, 1, 0];
  const forwardsForEver = [0, 0, 0, Math.min(Math.max(frames - 1, 0), UNKNOWN_SIZE), 0, 0];
  return chunk('smpl', ...[...sampler, ...forwardsForEver].map((value) => little(4, value)));
}

/** The header's length depends on the settings alone, so one for the true `frames` can replace the first. */
export function wavHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const frameBytes = settings.channels * BYTES_PER_SAMPLE[settings.format];
  const dataBytes = (frames ?? 0) * frameBytes;
  const mayBeLong = (settings.frames ?? Infinity) * frameBytes > MOST_RIFF_DATA;
  const long = dataBytes > MOST_RIFF_DATA;
  const size = (value: number) => little(4, long || frames === undefined ? UNKNOWN_SIZE : value);

  const parts = [formatChunk(settings)];
  if (settings.format === 'f32') parts.push(chunk('fact', size(frames ?? 0)));
  if (settings.loop) parts.push(loopChunk(settings.rate, frames ?? 0));
  const rest = concat([...parts, ascii('data'), size(dataBytes)]);
  const riffBytes = 4 + (mayBeLong ? 36 : 0) + rest.length + dataBytes + (dataBytes % 2);
  const sizes = long
    ? chunk('ds64', little(8, riffBytes), little(8, dataBytes), little(8, frames ?? 0), little(4, 0))
    : chunk('JUNK', new Uint8Array(28));
  return concat([ascii(long ? 'RF64' : 'RIFF'), size(riffBytes), ascii('WAVE'), ...(mayBeLong ? [sizes] : []), rest]);
}
