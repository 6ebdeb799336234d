/** The headers of Sun/NeXT and Core Audio files, which Pd patches may name. */
import { type ByteReader, tagAt, viewOf } from './bytes.ts';
import type { PcmLayout } from './layout.ts';
import { SoundError } from './types.ts';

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
  const dataBytes = size === 0xffff_ffff ? undefined : size;
  return { rate, channels, coding, bytesPerSample, bigEndian, headerBytes, dataBytes };
}

export function readCafHeader(reader: ByteReader): PcmLayout {
  const FLOAT = 1;
  const LITTLE_ENDIAN = 2;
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
