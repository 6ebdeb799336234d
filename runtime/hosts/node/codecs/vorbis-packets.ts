/** The packets that libvorbis makes, taken out of the library's own pages. */
import type { WasmMediaEncoder } from 'wasm-media-encoders';
import { OggReader, type OggWriter } from '../../../sound/formats/ogg.ts';
import type { EncoderSettings } from '../../../sound/formats/types.ts';
import { snapshotOf } from './loop-join.ts';
import { encodeWith } from './media-encoders.ts';

export type Library = WasmMediaEncoder<'audio/ogg'>;

export interface Packet {
  readonly bytes: Uint8Array;
  /** The size of its window, in frames. */
  readonly block: number;
  /** How many frames a decoder has given once it has had this packet. The first gives none. */
  readonly end: number;
}

/** One stream's packets. Making another ends it, since the library has one state. */
export class PacketStream {
  /** The identification, the comments and the codebooks. */
  readonly headers: Uint8Array[] = [];
  private pages = new OggReader();
  private position = 0;
  private lastBlock = 0;

  constructor(
    private readonly library: Library,
    private readonly settings: EncoderSettings,
    quality: number,
  ) {
    library.configure({ sampleRate: settings.rate, channels: settings.channels as 1 | 2, vbrQuality: quality });
  }

  encode(samples: Float32Array): Packet[] {
    return this.packetsOf(encodeWith(this.library, samples, this.settings.channels));
  }

  finish(): Packet[] {
    return this.packetsOf(this.library.finalize());
  }

  /** Returns a function that puts the stream back to where it is now. */
  mark(): () => void {
    const restore = snapshotOf((Reflect.get(this.library, 'module') as { memory: WebAssembly.Memory }).memory);
    const { position, lastBlock } = this;
    const [pages, headerCount] = [this.pages.copy(), this.headers.length];
    return () => {
      restore();
      Object.assign(this, { position, lastBlock, pages: pages.copy() });
      this.headers.length = headerCount;
    };
  }

  /** Starts an Ogg file with this stream's headers. */
  writeHeaders(ogg: OggWriter, comments = this.headers[1]): void {
    ogg.add(this.headers[0], 0);
    ogg.endPage();
    ogg.add(comments, 0);
    ogg.add(this.headers[2], 0);
    ogg.endPage();
  }

  private packetsOf(bytes: Uint8Array): Packet[] {
    const packets = [...this.pages.take(bytes)].flatMap((page) => page.packets);
    this.headers.push(...packets.splice(0, 3 - this.headers.length));
    return packets.map((bytes) => {
      // libvorbis has one mode for each of its two block sizes. A packet reaches from one block's middle to the next's.
      const exponents = this.headers[0][28];
      const block = 1 << (bytes[0] & 2 ? exponents >> 4 : exponents & 15);
      if (this.lastBlock > 0) this.position += (this.lastBlock + block) / 4;
      this.lastBlock = block;
      return { bytes, block, end: this.position };
    });
  }
}
