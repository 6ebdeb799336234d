import { ascii, big, type ByteReader, concat, tagAt, viewOf } from './bytes.ts';
import { chunks, fields, isPlaceholder } from './chunks.ts';
import { BYTES_PER_SAMPLE, isBigEndian, type PcmLayout } from './layout.ts';
import { type EncoderSettings, SoundError } from './types.ts';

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
  for (const chunk of chunks(reader, true)) {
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
  if (!coding)
    throw new SoundError(`the AIFF file is compressed (${JSON.stringify(compression)}); save it as PCM or float`);
  return {
    // The rate is an 80-bit float.
    rate: Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - EXPONENT_BIAS - 31)),
    channels: view.getUint16(0),
    coding: 'signed',
    bytesPerSample: Math.ceil(view.getUint16(6) / 8),
    bigEndian: true,
    ...coding,
    ...(data ?? { headerBytes: reader.position, dataBytes: 0 }),
  };
}

/** Floats and little-endian integers need the AIFF-C form. With no `frames`, the header claims nearly 2 GB, as other streaming programs do. */
export function aiffHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, rate, channels } = settings;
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
    ...[ascii('COMM'), big(4, common.length), common],
    ...[ascii('SSND'), big(4, 8 + dataBytes), big(8, 0)],
  ]);
  return concat([ascii('FORM'), big(4, form.length + dataBytes + (dataBytes % 2)), form]);
}
