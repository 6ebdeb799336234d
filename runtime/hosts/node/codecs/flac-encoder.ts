import type * as Libflac from 'libflacjs/dist/index.d.ts';
import { ascii, big, concat } from '../../../sound/formats/bytes.ts';
import { Int16Quantizer, toInt24 } from '../../../sound/formats/quantize.ts';
import { type Encoder, type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';
import { type Field, SPEAKERS_FIELD, withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { pictureBlock, vorbisComment } from '../../../sound/formats/tags/vorbis-comment.ts';

const COMPRESSION_LEVEL = 5;
const BLOCK = 4096;
const [STREAM_INFO, PADDING, COMMENT, PICTURE, LAST] = [0, 1, 4, 6, 0x80];

async function loadLibflac(): Promise<typeof Libflac> {
  const flac = (await import('libflacjs/dist/libflac.min.wasm.js')).default as typeof Libflac;
  if (!flac.isReady()) await new Promise((resolve) => flac.on('ready', resolve));
  return flac;
}

function streamInfo({ rate, channels }: EncoderSettings, bits: number, frames: number, info?: Libflac.StreamMetadata) {
  const md5 = info?.md5sum.match(/../g)?.map((pair) => parseInt(pair, 16)) ?? new Array<number>(16).fill(0);
  return concat([
    ...[big(2, BLOCK), big(2, BLOCK), big(3, info?.min_framesize ?? 0), big(3, info?.max_framesize ?? 0)],
    big(4, rate * 2 ** 12 + (channels - 1) * 2 ** 9 + (bits - 1) * 2 ** 4 + Math.floor(frames / 2 ** 32)),
    big(4, frames % 2 ** 32),
    Uint8Array.from(md5),
  ]);
}

function commentOf(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const { speakers } = settings;
  const mask: Field[] = speakers === undefined ? [] : [[SPEAKERS_FIELD, `0x${speakers.toString(16)}`]];
  return vorbisComment('libFLAC', { fields: [...withLoopFields(settings, frames).fields, ...mask], pictures: [] });
}

/**
 * All that comes before the sound. The library writes no tags, and cannot go back to fill in the length and checksum.
 * Padding makes up for the digits of a loop's length, so that the final header fits in the place of the first.
 */
function headerOf(settings: EncoderSettings, info: Uint8Array, frames: number | undefined): Uint8Array {
  const comment = commentOf(settings, frames);
  const blocks: [type: number, content: Uint8Array][] = [
    [STREAM_INFO, info],
    [COMMENT, comment],
    ...(settings.tags?.pictures ?? []).map((picture): [number, Uint8Array] => [PICTURE, pictureBlock(picture)]),
    [LAST | PADDING, new Uint8Array(commentOf(settings, Number.MAX_SAFE_INTEGER).length - comment.length)],
  ];
  if (blocks.some(([, { length }]) => length >= 2 ** 24))
    throw new SoundError('a .flac file holds no cover over 16 MB');
  return concat([
    ascii('fLaC'),
    ...blocks.flatMap(([type, content]) => [big(1, type), big(3, content.length), content]),
  ]);
}

export async function flacEncoder(settings: EncoderSettings): Promise<Encoder> {
  const flac = await loadLibflac();
  const { rate, channels } = settings;
  const bits = settings.format === 's16' ? 16 : 24;
  const quantizer = new Int16Quantizer(settings.dither);
  const written = [headerOf(settings, streamInfo(settings, bits, 0), settings.frames)];
  let info: Libflac.StreamMetadata | undefined;
  let frames = 0;

  const id = flac.create_libflac_encoder(rate, channels, bits, COMPRESSION_LEVEL, 0, false, BLOCK);
  const status = flac.init_encoder_stream(
    id,
    (bytes, _, samples) => void (samples > 0 && written.push(bytes)),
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
      return { bytes: concat(written), header: headerOf(settings, streamInfo(settings, bits, frames, info), frames) };
    },
    abandon: () => flac.FLAC__stream_encoder_delete(id),
  };
}
