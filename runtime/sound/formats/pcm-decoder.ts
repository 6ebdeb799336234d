import { type ByteReader, viewOf } from './bytes.ts';
import type { PcmLayout } from './layout.ts';
import { SoundError, type Warn } from './types.ts';

type SampleAt = (view: DataView, at: number) => number;

/** G.711 has a sign, three bits of exponent and four of mantissa, stored inverted (µ-law) or alternately so (A-law). */
function fromUlaw(byte: number): number {
  const magnitude = ((((~byte & 15) << 3) + 132) << ((~byte >> 4) & 7)) - 132;
  return (byte & 0x80 ? magnitude : -magnitude) / 0x8000;
}

function fromAlaw(byte: number): number {
  const exponent = ((byte ^ 0x55) >> 4) & 7;
  const mantissa = (((byte ^ 0x55) & 15) << 4) + 8;
  const magnitude = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
  return (byte & 0x80 ? magnitude : -magnitude) / 0x8000;
}

const finite = (sample: number): number => (Math.abs(sample) < 3.4e38 ? sample : 0);

function sampleReader({ coding, bytesPerSample, bigEndian }: PcmLayout): SampleAt {
  const little = !bigEndian;
  const [high, low] = little ? [2, 0] : [0, 1];
  const readers: Record<string, SampleAt | undefined> = {
    unsigned1: (view, at) => view.getUint8(at) / 0x80 - 1,
    signed1: (view, at) => view.getInt8(at) / 0x80,
    signed2: (view, at) => view.getInt16(at, little) / 0x8000,
    signed3: (view, at) => ((view.getInt8(at + high) << 16) | view.getUint16(at + low, little)) / 0x80_0000,
    signed4: (view, at) => view.getInt32(at, little) / 0x8000_0000,
    float4: (view, at) => finite(view.getFloat32(at, little)),
    float8: (view, at) => finite(view.getFloat64(at, little)),
    ulaw1: (view, at) => fromUlaw(view.getUint8(at)),
    alaw1: (view, at) => fromAlaw(view.getUint8(at)),
  };
  const reader = readers[coding + bytesPerSample];
  if (!reader) throw new SoundError(`${8 * bytesPerSample}-bit ${coding} samples cannot be read`);
  return reader;
}

function convert(sampleAt: SampleAt, view: DataView, size: number, into: Float32Array): Float32Array {
  for (let index = 0; index < into.length; index++) into[index] = sampleAt(view, index * size);
  return into;
}

/** Little-endian singles are samples as they stand, which is several times quicker than reading each. */
function madeFinite(samples: Float32Array): Float32Array {
  const words = new Int32Array(samples.buffer, 0, samples.length);
  const EXPONENT = 0x7f80_0000;
  for (let index = 0; index < words.length; index++) if ((words[index] & EXPONENT) === EXPONENT) words[index] = 0;
  return samples;
}

/** The samples from frame `skip` on, and how many frames that is if the file's size tells. */
export function decodePcm(reader: ByteReader, layout: PcmLayout, skip: number, warn: Warn) {
  const { channels, bytesPerSample, headerBytes, dataBytes, rate } = layout;
  const sampleAt = sampleReader(layout);
  const isNative = layout.coding === 'float' && bytesPerSample === 4 && !layout.bigEndian;
  const frameBytes = channels * bytesPerSample;
  const promised = Math.floor((dataBytes ?? Infinity) / frameBytes);
  const checkLength = (end: number) => {
    const present = Math.floor(Math.max(end - headerBytes, 0) / frameBytes);
    if (present < promised && dataBytes !== undefined) {
      const digits = Math.max(3, Math.ceil(Math.log10(rate / (promised - present))));
      const [has, of] = [present, promised].map((frames) => (frames / rate).toFixed(digits));
      warn(`the file is truncated: it has ${has} s of ${of} s`);
    }
    return Math.min(present, promised);
  };
  const { size } = reader.source;
  const frames = size === undefined ? undefined : Math.max(checkLength(size) - skip, 0);
  const start = headerBytes + skip * frameBytes;
  if (size === undefined && start < reader.position) {
    throw new SoundError('the samples come before the header, so the file cannot be read from a pipe');
  }

  function* pieces(): Generator<Float32Array> {
    reader.seek(start);
    const most = Math.ceil(16_384 / channels);
    const bytes = new Uint8Array(most * frameBytes);
    const samples = new Float32Array(most * channels);
    for (let left = frames ?? promised - skip; left > 0; left -= most) {
      const wanted = Math.min(left, most);
      const count = Math.floor(reader.fill(bytes.subarray(0, wanted * frameBytes)) / frameBytes);
      yield isNative
        ? madeFinite(new Float32Array(bytes.buffer, 0, count * channels))
        : convert(sampleAt, viewOf(bytes), bytesPerSample, samples.subarray(0, count * channels));
      if (count < wanted) return void checkLength(reader.position);
    }
  }
  return { frames, pieces: pieces() };
}
