/** The codecs that an Ogg stream may hold. */
import { concat, tagAt, viewOf } from '../../../sound/formats/bytes.ts';
import type { Page } from '../../../sound/formats/ogg.ts';
import { OPUS_RATE } from '../../../sound/formats/formats.ts';
import { type Piece, pieceOf, type Planes, type Shape } from './codec.ts';

export interface OggStream extends Shape {
  /** Frames at the start that the granule position counts, but the library leaves out. */
  readonly preSkip: number;
  /** Takes each page after the first. */
  decode(page: Page): Promise<Piece[]>;
  flush(): Promise<Piece[]>;
  free(): void;
}

/** For each of WAV's speakers, its place in the order of Vorbis and Opus, for 3 to 8 channels. */
const SPEAKER_ORDERS = ['021', '0123', '02134', '021534', '0216534', '02175634'];

function inWavOrder({ channelData: planes, errors }: Planes, shape: Shape): Piece[] {
  const order = SPEAKER_ORDERS[planes.length - 3] as string | undefined;
  return [pieceOf({ channelData: order ? [...order].map((place) => planes[Number(place)]) : planes, errors }, shape)];
}

async function openVorbis({ bytes, packets: [head] }: Page): Promise<OggStream> {
  const library = new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
  const shape = { rate: viewOf(head).getUint32(12, true), channels: head[11] };
  await library.ready;
  await library.decode(bytes);
  return {
    ...shape,
    preSkip: 0,
    decode: async (page) => inWavOrder(await library.decode(page.bytes), shape),
    // The library holds back each page but the last until it has seen the next.
    flush: async () => inWavOrder(await library.flush(), shape),
    free: () => library.free(),
  };
}

async function openOpus({ packets: [head] }: Page): Promise<OggStream> {
  const [channels, family] = [head[9], head[18]];
  const shape = { rate: OPUS_RATE, channels };
  const preSkip = viewOf(head).getUint16(10, true);
  const gain = 10 ** (viewOf(head).getInt16(16, true) / 256 / 20);
  const mapping = family > 0 && {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: [...head.subarray(21, 21 + channels)],
  };
  const library = new (await import('opus-decoder')).OpusDecoder({ channels, preSkip, ...mapping });
  await library.ready;
  return {
    ...shape,
    preSkip,
    decode({ packets }) {
      const { channelData, errors } = library.decodeFrames(
        packets.filter((packet) => tagAt(packet, 0, 8) !== 'OpusTags'),
      );
      const planes = { channelData: channelData.map((plane) => plane.map((sample) => sample * gain)), errors };
      // Only family 1 has speakers: the others are ambisonic, or unnamed.
      return Promise.resolve(family === 1 ? inWavOrder(planes, shape) : [pieceOf(planes, shape)]);
    },
    flush: () => Promise.resolve([]),
    free: () => library.free(),
  };
}

/** After the first 9 bytes, the packets joined together are a plain FLAC file. */
async function openFlac({ packets: [head] }: Page): Promise<OggStream> {
  const flac = new (await import('./flac-decoder.ts')).FlacDecompressor();
  await flac.decode(head.subarray(9));
  return {
    rate: flac.rate,
    channels: flac.channels,
    preSkip: 0,
    decode: ({ packets }) => flac.decode(concat(packets)),
    flush: () => flac.flush(),
    free: () => flac.free(),
  };
}

const CODECS = Object.entries({ '\x01vorbis': openVorbis, OpusHead: openOpus, '\x7fFLAC': openFlac });

/** From a stream's first page. Undefined for any other codec, such as one for video. */
export function openStream(page: Page): Promise<OggStream> | undefined {
  const start = page.packets.length > 0 ? tagAt(page.packets[0], 0, 8) : '';
  return CODECS.find(([signature]) => start.startsWith(signature))?.[1](page);
}
