import { FLACDecoder, type FLACDecodedAudio } from '@wasm-audio-decoders/flac';
import { concat, tagAt, viewOf } from '../../../sound/formats/bytes.ts';
import { ID3_V1_BYTES } from '../../../sound/formats/tags/id3-reader.ts';
import { type Decompressor, pieceOf } from './codec.ts';

/** The library divides by 2ⁿ − 1. Dividing by 2ⁿ gives the samples that the same sound has as WAV. */
function rescale(decoded: FLACDecodedAudio): FLACDecodedAudio {
  const full = 2 ** (decoded.bitDepth - 1);
  for (const plane of decoded.channelData) {
    for (let index = 0; index < plane.length; index++) plane[index] = Math.round(plane[index] * (full - 1)) / full;
  }
  return decoded;
}

export class FlacDecompressor implements Decompressor {
  rate = 0;
  channels = 0;
  private readonly library = new FLACDecoder();
  private promised = 0;
  private unread: Uint8Array = new Uint8Array(0);
  /** The latest bytes, which may turn out to be a tag that would cost the library the last frames. */
  private held: Uint8Array = new Uint8Array(0);
  private toSkip = 'fLaC'.length;
  private inMetadata = true;

  async decode(bytes: Uint8Array) {
    await this.library.ready;
    const audio = concat([this.held, this.skipMetadata(bytes)]);
    const ready = audio.length < 2 * ID3_V1_BYTES ? 0 : audio.length - ID3_V1_BYTES;
    this.held = audio.subarray(ready);
    return ready === 0 ? [] : [pieceOf(rescale(await this.library.decode(audio.subarray(0, ready))), this)];
  }

  async flush() {
    const tagged = tagAt(this.held.subarray(-ID3_V1_BYTES), 0, 3) === 'TAG';
    const last = tagged ? this.held.subarray(0, -ID3_V1_BYTES) : this.held;
    if (this.held.length < 4) return [];
    return [rescale(await this.library.decode(last)), rescale(await this.library.flush())].map((planes) =>
      pieceOf(planes, this),
    );
  }

  fault(frames: number) {
    return frames < this.promised ? 'truncated' : undefined;
  }

  free(): void {
    this.library.free();
  }

  /** Cover art can look like audio to the library, which therefore gets the frames alone. */
  private skipMetadata(bytes: Uint8Array): Uint8Array {
    const STREAM_INFO = 0;
    for (let rest = concat([this.unread, bytes]); ;) {
      const skipped = Math.min(this.toSkip, rest.length);
      this.toSkip -= skipped;
      this.unread = rest = rest.subarray(skipped);
      if (this.inMetadata && rest.length < (this.channels === 0 ? 22 : 4)) return new Uint8Array(0);
      if (!this.inMetadata) {
        this.unread = new Uint8Array(0);
        return rest;
      }
      const view = viewOf(rest);
      if ((rest[0] & 0x7f) === STREAM_INFO && this.channels === 0) {
        const packed = view.getUint32(14);
        this.rate = packed >>> 12;
        this.channels = ((packed >> 9) & 7) + 1;
        this.promised = (packed & 15) * 2 ** 32 + view.getUint32(18);
      }
      this.inMetadata = rest[0] < 0x80;
      this.toSkip = 4 + (view.getUint32(0) & 0xff_ffff);
    }
  }
}
