/** libvorbis makes the packets. They are framed anew here, to put in the tags and to cut a loop out of its wrap. */
import { createEncoder } from 'wasm-media-encoders';
import { ascii, concat, viewOf } from '../../../sound/formats/bytes.ts';
import { OggWriter } from '../../../sound/formats/ogg.ts';
import { joinSamples } from '../../../sound/formats/samples.ts';
import { type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';
import { withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { vorbisComment } from '../../../sound/formats/tags/vorbis-comment.ts';
import type { AsyncEncoder } from './codec.ts';
import { BEND_FRAMES, REACH } from './loop-join.ts';
import { packagedWasm } from './media-encoders.ts';
import { finishLoop, leadInFor } from './vorbis-loop.ts';
import { type Library, type Packet, PacketStream } from './vorbis-packets.ts';

const [LOWEST_QUALITY, USUAL_QUALITY, HIGHEST_QUALITY] = [-1, 6, 10];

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

export async function vorbisEncoder(settings: EncoderSettings): Promise<AsyncEncoder> {
  const { channels, wrap } = settings;
  const library = await createEncoder('audio/ogg', packagedWasm('ogg'));
  const quality = qualityFor(library, settings);
  const leadIn = leadInFor(library, settings, quality);
  const start = leadIn.length / channels;
  const stream = new PacketStream(library, settings, quality);
  const ogg = new OggWriter();
  const comments = concat([
    ascii('\x03vorbis'),
    vorbisComment('libvorbis', withLoopFields(settings, settings.frames)),
    Uint8Array.of(1),
  ]);
  let length = 0;
  let position = 0;
  const loopStart = start + (settings.loopStart ?? 0);
  /** The packets near the loop's start, and the latest ones. */
  let kept: Packet[] = [];
  let count = 0;
  /** A loop's latest frames are held back, in case they are its last. */
  let tail: Float32Array = new Float32Array(0);

  /** Leaves out the packets before the sound's start, and those after the one that reaches `end`. */
  function write(packets: readonly Packet[], end = Infinity): void {
    for (const packet of packets) {
      if (packet.end < start || (count > 1 && position >= end)) continue;
      if (count === 0) stream.writeHeaders(ogg, comments);
      // FFmpeg finds where the sound starts from the first page, but only if that is not the last too.
      if (count++ === 2) ogg.endPage();
      position = packet.end - start;
      ogg.add(packet.bytes, Math.min(position, end));
    }
    const isNear = (packet: Packet, place: number) => Math.abs(packet.end - place) <= REACH;
    kept = [...kept, ...packets].filter((packet) => isNear(packet, loopStart) || isNear(packet, start + position));
  }

  write(stream.encode(leadIn));
  return {
    encode(samples) {
      length += samples.length / channels;
      const all = wrap ? joinSamples([tail, samples]) : samples;
      if (wrap) tail = all.subarray(-BEND_FRAMES * channels);
      write(stream.encode(all.subarray(0, all.length - tail.length)));
      return ogg.take();
    },
    async finish() {
      const end = start + length;
      const loop = wrap && end > loopStart && { earlier: kept, start: loopStart, end, tail, after: wrap.after };
      write(loop ? await finishLoop(stream, loop, channels) : [...stream.encode(tail), ...stream.finish()], length);
      ogg.endPage(true);
      return { bytes: ogg.take() };
    },
  };
}
