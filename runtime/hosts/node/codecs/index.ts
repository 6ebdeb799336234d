/** The compressed formats, asynchronously. Each library is loaded when it is first needed. */
import { joinSamples } from '../../../sound/formats/samples.ts';
import type { Compression, Decoded, EncoderSettings } from '../../../sound/formats/types.ts';
import type { AsyncEncoder, Decompressor, Piece } from './codec.ts';

const SLICE_BYTES = 2048;
const ENOUGH_SAMPLES = 1 << 18;

export async function loadEncoder(settings: EncoderSettings): Promise<AsyncEncoder> {
  if (settings.container === 'flac') return (await import('./flac-encoder.ts')).flacEncoder(settings);
  if (settings.container === 'mp3') return (await import('./mp3-encoder.ts')).mp3Encoder(settings);
  if (settings.container === 'opus') return (await import('./opus-encoder.ts')).opusEncoder(settings);
  return (await import('./vorbis-encoder.ts')).vorbisEncoder(settings);
}

async function loadDecompressor(compression: Compression): Promise<Decompressor> {
  if (compression === 'flac') return new (await import('./flac-decoder.ts')).FlacDecompressor();
  if (compression === 'mp3') return new (await import('./mp3-decoder.ts')).Mp3Decompressor();
  return new (await import('./ogg-decoder.ts')).OggDecompressor();
}

export interface AsyncDecoder {
  decode(bytes: Uint8Array): Promise<Decoded>;
  close(): void;
}

export async function loadDecoder(compression: Compression): Promise<AsyncDecoder> {
  const file = await loadDecompressor(compression);
  const waiting: Piece[] = [];
  let frames = 0;
  let damaged = false;
  let crashed = false;
  let flushed = false;

  async function step(bytes: Uint8Array): Promise<void> {
    if (crashed || flushed) return;
    flushed = bytes.length === 0;
    try {
      for (const piece of await (flushed ? file.flush() : file.decode(bytes))) {
        damaged ||= piece.isDamaged;
        if (piece.samples.length === 0) continue;
        frames += piece.samples.length / piece.channels;
        waiting.push(piece);
      }
    } catch {
      // If the decoder throws on damaged bytes, the sound ends at that point.
      crashed = true;
    }
  }

  const waitingSamples = () => waiting.reduce((sum, { samples }) => sum + samples.length, 0);

  return {
    async decode(bytes) {
      let used = 0;
      while (used < bytes.length && waitingSamples() < ENOUGH_SAMPLES) {
        const slice = bytes.subarray(used, used + SLICE_BYTES);
        await step(slice);
        used += slice.length;
      }
      if (bytes.length === 0) await step(bytes);
      // An answer has one shape, so it stops where a chained file changes its rate or channels.
      const { rate, channels } = waiting[0] ?? file;
      const change = waiting.findIndex((piece) => piece.rate !== rate || piece.channels !== channels);
      const samples = joinSamples(waiting.splice(0, change < 0 ? Infinity : change).map((piece) => piece.samples));
      const fault = crashed ? 'damaged' : (file.fault(frames) ?? (damaged ? 'damaged' : undefined));
      return { rate, channels, samples, used, fault: bytes.length === 0 ? fault : undefined };
    },
    close() {
      if (!crashed) file.free();
    },
  };
}
