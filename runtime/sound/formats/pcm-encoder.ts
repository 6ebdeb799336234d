import { aiffHeader, MOST_AIFF_DATA } from './aiff.ts';
import { auHeader } from './au.ts';
import { bytesOf, concat } from './bytes.ts';
import { cafHeader } from './caf.ts';
import { BYTES_PER_SAMPLE, isBigEndian } from './layout.ts';
import { Int16Quantizer, toInt24 } from './quantize.ts';
import { type Encoder, type EncoderSettings, type Ending, type PcmContainer, SoundError } from './types.ts';
import { wavHeader } from './wav.ts';

const HEADERS = { wav: wavHeader, aiff: aiffHeader, au: auHeader, caf: cafHeader };

export const pcmHeader = (settings: EncoderSettings, frames = settings.frames): Uint8Array =>
  HEADERS[settings.container as PcmContainer](settings, frames);

/** Four samples make three words. */
function pack24(samples: Float32Array, words: Int32Array): void {
  let index = 0;
  let at = 0;
  for (const end = samples.length - 3; index < end; index += 4, at += 3) {
    const second = toInt24(samples[index + 1]) & 0xff_ffff;
    const third = toInt24(samples[index + 2]) & 0xff_ffff;
    words[at] = (toInt24(samples[index]) & 0xff_ffff) | (second << 24);
    words[at + 1] = (second >> 8) | (third << 16);
    words[at + 2] = (third >> 16) | (toInt24(samples[index + 3]) << 8);
  }
  if (index === samples.length) return;
  const last = new Float32Array(4);
  last.set(samples.subarray(index));
  pack24(last, words.subarray(at));
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let low = 0, high = size - 1; low < high; low++, high--) {
    for (let at = 0; at < bytes.length; at += size) {
      const byte = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = byte;
    }
  }
}

/** The uncompressed formats. Like WebAssembly itself, it takes the machine to be little-endian. */
export class PcmEncoder implements Encoder {
  private readonly quantizer: Int16Quantizer;
  private readonly sampleBytes: number;
  private words = new Int32Array(0);
  private dataBytes = 0;
  private started = false;

  constructor(private readonly settings: EncoderSettings) {
    this.quantizer = new Int16Quantizer(settings.dither);
    this.sampleBytes = BYTES_PER_SAMPLE[settings.format];
  }

  encode(samples: Float32Array): Uint8Array {
    const data = this.convert(samples);
    this.dataBytes += data.length;
    if (this.settings.container === 'aiff' && this.dataBytes > MOST_AIFF_DATA) {
      throw new SoundError('an AIFF file holds at most 4 GB; write .wav or .flac');
    }
    if (isBigEndian(this.settings)) swapBytes(data, this.sampleBytes);
    if (this.started) return data;
    this.started = true;
    return concat([pcmHeader(this.settings), data]);
  }

  finish(): Ending {
    const header = pcmHeader(this.settings, this.dataBytes / this.sampleBytes / this.settings.channels);
    const padded = this.settings.container === 'wav' || this.settings.container === 'aiff';
    return this.started ? { bytes: new Uint8Array(padded ? this.dataBytes % 2 : 0), header } : { bytes: header };
  }

  private convert(samples: Float32Array): Uint8Array {
    const { container, format } = this.settings;
    if (format === 'f32' && container === 'wav') return bytesOf(samples);
    if (this.words.length < samples.length + 3) this.words = new Int32Array(samples.length + 3);
    const { buffer } = this.words;
    if (format === 's24') pack24(samples, this.words);
    else if (format === 's16') this.quantizer.convert(samples, new Int16Array(buffer));
    else new Float32Array(buffer).set(samples);
    return new Uint8Array(buffer, 0, samples.length * this.sampleBytes);
  }
}
