/** The headers of Sun/NeXT and Core Audio files, which Pd patches may name. */
import { ascii, big, type ByteReader, concat, little, tagAt, viewOf } from './bytes.ts';
import { BYTES_PER_SAMPLE, isBigEndian, type PcmLayout } from './layout.ts';
import { type EncoderSettings, SoundError } from './types.ts';

const AU_CODINGS = new Map<number, [PcmLayout['coding'], number]>([
  [1, ['ulaw', 1]],
  [2, ['signed', 1]],
  [3, ['signed', 2]],
  [4, ['signed', 3]],
  [5, ['signed', 4]],
  [6, ['float', 4]],
  [7, ['float', 8]],
  [27, ['alaw', 1]],
]);

const AU_CODES = { s16: 3, s24: 4, f32: 6 };
const AU_UNKNOWN_SIZE = 0xffff_ffff;
/** CAF's format flags. */
const FLOAT = 1;
const LITTLE_ENDIAN = 2;

function fieldsOf(reader: ByteReader, count: number): Uint8Array {
  const bytes = reader.take(count);
  if (bytes.length < count) throw new SoundError('the file is truncated in its header');
  return bytes;
}

export function readAuHeader(reader: ByteReader): PcmLayout {
  const bytes = fieldsOf(reader, 24);
  const bigEndian = tagAt(bytes, 0) === '.snd';
  const [headerBytes, size, code, rate, channels] = [4, 8, 12, 16, 20].map((at) =>
    viewOf(bytes).getUint32(at, !bigEndian),
  );
  const [coding, bytesPerSample] = AU_CODINGS.get(code) ?? [];
  if (!coding || !bytesPerSample) throw new SoundError('the AU file is compressed; save it as PCM or float');
  const dataBytes = size === AU_UNKNOWN_SIZE ? undefined : size;
  return { rate, channels, coding, bytesPerSample, bigEndian, headerBytes, dataBytes };
}

export function readCafHeader(reader: ByteReader): PcmLayout {
  // The description is always the first chunk.
  const description = fieldsOf(reader, 52).subarray(20);
  if (tagAt(description, 8) !== 'lpcm') throw new SoundError('the CAF file is compressed; save it as PCM or float');
  const view = viewOf(description);
  for (;;) {
    const head = fieldsOf(reader, 12);
    const size = Number(viewOf(head).getBigInt64(4));
    if (tagAt(head, 0) === 'data') {
      return {
        rate: Math.round(view.getFloat64(0)),
        channels: view.getUint32(24),
        coding: view.getUint32(12) & FLOAT ? 'float' : 'signed',
        bytesPerSample: Math.ceil(view.getUint32(28) / 8),
        bigEndian: !(view.getUint32(12) & LITTLE_ENDIAN),
        headerBytes: reader.position + 4,
        dataBytes: size < 4 ? undefined : size - 4,
      };
    }
    reader.seek(reader.position + Math.max(size, 0));
  }
}

export function auHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, rate, channels } = settings;
  const MAGIC = 0x2e73_6e64;
  const dataBytes = Math.min((frames ?? Infinity) * channels * BYTES_PER_SAMPLE[format], AU_UNKNOWN_SIZE);
  const words = [MAGIC, 28, dataBytes, AU_CODES[format], rate, channels, 0];
  return concat(words.map((word) => (isBigEndian(settings) ? big : little)(4, word)));
}

export function cafHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, channels } = settings;
  const size = BYTES_PER_SAMPLE[format];
  const rate = new Uint8Array(8);
  viewOf(rate).setFloat64(0, settings.rate);
  const flags = (format === 'f32' ? FLOAT : 0) | (isBigEndian(settings) ? 0 : LITTLE_ENDIAN);
  return concat([
    ...[ascii('caff'), big(2, 1), big(2, 0)],
    ...[ascii('desc'), big(8, 32), rate, ascii('lpcm')],
    ...[flags, size * channels, 1, channels, 8 * size].map((word) => big(4, word)),
    ascii('data'),
    frames === undefined ? new Uint8Array(8).fill(0xff) : big(8, 4 + frames * channels * size),
    big(4, 0),
  ]);
}
