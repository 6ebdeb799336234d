import type * as Libflac from 'libflacjs/dist/index.d.ts';
import { ascii, big, concat } from '../../../sound/formats/bytes.ts';
import { Int16Quantizer, toInt24 } from '../../../sound/formats/quantize.ts';
import { type Encoder, type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';

const COMPRESSION_LEVEL = 5;
const BLOCK = 4096;

async function loadLibflac(): Promise<typeof Libflac> {
  const flac = (await import('libflacjs/dist/libflac.min.wasm.js')).default as typeof Libflac;
  if (!flac.isReady()) await new Promise((resolve) => flac.on('ready', resolve));
  return flac;
}

/** The library cannot go back to fill in the length and the checksum, so the stream's first block is made here. */
function streamInfo({ rate, channels }: EncoderSettings, bits: number, frames: number, info?: Libflac.StreamMetadata) {
  const md5 = info?.md5sum.match(/../g)?.map((pair) => parseInt(pair, 16)) ?? new Array<number>(16).fill(0);
  return concat([
    ascii('fLaC'),
    ...[big(4, 34), big(2, BLOCK), big(2, BLOCK), big(3, info?.min_framesize ?? 0), big(3, info?.max_framesize ?? 0)],
    big(4, rate * 2 ** 12 + (channels - 1) * 2 ** 9 + (bits - 1) * 2 ** 4 + Math.floor(frames / 2 ** 32)),
    big(4, frames % 2 ** 32),
    Uint8Array.from(md5),
  ]);
}

export async function flacEncoder(settings: EncoderSettings): Promise<Encoder> {
  const flac = await loadLibflac();
  const { rate, channels } = settings;
  const bits = settings.format === 's16' ? 16 : 24;
  const quantizer = new Int16Quantizer(settings.dither);
  const written: Uint8Array[] = [];
  let info: Libflac.StreamMetadata | undefined;
  let frames = 0;

  const id = flac.create_libflac_encoder(rate, channels, bits, COMPRESSION_LEVEL, 0, false, BLOCK);
  const status = flac.init_encoder_stream(
    id,
    (bytes) => void written.push(bytes),
    (metadata) => void (info = metadata),
  );
  if (status !== 0) throw new SoundError(`a .flac file cannot have a rate of ${rate} Hz`);

  return {
    encode(samples) {
      const integers = new Int32Array(samples.length);
      if (bits === 16) quantizer.convert(samples, integers);
      else for (let index = 0; index < samples.length; index++) integers[index] = toInt24(samples[index]);
      frames += samples.length / channels;
      if (!flac.FLAC__stream_encoder_process_interleaved(id, integers, samples.length / channels)) {
        throw new SoundError('the FLAC encoder failed');
      }
      return concat(written.splice(0));
    },
    finish() {
      flac.FLAC__stream_encoder_finish(id);
      flac.FLAC__stream_encoder_delete(id);
      return { bytes: concat(written), header: streamInfo(settings, bits, frames, info) };
    },
    abandon: () => flac.FLAC__stream_encoder_delete(id),
  };
}
