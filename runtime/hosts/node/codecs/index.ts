/** The compressed formats, asynchronously. Each library is loaded when it is first needed. */
import { interleave, joinSamples } from '../../../sound/formats/samples.ts';
import type { Compression, Decoded, Encoder, EncoderSettings } from '../../../sound/formats/types.ts';
import type { Decompressor } from './codec.ts';

const SLICE_BYTES = 2048;
const ENOUGH_SAMPLES = 1 << 18;

export async function loadEncoder(settings: EncoderSettings): Promise<Encoder> {
  if (settings.container === 'flac') return (await import('./flac-encoder.ts')).flacEncoder(settings);
  const { mp3Encoder, vorbisEncoder } = await import('./lossy-encoders.ts');
  return settings.container === 'mp3' ? mp3Encoder(settings) : vorbisEncoder(settings);
}

async function loadDecompressor(compression: Compression): Promise<Decompressor> {
  if (compression === 'flac') return new (await import('./flac-decoder.ts')).FlacDecompressor();
  if (compression === 'mp3') return new (await import('./mp3-decoder.ts')).Mp3Decompressor();
  const { OpusDecompressor, VorbisDecompressor } = await import('./ogg-decoders.ts');
  return compression === 'opus' ? new OpusDecompressor() : new VorbisDecompressor();
}

export interface AsyncDecoder {
  decode(bytes: Uint8Array): Promise<Decoded>;
  close(): void;
}

export async function loadDecoder(compression: Compression): Promise<AsyncDecoder> {
  const file = await loadDecompressor(compression);
  let frames = 0;
  let damaged = false;
  let crashed = false;

  async function step(bytes: Uint8Array): Promise<Float32Array> {
    if (crashed) return new Float32Array(0);
    try {
      const results = await (bytes.length > 0 ? file.decode(bytes) : file.flush());
      const fitting = results.filter(({ channelData }) => channelData.length === file.channels);
      damaged ||= results.some((result) => result.errors.length > 0);
      return joinSamples(fitting.map(({ channelData }) => interleave(channelData)));
    } catch {
      // Bytes that break a library end the sound there.
      damaged = crashed = true;
      return new Float32Array(0);
    }
  }

  return {
    async decode(bytes) {
      const pieces: Float32Array[] = [];
      let used = 0;
      let count = 0;
      do {
        const slice = bytes.subarray(used, used + SLICE_BYTES);
        const piece = await step(slice);
        pieces.push(piece);
        used += slice.length;
        count += piece.length;
      } while (used < bytes.length && count < ENOUGH_SAMPLES);
      frames += count / Math.max(file.channels, 1);
      const shortfall = bytes.length === 0 ? file.fault(frames) : undefined;
      const fault = crashed ? 'damaged' : (shortfall ?? (damaged && bytes.length === 0 ? 'damaged' : undefined));
      return { rate: file.rate, channels: file.channels, samples: joinSamples(pieces), used, fault };
    },
    close() {
      if (!crashed) file.free();
    },
  };
}
