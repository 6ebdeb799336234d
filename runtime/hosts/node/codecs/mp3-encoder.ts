import { createEncoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import { ascii, big, concat } from '../../../sound/formats/bytes.ts';
import type { Encoder, EncoderSettings } from '../../../sound/formats/types.ts';
import { id3Tag } from '../../../sound/formats/tags/id3.ts';
import { withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { encodeWith, packagedWasm } from './media-encoders.ts';
import { HAS_BYTE_COUNT, HAS_FRAME_COUNT, isMpeg1, tagOffset } from './mp3-frame.ts';

/** The silence that LAME puts before the sound, in frames. */
const LAME_DELAY = 576;
/** How much of a loop is encoded before and after it. The tag can have a decoder skip 4095 frames at each end. */
const [LEAD_IN, LEAD_OUT] = [2880, 1728];
/** The place of 64 kbit/s in a header's list of bitrates. At any rate, such a frame has room for the tag. */
const ROOMY = { kilobits: 64, inMpeg1: 5, inMpeg2: 8 };

type Mp3Options = Parameters<WasmMediaEncoder<'audio/mpeg'>['configure']>[0];

interface Totals {
  readonly frames: number;
  readonly bytes: number;
  readonly delay: number;
  readonly padding: number;
}

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

/** The header of the first frame of sound, unpadded, and with a higher bitrate if need be. */
function infoHeader(first: Uint8Array, kilobits: number): Uint8Array {
  const UNPADDED = 0x0d;
  const bitrate = kilobits >= ROOMY.kilobits ? first[2] >> 4 : isMpeg1(first) ? ROOMY.inMpeg1 : ROOMY.inMpeg2;
  return Uint8Array.of(first[0], first[1], (bitrate << 4) | (first[2] & UNPADDED), first[3]);
}

/** A silent first frame with LAME's tag, from which a decoder knows the exact length. The library writes none. */
function infoFrame(header: Uint8Array, size: number, totals?: Totals): Uint8Array {
  const frame = new Uint8Array(size);
  frame.set(header);
  if (!totals) return frame;
  const tag = concat([
    frame.subarray(0, tagOffset(header)),
    ...[ascii('Info'), big(4, HAS_FRAME_COUNT | HAS_BYTE_COUNT), big(4, totals.frames), big(4, totals.bytes)],
    ...[ascii('LAME3.100'), big(1, 1), new Uint8Array(11), big(3, totals.delay * 2 ** 12 + totals.padding)],
    ...[new Uint8Array(4), big(4, totals.bytes), new Uint8Array(2)],
  ]);
  frame.set(concat([tag, big(2, crc16(tag))]));
  return frame;
}

export async function mp3Encoder(settings: EncoderSettings): Promise<Encoder> {
  const { rate, channels, wrap } = settings;
  const library = await createEncoder('audio/mpeg', packagedWasm('mp3'));
  // Noise is the hardest thing to compress, hence the high rates.
  const kilobits = settings.bitrate ?? channels * (rate >= 32_000 ? 128 : rate >= 16_000 ? 64 : 32);
  library.configure({ sampleRate: rate, outputSampleRate: rate, channels, bitrate: kilobits } as Mp3Options);
  const samplesPerFrame = rate >= 32_000 ? 1152 : 576;
  const frameBytesAt = (bitrate: number) => (samplesPerFrame * bitrate * 125) / rate;
  const infoBytes = Math.floor(frameBytesAt(Math.max(kilobits, ROOMY.kilobits)));
  const tags = id3Tag(withLoopFields(settings, settings.frames));
  let header: Uint8Array | undefined;
  let length = 0;
  let audioBytes = 0;

  /** A copy of the library's bytes, with the start of the file before the first of them. */
  function kept(bytes: Uint8Array): Uint8Array {
    audioBytes += bytes.length;
    if (header || bytes.length === 0) return bytes.slice();
    header = infoHeader(bytes, kilobits);
    return concat([tags, infoFrame(header, infoBytes), bytes]);
  }
  const encode = (samples: Float32Array = new Float32Array(0)) => kept(encodeWith(library, samples, channels));
  const unsent = [encode(wrap?.before?.subarray(-LEAD_IN * channels))];

  return {
    encode(samples) {
      length += samples.length / channels;
      return concat([...unsent.splice(0), encode(samples)]);
    },
    finish() {
      const bytes = concat([...unsent, encode(wrap?.after.subarray(0, LEAD_OUT * channels)), kept(library.finalize())]);
      const frames = Math.round(audioBytes / frameBytesAt(kilobits));
      const delay = LAME_DELAY + (wrap?.before ? LEAD_IN : 0);
      const totals = {
        frames,
        bytes: infoBytes + audioBytes,
        delay,
        padding: frames * samplesPerFrame - delay - length,
      };
      return { bytes, header: header && concat([tags, infoFrame(header, infoBytes, totals)]) };
    },
  };
}
