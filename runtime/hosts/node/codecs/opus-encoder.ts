/** Ogg Opus (RFC 7845). */
import { createRequire } from 'node:module';
import { ascii, concat, little } from '../../../sound/formats/bytes.ts';
import { OggWriter } from '../../../sound/formats/ogg.ts';
import { Int16Quantizer } from '../../../sound/formats/quantize.ts';
import { joinSamples } from '../../../sound/formats/samples.ts';
import { type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';
import { withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { vorbisComment } from '../../../sound/formats/tags/vorbis-comment.ts';
import type { AsyncEncoder } from './codec.ts';
import { BEND_FRAMES, bestEnding, hidesClicks, REACH, SLOPE_FRAMES, snapshotOf, type Trials } from './loop-join.ts';

/** 20 ms. */
const PACKET_FRAMES = 960;
const MOST_PACKET_BYTES = 4000;
/** Of a loop's end, encoded before its start and skipped by the decoder, which needs 80 ms to settle. */
const LEAD_IN = 4800;
const KILOBITS_PER_CHANNEL = 80;
const APPLICATION_AUDIO = 2049;
const [SET_BITRATE, SET_COMPLEXITY, GET_LOOKAHEAD] = [4002, 4010, 4027];

interface Libopus {
  readonly HEAPU8: Uint8Array;
  readonly HEAP32: Int32Array;
  _malloc(bytes: number): number;
  readonly OpusScriptHandler: new (
    rate: number,
    channels: number,
    application: number,
  ) => {
    _encode(input: number, inputBytes: number, output: number, frames: number): number;
    _decode(input: number, inputBytes: number, output: number): number;
    _encoder_ctl(request: number, value: number): number;
  };
}

/** The package's own class writes outside the memory that it allocates, so its WebAssembly module is used directly. */
function openLibopus({ rate, channels, bitrate = KILOBITS_PER_CHANNEL * channels }: EncoderSettings) {
  const load = createRequire(import.meta.url)('#vendor/opusscript_native_wasm.js') as () => Libopus;
  const module = load();
  const encoder = new module.OpusScriptHandler(rate, channels, APPLICATION_AUDIO);
  const count = PACKET_FRAMES * channels;
  // The module takes each 16-bit sample in the low half of a 32-bit word, and reads twice as far as it needs to.
  const input = module._malloc(8 * count);
  const output = module._malloc(MOST_PACKET_BYTES);
  const quantizer = new Int16Quantizer();
  encoder._encoder_ctl(SET_BITRATE, 1000 * bitrate);
  encoder._encoder_ctl(SET_COMPLEXITY, 10);
  encoder._encoder_ctl(GET_LOOKAHEAD, output);
  return {
    lookahead: module.HEAP32[output / 4],
    packetOf(samples: Float32Array): Uint8Array {
      const words = module.HEAP32.subarray(input / 4, input / 4 + count);
      quantizer.convert(samples, words);
      for (let at = 0; at < count; at++) words[at] &= 0xffff;
      const size = encoder._encode(input, 2 * count, output, PACKET_FRAMES);
      if (size < 0) throw new SoundError('the Opus encoder failed');
      return module.HEAPU8.slice(output, output + size);
    },
    /** The module gives each byte of a 16-bit sample in a half of a word. */
    decode(packet: Uint8Array): Float32Array {
      module.HEAPU8.set(packet, output);
      encoder._decode(output, packet.length, input);
      const words = module.HEAP32.subarray(input / 4, input / 4 + count);
      return Float32Array.from(words, (word) => (((word << 8) >> 24) * 256 + (word & 0xff)) / 0x8000);
    },
    snapshot: () => snapshotOf(module.HEAPU8),
  };
}

interface Packet {
  readonly bytes: Uint8Array;
  /** The position of its first frame in the stream. */
  readonly at: number;
  /** What a decoder makes of it, where a loop's join needs that. */
  readonly heard: Float32Array | undefined;
}

/** The few decoded frames from `position` on. */
function heardAt(packets: readonly Packet[], position: number, channels: number): Float32Array {
  const near = packets.filter(({ at }) => at + PACKET_FRAMES > position && at <= position + SLOPE_FRAMES);
  return joinSamples(near.map(({ heard }) => heard!)).subarray((position - near[0].at) * channels);
}

function writeHeaders(ogg: OggWriter, settings: EncoderSettings, preSkip: number): void {
  const shape = [little(1, settings.channels), little(2, preSkip), little(4, settings.rate)];
  const gainAndMapping = new Uint8Array(3);
  ogg.add(concat([ascii('OpusHead\x01'), ...shape, gainAndMapping]), 0);
  ogg.endPage();
  ogg.add(concat([ascii('OpusTags'), vorbisComment('libopus', withLoopFields(settings, settings.frames))]), 0);
  ogg.endPage();
}

export function opusEncoder(settings: EncoderSettings): AsyncEncoder {
  const { channels, wrap } = settings;
  const library = openLibopus(settings);
  const packetSamples = PACKET_FRAMES * channels;
  const fitsJoin = wrap !== undefined && !hidesClicks(wrap.after, channels);
  let waiting = wrap?.before?.subarray(-LEAD_IN * channels) ?? new Float32Array(0);
  const preSkip = library.lookahead + waiting.length / channels;
  const loopStart = preSkip + (settings.loopStart ?? 0);
  const nearLoopStart: Packet[] = [];
  let end = preSkip;
  let position = 0;
  const ogg = new OggWriter();
  writeHeaders(ogg, settings, preSkip);

  /** The whole packets in `samples`, which follow those that have been written. None begins after `last`. */
  function packetsOf(samples: Float32Array, last = Infinity): Packet[] {
    const count = Math.min(samples.length / packetSamples, (last - position) / PACKET_FRAMES + 1);
    return Array.from({ length: count }, (_, index) => {
      const bytes = library.packetOf(samples.subarray(index * packetSamples, (index + 1) * packetSamples));
      return { bytes, at: position + index * PACKET_FRAMES, heard: fitsJoin ? library.decode(bytes) : undefined };
    });
  }

  function write(packets: readonly Packet[]): void {
    for (const packet of packets.filter(({ at }) => at < end)) {
      if (Math.abs(packet.at - loopStart) < REACH) nearLoopStart.push(packet);
      position = packet.at + PACKET_FRAMES;
      ogg.add(packet.bytes, Math.min(position, end));
    }
  }

  function fittedEnding(after: Float32Array): Promise<Packet[]> {
    const rewind = library.snapshot();
    const trials: Trials<Packet[]> = {
      encode(samples) {
        rewind();
        return packetsOf(samples, end + SLOPE_FRAMES);
      },
      decode: (endings) =>
        endings.map((ending) => [
          heardAt([...nearLoopStart, ...ending], loopStart, channels),
          heardAt(ending, end, channels),
        ]),
    };
    return bestEnding(trials, waiting, after, channels);
  }

  return {
    encode(samples) {
      end += samples.length / channels;
      waiting = joinSamples([waiting, samples]);
      // The latest frames are held back, in case they are a loop's last.
      const packets = packetsOf(waiting.subarray(0, Math.max(waiting.length - BEND_FRAMES * channels, 0)));
      waiting = waiting.subarray(packets.length * packetSamples);
      write(packets);
      return ogg.take();
    },
    async finish() {
      const after = wrap?.after ?? new Float32Array(2 * packetSamples);
      write(fitsJoin && end > loopStart ? await fittedEnding(after) : packetsOf(joinSamples([waiting, after]), end));
      ogg.endPage(true);
      return { bytes: ogg.take() };
    },
  };
}
