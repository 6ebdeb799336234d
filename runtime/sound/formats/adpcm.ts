/** The two 4-bit ADPCM codings of WAV files: the IMA's (Recommended Practices, 1992) and Microsoft's. */
import { type ByteReader, viewOf } from './bytes.ts';
import type { Placement } from './layout.ts';
import { SoundError, type Warn } from './types.ts';

export interface AdpcmFormat {
  readonly coding: 'ima' | 'microsoft';
  readonly rate: number;
  readonly channels: number;
  readonly speakers?: number | undefined;
  /** Each block starts afresh, from the state in its header. */
  readonly blockBytes: number;
  /** Microsoft's pairs of predictor coefficients. */
  readonly coefficients: readonly number[];
}

export interface AdpcmLayout extends AdpcmFormat, Placement {
  /** The length without the padding of the last block, if the file tells. */
  readonly frames: number | undefined;
}

const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_STEP_CHANGES = [-1, -1, -1, -1, 2, 4, 6, 8];
const MICROSOFT_STEP_FACTORS = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
const LARGEST_MICROSOFT_STEP = 2 ** 21;

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
const toInt16 = (value: number) => clamp(value, -0x8000, 0x7fff);

/** A header of 4 bytes for each channel, then words of 8 samples from each channel in turn. */
function decodeIma(block: Uint8Array, { channels }: AdpcmFormat, channel: number, into: Float32Array): void {
  let sample = viewOf(block).getInt16(4 * channel, true);
  let index = Math.min(block[4 * channel + 2], IMA_STEPS.length - 1);
  into[channel] = sample / 0x8000;
  for (let n = 0, at = channels + channel; at < into.length; n++, at += channels) {
    const byte = block[4 * (channels * (1 + (n >> 3)) + channel) + ((n & 7) >> 1)];
    const code = n & 1 ? byte >> 4 : byte & 15;
    const step = IMA_STEPS[index];
    const size = (step >> 3) + (code & 1 ? step >> 2 : 0) + (code & 2 ? step >> 1 : 0) + (code & 4 ? step : 0);
    sample = toInt16(code & 8 ? sample - size : sample + size);
    index = clamp(index + IMA_STEP_CHANGES[code & 7], 0, IMA_STEPS.length - 1);
    into[at] = sample / 0x8000;
  }
}

/** A header of 7 bytes for each channel, then interleaved codes: x[n] = (a·x[n−1] + b·x[n−2]) / 256 + code·step. */
function decodeMicrosoft(block: Uint8Array, format: AdpcmFormat, channel: number, into: Float32Array): void {
  const { channels, coefficients } = format;
  const [a = 0, b = 0] = coefficients.slice(2 * block[channel]);
  const word = (field: number) => viewOf(block).getInt16(channels + 2 * (field * channels + channel), true);
  let [step, last, older] = [word(0), word(1), word(2)];
  into[channel] = older / 0x8000;
  into[channels + channel] = last / 0x8000;
  for (let n = channel; 2 * channels + n < into.length; n += channels) {
    const byte = block[7 * channels + (n >> 1)];
    const code = n & 1 ? byte & 15 : byte >> 4;
    const sample = toInt16(Math.trunc((a * last + b * older) / 256) + (code < 8 ? code : code - 16) * step);
    older = last;
    last = sample;
    step = clamp((MICROSOFT_STEP_FACTORS[code] * step) >> 8, 16, LARGEST_MICROSOFT_STEP);
    into[2 * channels + n] = sample / 0x8000;
  }
}

/** In one block, which may be cut short. */
function framesInBlock({ coding, channels }: AdpcmFormat, bytes: number): number {
  if (coding === 'ima') return Math.max(8 * Math.floor(bytes / (4 * channels)) - 7, 0);
  return bytes < 7 * channels ? 0 : Math.floor((2 * bytes) / channels) - 12;
}

/** The samples from frame `skip` on, and how many frames that is if the file's size tells. */
export function decodeAdpcm(reader: ByteReader, layout: AdpcmLayout, skip: number, warn: Warn) {
  const { channels, blockBytes, headerBytes, dataBytes } = layout;
  const blockFrames = framesInBlock(layout, blockBytes);
  if (blockFrames === 0) throw new SoundError(`the header is damaged: it gives blocks of ${blockBytes} bytes`);
  const framesIn = (bytes: number) =>
    Math.floor(bytes / blockBytes) * blockFrames + framesInBlock(layout, bytes % blockBytes);
  const stored = dataBytes === undefined ? Infinity : framesIn(dataBytes);
  // Some programs write a wrong length, so it is believed only if it ends in the last block.
  const promised = layout.frames && layout.frames > stored - blockFrames ? Math.min(layout.frames, stored) : stored;
  const { size } = reader.source;
  const length = size === undefined ? promised : Math.min(promised, framesIn(Math.max(size - headerBytes, 0)));

  function* pieces(): Generator<Float32Array> {
    const decode = layout.coding === 'ima' ? decodeIma : decodeMicrosoft;
    const firstBlock = Math.floor(skip / blockFrames);
    reader.seek(headerBytes + firstBlock * blockBytes);
    for (let done = firstBlock * blockFrames; done < promised; done += blockFrames) {
      const block = reader.take(blockBytes);
      const wanted = Math.min(blockFrames, promised - done);
      const samples = new Float32Array(channels * Math.min(framesInBlock(layout, block.length), wanted));
      for (let channel = 0; channel < channels && samples.length > 0; channel++)
        decode(block, layout, channel, samples);
      const isCut = samples.length < wanted * channels;
      if (isCut && dataBytes !== undefined) warn('the file is truncated: only a part of it could be read');
      yield samples.subarray(Math.max(skip - done, 0) * channels);
      if (isCut) return;
    }
  }
  return { frames: size === undefined ? undefined : Math.max(length - skip, 0), pieces: pieces() };
}
