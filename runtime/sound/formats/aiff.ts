import { id3Tag } from './tags/id3.ts';
import { isEmpty } from './tags/tags.ts';
import { ascii, big, type ByteReader, concat, tagAt, viewOf } from './bytes.ts';
import { chunks, fields, isPlaceholder } from './chunks.ts';
import { BYTES_PER_SAMPLE, isBigEndian, type PcmLayout } from './layout.ts';
import { appleLayout, readAppleLayout } from './speakers.ts';
import { type EncoderSettings, SoundError, UnknownFormat } from './types.ts';

export const MOST_AIFF_DATA = 0xffff_0000;
const AIFC_VERSION = 0xa280_5140;
const EXPONENT_BIAS = 16383;

const COMPRESSIONS = new Map<string, Partial<PcmLayout>>([
  ['none', {}],
  ['twos', {}],
  ['in24', { bytesPerSample: 3 }],
  ['in32', { bytesPerSample: 4 }],
  ['sowt', { bigEndian: false }],
  ['raw ', { coding: 'unsigned' }],
  ['fl32', { coding: 'float', bytesPerSample: 4 }],
  ['fl64', { coding: 'float', bytesPerSample: 8 }],
  ['ulaw', { coding: 'ulaw', bytesPerSample: 1 }],
  ['alaw', { coding: 'alaw', bytesPerSample: 1 }],
]);

export function readAiffHeader(reader: ByteReader): PcmLayout {
  const compressed = tagAt(reader.take(12), 8) === 'AIFC';
  let common: Uint8Array | undefined;
  let data: { headerBytes: number; dataBytes: number | undefined } | undefined;
  let speakers: number | undefined;
  for (const chunk of chunks(reader, true)) {
    if (chunk.id === 'CHAN') speakers = readAppleLayout(fields(reader, chunk, 0));
    if (chunk.id === 'COMM') common = fields(reader, chunk, compressed ? 22 : 18);
    if (chunk.id === 'SSND') {
      const head = reader.take(8);
      if (head.length < 8) break;
      const skipped = 8 + viewOf(head).getUint32(0);
      const unknown = chunk.size < skipped || isPlaceholder(chunk.size);
      data = { headerBytes: chunk.start + skipped, dataBytes: unknown ? undefined : chunk.size - skipped };
    }
    if (common && data) break;
  }
  if (!common) throw new SoundError('the AIFF file is truncated or damaged: it has no format chunk');
  const view = viewOf(common);
  // A file of no frames needs no sound chunk.
  if (!data && view.getUint32(2) > 0) throw new SoundError('the AIFF file is truncated: it has no sound chunk');
  const compression = compressed ? tagAt(common, 18) : 'none';
  const coding = COMPRESSIONS.get(compression.toLowerCase());
  if (!coding) throw new UnknownFormat(`the AIFF file is compressed (${JSON.stringify(compression)})`);
  return {
    // The rate is an 80-bit float.
    rate: Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - EXPONENT_BIAS - 31)),
    channels: view.getUint16(0),
    speakers,
    coding: 'signed',
    bytesPerSample: Math.ceil(view.getUint16(6) / 8),
    bigEndian: true,
    ...coding,
    ...(data ?? { headerBytes: reader.position, dataBytes: 0 }),
  };
}

const chunk = (id: string, content: Uint8Array): Uint8Array => concat([ascii(id), big(4, content.length), content]);

/** Two markers, and an instrument whose sustain loop runs forwards from the one to the other. */
function loopChunks(start: number, end: number): Uint8Array[] {
  const [START, END, FORWARDS, MIDDLE_C] = [1, 2, 1, 60];
  const markers = [
    big(2, START),
    big(4, start),
    ascii('\x08beg loop\0'),
    big(2, END),
    big(4, end),
    ascii('\x08end loop\0'),
  ];
  const keysAndVelocities = Uint8Array.of(MIDDLE_C, 0, 0, 127, 1, 127);
  const gainAndLoops = [0, FORWARDS, START, END, 0, 0, 0].map((word) => big(2, word));
  return [chunk('MARK', concat([big(2, 2), ...markers])), chunk('INST', concat([keysAndVelocities, ...gainAndLoops]))];
}

/** Floats and little-endian integers need the AIFF-C form. With no `frames`, the header claims nearly 2 GB, as other streaming programs do. */
export function aiffHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, rate, channels, speakers, tags, loop, loopStart = 0 } = settings;
  const compression =
    format === 'f32' ? 'fl32\x1532-bit floating point' : isBigEndian(settings) ? '' : 'sowt\x0enot compressed\0';
  const size = BYTES_PER_SAMPLE[format];
  const count = frames ?? Math.floor(0x7f00_0000 / (size * channels));
  const dataBytes = count * size * channels;
  const exponent = 31 - Math.clz32(rate);
  const common = concat([
    big(2, channels),
    big(4, count),
    big(2, 8 * size),
    big(2, EXPONENT_BIAS + exponent),
    big(8, rate * 2 ** (63 - exponent)),
    ascii(compression),
  ]);
  const form = concat([
    ...(compression ? [ascii('AIFCFVER'), big(4, 4), big(4, AIFC_VERSION)] : [ascii('AIFF')]),
    chunk('COMM', common),
    ...(speakers ? [chunk('CHAN', appleLayout(speakers))] : []),
    ...(loop ? loopChunks(Math.min(loopStart, count), count) : []),
    ...(tags && !isEmpty(tags) ? [chunk('ID3 ', id3Tag(tags))] : []),
    ...[ascii('SSND'), big(4, 8 + dataBytes), big(8, 0)],
  ]);
  return concat([ascii('FORM'), big(4, form.length + dataBytes + (dataBytes % 2)), form]);
}
