import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createEncoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import { ascii, big, concat } from '../../../sound/formats/bytes.ts';
import { channelOf } from '../../../sound/formats/samples.ts';
import type { Encoder, EncoderSettings } from '../../../sound/formats/types.ts';
import { HAS_BYTE_COUNT, HAS_FRAME_COUNT, tagOffset } from './mp3-frame.ts';

const VORBIS_QUALITY = 6;
/** The silence that LAME puts before the sound, in frames. */
const LAME_DELAY = 576;

type Mp3Options = Parameters<WasmMediaEncoder<'audio/mpeg'>['configure']>[0];

const packagedWasm = (name: string) =>
  readFileSync(createRequire(import.meta.url).resolve(`wasm-media-encoders/wasm/${name}`));

function encodeWith(
  library: Pick<WasmMediaEncoder<'audio/ogg'>, 'encode'>,
  samples: Float32Array,
  channels: number,
): Uint8Array {
  const clipped = samples.map((sample) => Math.max(-1, Math.min(1, sample)));
  return library.encode(Array.from({ length: channels }, (_, channel) => channelOf(clipped, channels, channel)));
}

export async function vorbisEncoder({ rate, channels }: EncoderSettings): Promise<Encoder> {
  const library = await createEncoder('audio/ogg', packagedWasm('ogg'));
  // The serial number would otherwise be random.
  library.configure({ sampleRate: rate, channels: channels as 1 | 2, vbrQuality: VORBIS_QUALITY, oggSerialNo: 1 });
  return {
    encode: (samples) => encodeWith(library, samples, channels),
    finish: () => ({ bytes: library.finalize() }),
  };
}

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

/** A silent first frame with LAME's tag, from which a decoder knows the exact length. The library writes none. */
function infoFrame(header: Uint8Array, size: number, totals?: { frames: number; bytes: number; padding: number }) {
  const UNPADDED = 0xfd;
  const frame = new Uint8Array(size);
  frame.set([header[0], header[1], header[2] & UNPADDED, header[3]]);
  if (!totals) return frame;
  const tag = concat([
    frame.subarray(0, tagOffset(header)),
    ...[ascii('Info'), big(4, HAS_FRAME_COUNT | HAS_BYTE_COUNT), big(4, totals.frames), big(4, totals.bytes)],
    ...[ascii('LAME3.100'), big(1, 1), new Uint8Array(11), big(3, LAME_DELAY * 2 ** 12 + totals.padding)],
    ...[new Uint8Array(4), big(4, totals.bytes), new Uint8Array(2)],
  ]);
  frame.set(concat([tag, big(2, crc16(tag))]));
  return frame;
}

export async function mp3Encoder({ rate, channels }: EncoderSettings): Promise<Encoder> {
  const library = await createEncoder('audio/mpeg', packagedWasm('mp3'));
  // Noise is the hardest thing to compress, hence the high rates.
  const kilobits = channels * (rate >= 32_000 ? 128 : rate >= 16_000 ? 64 : 32);
  library.configure({ sampleRate: rate, outputSampleRate: rate, channels, bitrate: kilobits } as Mp3Options);
  const samplesPerFrame = rate >= 32_000 ? 1152 : 576;
  const bytesPerFrame = (samplesPerFrame * kilobits * 125) / rate;
  const infoBytes = Math.floor(bytesPerFrame);
  let header: Uint8Array | undefined;
  let length = 0;
  let audioBytes = 0;

  const afterInfo = (bytes: Uint8Array): Uint8Array => {
    audioBytes += bytes.length;
    if (header || bytes.length === 0) return bytes;
    header = bytes.slice(0, 4);
    return concat([infoFrame(header, infoBytes), bytes]);
  };
  return {
    encode(samples) {
      length += samples.length / channels;
      return afterInfo(encodeWith(library, samples, channels));
    },
    finish() {
      const bytes = afterInfo(library.finalize());
      const frames = Math.round(audioBytes / bytesPerFrame);
      const totals = { frames, bytes: infoBytes + audioBytes, padding: frames * samplesPerFrame - LAME_DELAY - length };
      return { bytes, header: header && infoFrame(header, infoBytes, totals) };
    },
  };
}
