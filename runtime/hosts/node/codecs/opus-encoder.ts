/** Ogg Opus (RFC 7845). */
import { createRequire } from 'node:module';
import { ascii, concat, little } from '../../../sound/formats/bytes.ts';
import { OggWriter } from '../../../sound/formats/ogg.ts';
import { Int16Quantizer } from '../../../sound/formats/quantize.ts';
import { joinSamples } from '../../../sound/formats/samples.ts';
import { type Encoder, type EncoderSettings, SoundError } from '../../../sound/formats/types.ts';
import { withLoopFields } from '../../../sound/formats/tags/tags.ts';
import { vorbisComment } from '../../../sound/formats/tags/vorbis-comment.ts';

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
    _encoder_ctl(request: number, value: number): number;
  };
}

/** The package's own class writes outside the memory that it allocates, so its WebAssembly module is used directly. */
function openLibopus({ rate, channels, bitrate = KILOBITS_PER_CHANNEL * channels }: EncoderSettings) {
  const load = createRequire(import.meta.url)('opusscript/build/opusscript_native_wasm.js') as () => Libopus;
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
  };
}

export function opusEncoder(settings: EncoderSettings): Encoder {
  const { rate, channels, wrap } = settings;
  const library = openLibopus(settings);
  const packetSamples = PACKET_FRAMES * channels;
  let waiting = wrap?.before?.subarray(-LEAD_IN * channels) ?? new Float32Array(0);
  const preSkip = library.lookahead + waiting.length / channels;
  let end = preSkip;
  let position = 0;

  const ogg = new OggWriter();
  const gainAndMapping = new Uint8Array(3);
  ogg.add(concat([ascii('OpusHead\x01'), little(1, channels), little(2, preSkip), little(4, rate), gainAndMapping]), 0);
  ogg.endPage();
  ogg.add(concat([ascii('OpusTags'), vorbisComment('libopus', withLoopFields(settings, settings.frames))]), 0);
  ogg.endPage();

  function write(samples: Float32Array): void {
    waiting = joinSamples([waiting, samples]);
    for (; waiting.length >= packetSamples && position < end; waiting = waiting.subarray(packetSamples)) {
      position += PACKET_FRAMES;
      ogg.add(library.packetOf(waiting.subarray(0, packetSamples)), Math.min(position, end));
    }
  }

  return {
    encode(samples) {
      end += samples.length / channels;
      write(samples);
      return ogg.take();
    },
    finish() {
      write(wrap?.after ?? new Float32Array(2 * packetSamples));
      ogg.endPage(true);
      return { bytes: ogg.take() };
    },
  };
}
