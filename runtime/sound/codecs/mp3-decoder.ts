import { MPEGDecoder } from 'mpg123-decoder';
import { tagAt, viewOf } from '../bytes.ts';
import type { Decompressor } from './codec.ts';
import { HAS_BYTE_COUNT, HAS_FRAME_COUNT, isMono, tagOffset } from './mp3-frame.ts';

/** The size of the stream, if its first frame tells. */
function promisedBytes(frame: Uint8Array): number {
  const at = tagOffset(frame);
  if (frame.length < at + 16 || !['Xing', 'Info'].includes(tagAt(frame, at))) return 0;
  const flags = frame[at + 7];
  return flags & HAS_BYTE_COUNT ? viewOf(frame).getUint32(at + (flags & HAS_FRAME_COUNT ? 12 : 8)) : 0;
}

export class Mp3Decompressor implements Decompressor {
  rate = 0;
  channels = 0;
  private readonly library = new MPEGDecoder();
  /** The library gives two channels whatever the file has. */
  private mono: boolean | undefined;
  private missing = 0;

  async decode(bytes: Uint8Array) {
    await this.library.ready;
    const sync = bytes.indexOf(0xff);
    if (this.mono === undefined && sync >= 0) {
      this.mono = isMono(bytes.subarray(sync));
      this.missing = sync + promisedBytes(bytes.subarray(sync));
    }
    this.missing -= bytes.length;
    const { channelData, errors, sampleRate } = this.library.decode(bytes);
    if (sampleRate > 0) {
      this.rate = sampleRate;
      this.channels = this.mono ? 1 : 2;
    }
    return [{ channelData: channelData.slice(0, this.channels), errors }];
  }

  flush = () => Promise.resolve([]);

  fault() {
    return this.missing > 0 ? 'truncated' : undefined;
  }

  free(): void {
    this.library.free();
  }
}
