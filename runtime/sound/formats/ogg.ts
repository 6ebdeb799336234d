/** Ogg's framing of packets into pages (RFC 3533). */
import { ascii, concat, little, tagAt, viewOf } from './bytes.ts';

export interface Page {
  readonly bytes: Uint8Array;
  /** Which of the file's streams it belongs to. */
  readonly serial: number;
  readonly sequence: number;
  /** The packets that end on this page. */
  readonly packets: Uint8Array[];
  /** The position in frames at the end of the page. */
  readonly granule: number;
  readonly first: boolean;
  readonly last: boolean;
}

const PAGE_HEADER = 27;
const CHECKSUM = 22;
const [CONTINUED, FIRST, LAST] = [1, 2, 4];
/** The largest size of a segment, and the most segments on a page. */
const FULL = 255;
const USUAL_PAGE_BYTES = 4096;

let crcTable: Int32Array | undefined;

function checksumOf(page: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c1_1db7 : crc << 1;
    return crc;
  }));
  let crc = 0;
  for (let at = 0; at < page.length; at++) {
    const byte = at >= CHECKSUM && at < CHECKSUM + 4 ? 0 : page[at];
    crc = (crc << 8) ^ table[(crc >>> 24) ^ byte];
  }
  return crc;
}

/** Cuts bytes into pages, leaving out damaged ones. */
export class OggReader {
  private unread: Uint8Array = new Uint8Array(0);
  /** By stream, the segments of a packet that goes on in the next page. */
  private readonly unfinished = new Map<number, Uint8Array[]>();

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
      const isIntact = checksumOf(page) === viewOf(page).getInt32(CHECKSUM, true);
      this.unread = this.unread.subarray(isIntact ? end : 1);
      if (isIntact) yield this.parse(page, sizes);
    }
  }

  /** A reader that goes on from where this one is. */
  copy(): OggReader {
    const copy = new OggReader();
    copy.unread = this.unread;
    for (const [serial, segments] of this.unfinished) copy.unfinished.set(serial, [...segments]);
    return copy;
  }

  private parse(bytes: Uint8Array, sizes: Uint8Array): Page {
    const view = viewOf(bytes);
    const serial = view.getUint32(14, true);
    const segments = (bytes[5] & CONTINUED && this.unfinished.get(serial)) || [];
    const packets = [];
    let at = PAGE_HEADER + sizes.length;
    for (const size of sizes) {
      segments.push(bytes.subarray(at, (at += size)));
      if (size < FULL) packets.push(concat(segments.splice(0)));
    }
    if (segments.length > 0) this.unfinished.set(serial, segments);
    else this.unfinished.delete(serial);
    return {
      bytes,
      serial,
      sequence: view.getUint32(18, true),
      packets,
      granule: Number(view.getBigInt64(6, true)),
      first: (bytes[5] & FIRST) !== 0,
      last: (bytes[5] & LAST) !== 0,
    };
  }
}

/** Frames the packets of one stream. Its serial number is fixed, so that the same sound gives the same bytes. */
export class OggWriter {
  private readonly pages: Uint8Array[] = [];
  private segments: Uint8Array[] = [];
  private size = 0;
  /** Undefined while no packet ends on the page. */
  private granule: number | undefined;
  private flags = FIRST;
  private sequence = 0;

  /** `granule` is the position in frames at the packet's end. */
  add(packet: Uint8Array, granule: number): void {
    if (this.size >= USUAL_PAGE_BYTES) this.endPage();
    for (let at = 0; at <= packet.length; at += FULL) {
      if (this.segments.length === FULL) this.endPage();
      const segment = packet.subarray(at, at + FULL);
      this.segments.push(segment);
      this.size += segment.length;
    }
    this.granule = granule;
  }

  endPage(isLast = false): void {
    const { segments, granule } = this;
    const page = concat([
      ascii('OggS\0'),
      little(1, this.flags | (isLast ? LAST : 0)),
      granule === undefined ? new Uint8Array(8).fill(0xff) : little(8, granule),
      ...[1, this.sequence++, 0].map((word) => little(4, word)),
      Uint8Array.of(segments.length, ...segments.map(({ length }) => length)),
      ...segments,
    ]);
    viewOf(page).setInt32(CHECKSUM, checksumOf(page), true);
    this.pages.push(page);
    this.flags = segments.at(-1)?.length === FULL ? CONTINUED : 0;
    this.segments = [];
    this.size = 0;
    this.granule = undefined;
  }

  /** The pages that have been ended since the last call. */
  take(): Uint8Array {
    return concat(this.pages.splice(0));
  }
}
