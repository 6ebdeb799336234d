import { concat, tagAt, viewOf } from '../../../sound/formats/bytes.ts';

export interface Page {
  readonly bytes: Uint8Array;
  /** The packets that end on this page. */
  readonly packets: Uint8Array[];
  /** The position in frames at the end of the page. */
  readonly granule: number;
  readonly last: boolean;
}

const PAGE_HEADER = 27;
const CHECKSUM = 22;

const crcTable = (): Int32Array =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c1_1db7 : crc << 1;
    return crc;
  });

/** Cuts bytes into the pages of the first stream of an Ogg file, leaving out damaged ones. */
export class Pages {
  ended = false;
  damaged = false;
  private unread: Uint8Array = new Uint8Array(0);
  private unfinished: Uint8Array[] = [];
  private readonly crcs = crcTable();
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
      const intact = this.isIntact(page);
      this.unread = this.unread.subarray(intact ? end : 1);
      if (!intact) continue;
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

  private isIntact(page: Uint8Array): boolean {
    let crc = 0;
    for (let at = 0; at < page.length; at++) {
      const byte = at >= CHECKSUM && at < CHECKSUM + 4 ? 0 : page[at];
      crc = (crc << 8) ^ this.crcs[(crc >>> 24) ^ byte];
    }
    return crc === viewOf(page).getInt32(CHECKSUM, true);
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
