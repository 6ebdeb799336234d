import { OggReader, type Page } from '../../../sound/formats/ogg.ts';
import type { Decoded } from '../../../sound/formats/types.ts';
import type { Decompressor, Piece } from './codec.ts';
import { type OggStream, openStream } from './ogg-streams.ts';

/** The stream that is being decoded. */
interface Link {
  readonly stream: OggStream;
  readonly serial: number;
  /** Of its latest page. */
  sequence: number;
  frames: number;
}

/** An Ogg file is a chain of links, each of which has one or more streams. This reads the first sound of every link. */
export class OggDecompressor implements Decompressor {
  rate = 0;
  channels = 0;
  private readonly pages = new OggReader();
  private link: Link | undefined;
  /** A link begins with the first pages of all its streams. */
  private isAtLinkStart = false;
  /** Whether no stream of the latest link could be read. */
  private isLinkUnknown = false;
  private problem: Decoded['fault'];

  async decode(bytes: Uint8Array) {
    const pieces: Piece[] = [];
    for (const page of this.pages.take(bytes)) {
      if (page.first && !this.isAtLinkStart) pieces.push(...(await this.flush()));
      this.isAtLinkStart = page.first;
      if (page.first && !this.link) await this.startLink(page);
      else if (page.serial === this.link?.serial) pieces.push(...(await this.decodePage(this.link, page)));
    }
    return pieces;
  }

  /** Ends the latest link, if its last page has not done so. */
  async flush() {
    if (this.isLinkUnknown) this.problem ??= 'unknown';
    if (!this.link) return [];
    this.problem = 'truncated';
    const pieces = await this.link.stream.flush();
    this.free();
    return pieces;
  }

  fault() {
    return this.problem;
  }

  free(): void {
    this.link?.stream.free();
    this.link = undefined;
  }

  private async startLink(page: Page): Promise<void> {
    const stream = await openStream(page);
    this.isLinkUnknown = !stream;
    if (!stream) return;
    this.link = { stream, serial: page.serial, sequence: page.sequence, frames: 0 };
    ({ rate: this.rate, channels: this.channels } = stream);
  }

  private async decodePage(link: Link, page: Page): Promise<Piece[]> {
    const { stream } = link;
    if (page.sequence !== link.sequence + 1) this.problem ??= 'damaged';
    link.sequence = page.sequence;
    const pieces = await stream.decode(page);
    if (page.last) {
      pieces.push(...(await stream.flush()));
      this.free();
    }
    // The last page's position cuts off the padding of the last packet.
    const end = page.last && page.granule >= 0 ? page.granule - stream.preSkip : Infinity;
    return pieces.map((piece) => {
      const samples = piece.samples.subarray(0, Math.max(end - link.frames, 0) * stream.channels);
      link.frames += samples.length / stream.channels;
      return { ...piece, samples };
    });
  }
}
