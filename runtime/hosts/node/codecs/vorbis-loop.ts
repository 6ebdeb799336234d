/** The two ends of a Vorbis loop. */
import { OggWriter } from '../../../sound/formats/ogg.ts';
import { joinSamples } from '../../../sound/formats/samples.ts';
import type { EncoderSettings } from '../../../sound/formats/types.ts';
import { bestEnding, hidesClicks, SLOPE_FRAMES, type Trials } from './loop-join.ts';
import { OggDecompressor } from './ogg-decoder.ts';
import { type Library, type Packet, PacketStream } from './vorbis-packets.ts';

/** The limits of how much of a loop's end is encoded before its start, and the grid on which packets end. */
const [SHORTEST_LEAD_IN, LONGEST_LEAD_IN, GRID] = [4096, 12_288, 64];

/**
 * As much of a loop's end as makes a packet end exactly at its start. The file can then begin with that packet, which
 * every decoder takes in without a sound. Few of them heed the format's own way of skipping frames at the start.
 */
export function leadInFor(library: Library, settings: EncoderSettings, quality: number): Float32Array {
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

/** The packets that a decoder needs for the few frames from `position` on. */
function packetsAt(packets: readonly Packet[], position: number): Packet[] {
  const first = packets.findLastIndex(({ end }) => end <= position);
  return packets.slice(first, packets.findIndex(({ end }) => end > position + SLOPE_FRAMES) + 1);
}

/** For each place, the frames from its position on. Packets stand alone, so one stream can hold them all. */
async function decodeAt(
  stream: PacketStream,
  places: readonly { packets: Packet[]; position: number }[],
  channels: number,
) {
  const ogg = new OggWriter();
  stream.writeHeaders(ogg);
  let [end, lastBlock] = [0, 0];
  const offsets = places.map(({ packets, position }) => {
    const ends = packets.map(({ bytes, block }) => {
      if (lastBlock > 0) end += (lastBlock + block) / 4;
      lastBlock = block;
      ogg.add(bytes, end);
      return end;
    });
    return ends[0] + position - packets[0].end;
  });
  // The library would cut a last page to its own count of the frames, so none is marked as the last.
  ogg.endPage();
  const decoder = new OggDecompressor();
  const pieces = [...(await decoder.decode(ogg.take())), ...(await decoder.flush())];
  const decoded = joinSamples(pieces.map(({ samples }) => samples));
  return offsets.map((offset) => decoded.subarray(offset * channels, (offset + SLOPE_FRAMES + 1) * channels));
}

export interface LoopEnd {
  /** The packets that the stream has given. Only those near `start` and `end` matter. */
  readonly earlier: readonly Packet[];
  /** The loop's positions in the stream. */
  readonly start: number;
  readonly end: number;
  /** Its last frames, which the stream has not had yet, and what follows them. */
  readonly tail: Float32Array;
  readonly after: Float32Array;
}

/** Ends the stream of a loop, and returns its last packets. */
export async function finishLoop(stream: PacketStream, loop: LoopEnd, channels: number): Promise<Packet[]> {
  const { earlier, start, end, tail, after } = loop;
  if (hidesClicks(after, channels)) return [...stream.encode(joinSamples([tail, after])), ...stream.finish()];
  const rewind = stream.mark();
  const trials: Trials<Packet[]> = {
    encode(samples) {
      rewind();
      return [...stream.encode(samples), ...stream.finish()];
    },
    async decode(endings) {
      const places = endings.flatMap((ending) =>
        [start, end].map((position) => ({ position, packets: packetsAt([...earlier, ...ending], position) })),
      );
      const decoded = await decodeAt(stream, places, channels);
      return endings.map((_, index) => [decoded[2 * index], decoded[2 * index + 1]]);
    },
  };
  return bestEnding(trials, tail, after, channels);
}
