import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { OpusDecoder } from 'opus-decoder';
import { tagAt, viewOf } from '../../../sound/formats/bytes.ts';
import type { Decompressor, Planes } from './codec.ts';
import { type Page, Pages } from './ogg-pages.ts';

/** For each of WAV's speakers, its place in Ogg's order, for 3 to 8 channels. */
const SPEAKER_ORDERS = ['021', '0123', '02134', '021534', '0216534', '02175634'];

abstract class OggDecompressor implements Decompressor {
  rate = 0;
  channels = 0;
  /** Frames at the start that the granule position counts, but the library leaves out. */
  protected preSkip = 0;
  private frames = 0;
  private readonly pages = new Pages();

  protected abstract decodePage(page: Page): Promise<Planes | undefined>;
  abstract free(): void;

  async decode(bytes: Uint8Array) {
    const results: Planes[] = [];
    for (const page of this.pages.take(bytes)) {
      const decoded = await this.decodePage(page);
      const wanted = page.last ? Math.max(page.granule - this.preSkip - this.frames, 0) : Infinity;
      if (decoded) results.push(...this.shaped(decoded, wanted));
    }
    return results;
  }

  flush(): Promise<Planes[]> {
    return Promise.resolve([]);
  }

  /** At most `wanted` frames, with the speakers in WAV's order. */
  protected shaped({ channelData: planes, errors }: Planes, wanted: number): Planes[] {
    if (!planes[0]?.length) return [];
    const order = SPEAKER_ORDERS[this.channels - 3] as string | undefined;
    const channelData = planes.map((_, index) => planes[order ? Number(order[index]) : index].subarray(0, wanted));
    this.frames += channelData[0].length;
    return [{ channelData, errors }];
  }

  fault() {
    return !this.pages.ended ? 'truncated' : this.pages.damaged ? 'damaged' : undefined;
  }
}

export class VorbisDecompressor extends OggDecompressor {
  private readonly library = new OggVorbisDecoder();

  protected async decodePage({ bytes, packets }: Page) {
    await this.library.ready;
    if (this.channels === 0) {
      this.rate = viewOf(packets[0]).getUint32(12, true);
      this.channels = packets[0][11];
    }
    return this.library.decode(bytes);
  }

  /** The library holds back each page but the last until it has seen the next. */
  override async flush() {
    return this.shaped(await this.library.flush(), Infinity);
  }

  free(): void {
    this.library.free();
  }
}

export class OpusDecompressor extends OggDecompressor {
  private library: OpusDecoder | undefined;
  private gain = 1;

  protected async decodePage({ packets }: Page) {
    if (!this.library) return this.start(packets[0]);
    const decoded = this.library.decodeFrames(packets.filter((packet) => tagAt(packet, 0, 8) !== 'OpusTags'));
    return { ...decoded, channelData: decoded.channelData.map((plane) => plane.map((sample) => sample * this.gain)) };
  }

  free(): void {
    this.library?.free();
  }

  private async start(head: Uint8Array): Promise<undefined> {
    const channels = head[9];
    this.preSkip = viewOf(head).getUint16(10, true);
    this.gain = 10 ** (viewOf(head).getInt16(16, true) / 256 / 20);
    const mapping = head[18] > 0 && {
      streamCount: head[19],
      coupledStreamCount: head[20],
      channelMappingTable: [...head.subarray(21, 21 + channels)],
    };
    this.library = new OpusDecoder({ channels, preSkip: this.preSkip, ...mapping });
    await this.library.ready;
    this.rate = 48_000;
    this.channels = channels;
  }
}
