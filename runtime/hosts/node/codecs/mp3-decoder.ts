import { MPEGDecoder } from 'mpg123-decoder';
import { tagAt, viewOf } from '../../../sound/formats/bytes.ts';
import { type Decompressor, pieceOf } from './codec.ts';
import { HAS_BYTE_COUNT, HAS_FRAME_COUNT, isMono, isMpeg1, tagOffset } from './mp3-frame.ts';

/** What the first frame tells of the stream's bytes, and of the least number of samples a channel. */
function promisesOf(frame: Uint8Array): { bytes: number; frames: number } {
  const at = tagOffset(frame);
  const counts = HAS_FRAME_COUNT | HAS_BYTE_COUNT;
  const tagged = frame.length >= at + 16 && ['Xing', 'Info'].includes(tagAt(frame, at));
  if (!tagged || (frame[at + 7] & counts) !== counts) return { bytes: 0, frames: 0 };
  const view = viewOf(frame);
  // LAME's tag follows an optional table and quality, and tells how much is skipped at each end.
  const skips = at + 16 + (frame[at + 7] & 4 ? 100 : 0) + (frame[at + 7] & 8 ? 4 : 0) + 20;
  const both = frame.length >= skips + 4 ? view.getUint32(skips) : 0;
  const skipped = Math.max(((both >> 12) & 0xfff) + (both & 0xfff), 2 * 1152) + 1152;
  return {
    bytes: view.getUint32(at + 12),
    frames: view.getUint32(at + 8) * (isMpeg1(frame) ? 1152 : 576) - skipped,
  };
}

export class Mp3Decompressor implements Decompressor {
  rate = 0;
  channels = 0;
  private readonly library = new MPEGDecoder();
  /** The library gives two channels whatever the file has. */
  private mono: boolean | undefined;
  private missing = 0;
  private leastFrames = 0;

  async decode(bytes: Uint8Array) {
    await this.library.ready;
    const sync = bytes.indexOf(0xff);
    if (this.mono === undefined && sync >= 0) {
      this.mono = isMono(bytes.subarray(sync));
      const promised = promisesOf(bytes.subarray(sync));
      this.missing = sync + promised.bytes;
      this.leastFrames = promised.frames;
    }
    this.missing -= bytes.length;
    const { channelData, errors, sampleRate } = this.library.decode(bytes);
    if (sampleRate > 0) {
      this.rate = sampleRate;
      this.channels = this.mono ? 1 : 2;
    }
    return [pieceOf({ channelData: channelData.slice(0, this.channels), errors }, this)];
  }

  flush = () => Promise.resolve([]);

  fault(frames: number) {
    return this.missing > 0 ? 'truncated' : frames < this.leastFrames ? 'damaged' : undefined;
  }

  free(): void {
    this.library.free();
  }
}
