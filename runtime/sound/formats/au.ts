/** The header of Sun/NeXT files, which Pd patches may name. */
import { big, type ByteReader, concat, little, tagAt, viewOf } from './bytes.ts';
import { BYTES_PER_SAMPLE, isBigEndian, type PcmLayout } from './layout.ts';
import { type EncoderSettings, SoundError, UnknownFormat } from './types.ts';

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

export function readAuHeader(reader: ByteReader): PcmLayout {
  const bytes = reader.take(24);
  if (bytes.length < 24) throw new SoundError('the file is truncated in its header');
  const bigEndian = tagAt(bytes, 0) === '.snd';
  const [headerBytes, size, code, rate, channels] = [4, 8, 12, 16, 20].map((at) =>
    viewOf(bytes).getUint32(at, !bigEndian),
  );
  const [coding, bytesPerSample] = AU_CODINGS.get(code) ?? [];
  if (!coding || !bytesPerSample) throw new UnknownFormat('the AU file is compressed');
  const dataBytes = size === AU_UNKNOWN_SIZE ? undefined : size;
  return { rate, channels, coding, bytesPerSample, bigEndian, headerBytes, dataBytes };
}

export function auHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { format, rate, channels } = settings;
  const MAGIC = 0x2e73_6e64;
  const dataBytes = Math.min((frames ?? Infinity) * channels * BYTES_PER_SAMPLE[format], AU_UNKNOWN_SIZE);
  const words = [MAGIC, 28, dataBytes, AU_CODES[format], rate, channels, 0];
  return concat(words.map((word) => (isBigEndian(settings) ? big : little)(4, word)));
}
