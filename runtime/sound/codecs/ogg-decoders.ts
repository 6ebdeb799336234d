import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { OpusDecoder } from 'opus-decoder';
import { concat, tagAt, viewOf } from '../bytes.ts';
import type { Decompressor, Planes } from './codec.ts';

interface Page {
  readonly bytes: Uint8Array;
  /** The packets that end on this page. */
  readonly packets: Uint8Array[];
  /** The position in frames at the end of the page. */
  readonly granule: number;
  readonly last: boolean;
}

const PAGE_HEADER = 27;
/** For each of WAV's speakers, its place in Ogg's order, for 3 to 8 channels. */
const SPEAKER_ORDERS = ['021', '0123', '02134', '021534', '0216534', '02175634'];

/** Cuts bytes into the pages of the first stream of an Ogg file. */
class Pages {
  ended = false;
  damaged = false;
  private unread: Uint8Array = new Uint8Array(0);
  private unfinished: Uint8Array[] = [];
  private sequence = 0;
  private serial: number | undefined;

  *take(bytes: Uint8Array): Generator<Page> {
    this.unread = concat([this.unread, bytes]);
    while (this.unread.length >= PAGE_HEADER) {
      if (tagAt(this.unread, 0) !== 'OggS') {
        this.unread = this.unread.subarray(1);
        continue;
      }
      const sizes = this.unread.subarray(PAGE_HEADER, PAGE_HEADER + this.unread[26]);
      const end = sizes.reduce((sum, size) => sum + size, PAGE_HEADER + this.unread[26]);
      if (end > this.unread.length) return;
      const page = this.unread.subarray(0, end);
      this.unread = this.unread.subarray(end);
      const view = viewOf(page);
      this.serial ??= view.getUint32(14);
      const foreign = this.ended || view.getUint32(14) !== this.serial;
      this.damaged ||= foreign || view.getUint32(18, true) !== this.sequence++;
      if (foreign) continue;
      this.ended = (page[5] & 4) !== 0;
      const granule = Number(view.getBigInt64(6, true));
      yield { bytes: page, packets: this.packets(page, sizes), granule, last: this.ended };
    }
  }

  private packets(page: Uint8Array, sizes: Uint8Array): Uint8Array[] {
    const packets = [];
    let at = PAGE_HEADER + sizes.length;
    for (const size of sizes) {
      this.unfinished.push(page.subarray(at, (at += size)));
      if (size < 255) packets.push(concat(this.unfinished.splice(0)));
    }
    return packets;
  }
}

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
