/** libvorbis makes the packets. They are framed anew here, to put in the tags and to cut a loop out of its wrap. */
import { createEncoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import { ascii, concat, viewOf } from '../../../sound/formats/bytes.ts';
import { OggReader, OggWriter } from '../../../sound/formats/ogg.ts';
import { type Encoder, type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';
import { withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { vorbisComment } from '../../../sound/formats/tags/vorbis-comment.ts';
import { encodeWith, packagedWasm } from './media-encoders.ts';

const [LOWEST_QUALITY, USUAL_QUALITY, HIGHEST_QUALITY] = [-1, 6, 10];
/** The limits of how much of a loop's end is encoded before its start, and the grid on which packets end. */
const [SHORTEST_LEAD_IN, LONGEST_LEAD_IN, GRID] = [4096, 12_288, 64];

type Library = WasmMediaEncoder<'audio/ogg'>;

interface Packet {
  readonly bytes: Uint8Array;
  /** How many frames a decoder has given once it has had this packet. The first gives none. */
  readonly end: number;
}

/** One stream's packets. Making another ends it, since the library has one state. */
class PacketStream {
  /** The identification, the comments and the codebooks. */
  readonly headers: Uint8Array[] = [];
  private readonly pages = new OggReader();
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

  private packetsOf(bytes: Uint8Array): Packet[] {
    const packets = [...this.pages.take(bytes)].flatMap((page) => page.packets);
    this.headers.push(...packets.splice(0, 3 - this.headers.length));
    return packets.map((bytes) => {
      // libvorbis has one mode for each of its two block sizes. A packet reaches from one block's middle to the next's.
      const exponents = this.headers[0][28];
      const block = 1 << (bytes[0] & 2 ? exponents >> 4 : exponents & 15);
      if (this.lastBlock > 0) this.position += (this.lastBlock + block) / 4;
      this.lastBlock = block;
      return { bytes, end: this.position };
    });
  }
}

/** The library takes only a quality, so this finds the one whose nominal bitrate is wanted, as oggenc's -b does. */
function qualityFor(library: Library, settings: EncoderSettings): number {
  const { bitrate, rate, channels } = settings;
  if (bitrate === undefined) return USUAL_QUALITY;
  const nominalAt = (quality: number) => {
    const stream = new PacketStream(library, settings, quality);
    stream.encode(new Float32Array(channels));
    stream.finish();
    return { quality, kilobits: Math.round(viewOf(stream.headers[0]).getInt32(20, true) / 100) / 10 };
  };
  let [low, high] = [nominalAt(LOWEST_QUALITY), nominalAt(HIGHEST_QUALITY)];
  const [least, most] = [Math.round(low.kilobits), Math.round(high.kilobits)];
  if (bitrate < least || bitrate > most) {
    const shape = `${channels === 1 ? 'mono' : 'stereo'} .ogg file at ${rate} Hz`;
    throw new SoundError(`a ${shape} has a bitrate of ${least} to ${most} kbit/s, not ${bitrate}`);
  }
  // The bitrate is nearly linear between whole qualities.
  while (high.quality - low.quality > 1) {
    const middle = nominalAt(Math.round((low.quality + high.quality) / 2));
    if (middle.kilobits > bitrate) high = middle;
    else low = middle;
  }
  return low.quality + Math.min(Math.max((bitrate - low.kilobits) / (high.kilobits - low.kilobits), 0), 1);
}

/**
 * As much of a loop's end as makes a packet end exactly at its start. The file can then begin with that packet, which
 * every decoder takes in without a sound. Few of them heed the format's own way of skipping frames at the start.
 */
function leadInFor(library: Library, settings: EncoderSettings, quality: number): Float32Array {
  const { channels, wrap } = settings;
  const untried = new Set<number>();
  for (let frames = SHORTEST_LEAD_IN; frames <= LONGEST_LEAD_IN; frames += GRID) untried.add(frames);
  for (let frames = SHORTEST_LEAD_IN; wrap?.before && untried.delete(frames);) {
    const leadIn = wrap.before.subarray(-frames * channels);
    const stream = new PacketStream(library, settings, quality);
    const ends = [...stream.encode(leadIn), ...stream.encode(wrap.after), ...stream.finish()].map(({ end }) => end);
    if (ends.includes(frames)) return leadIn;
    // In a steady sound, the packets will end where they did this time.
    frames = ends.find((end) => untried.has(end)) ?? [...untried][0];
  }
  return new Float32Array(0);
}

export async function vorbisEncoder(settings: EncoderSettings): Promise<Encoder> {
  const { channels, wrap } = settings;
  const library = await createEncoder('audio/ogg', packagedWasm('ogg'));
  const quality = qualityFor(library, settings);
  const leadIn = leadInFor(library, settings, quality);
  const start = leadIn.length / channels;
  const stream = new PacketStream(library, settings, quality);
  const ogg = new OggWriter();
  let length = 0;
  let position: number | undefined;

  function writeHeaders(): void {
    const tags = vorbisComment('libvorbis', withLoopFields(settings, settings.frames));
    ogg.add(stream.headers[0], 0);
    ogg.endPage();
    ogg.add(concat([ascii('\x03vorbis'), tags, Uint8Array.of(1)]), 0);
    ogg.add(stream.headers[2], 0);
    ogg.endPage();
  }

  /** Leaves out the packets before the sound's start, and those after the one that reaches `end`. */
  function write(packets: readonly Packet[], end = Infinity): void {
    for (const packet of packets) {
      if (packet.end < start || (position !== undefined && position > 0 && position >= end)) continue;
      if (position === undefined) writeHeaders();
      position = packet.end - start;
      ogg.add(packet.bytes, Math.min(position, end));
    }
  }

  write(stream.encode(leadIn));
  return {
    encode(samples) {
      length += samples.length / channels;
      write(stream.encode(samples));
      return ogg.take();
    },
    finish() {
      write([...(wrap ? stream.encode(wrap.after) : []), ...stream.finish()], length);
      ogg.endPage(true);
      return { bytes: ogg.take() };
    },
  };
}
