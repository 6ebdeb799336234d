import { piecesOf, stage } from './samples.ts';
import { convolveAt, sincKernel } from './sinc.ts';
import { SoundError, type SoundSource } from './types.ts';

/** At the lower rate, the filter is flat to 91 % of half the rate, and 120 dB down from there on at 100 %. */
const TAPS = 176;
const CUTOFF = 0.955;
const BETA = 12.5;
/** An awkward ratio has more phases than this. Those between are interpolated. */
const MOST_PHASES = 1024;
const MOST_RATIO = 256;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A polyphase filter. Output frame n lies at n·down/up input frames, exactly, so there is no delay and no drift. */
class Resampler {
  readonly taps: number;
  private readonly up: number;
  private readonly down: number;
  private readonly phases: number;
  private readonly kernels: Float64Array[];
  private lines: Float32Array[];
  private phase = 0;

  constructor(from: number, to: number, channels: number) {
    this.up = to / gcd(from, to);
    this.down = from / gcd(from, to);
    const narrowing = Math.min(to / from, 1);
    this.taps = 4 * Math.ceil(TAPS / narrowing / 4);
    this.phases = Math.min(this.up, Math.ceil(MOST_PHASES * narrowing));
    this.kernels = Array.from({ length: this.phases + 1 }, (_, phase) =>
      sincKernel(this.taps, phase / this.phases, CUTOFF * narrowing, BETA),
    );
    this.lines = Array.from({ length: channels }, () => new Float32Array(this.taps / 2 - 1));
  }

  process(interleaved: Float32Array): Float32Array {
    const { up, down, phases, kernels, taps } = this;
    const channels = this.lines.length;
    const length = this.lines[0].length + interleaved.length / channels;
    const frames = Math.max(Math.ceil(((length - taps + 1) * up - this.phase) / down), 0);
    const output = new Float32Array(frames * channels);
    const end = this.phase + frames * down;
    this.lines = this.lines.map((kept, channel) => {
      const line = new Float32Array(length);
      line.set(kept);
      for (let at = kept.length, from = channel; at < length; at++, from += channels) line[at] = interleaved[from];
      for (let position = this.phase, at = channel; position < end; position += down, at += channels) {
        const start = Math.floor(position / up);
        const phase = ((position - start * up) * phases) / up;
        const lower = Math.floor(phase);
        const sample = convolveAt(line, start, kernels[lower]);
        output[at] =
          phase === lower ? sample : sample + (phase - lower) * (convolveAt(line, start, kernels[lower + 1]) - sample);
      }
      return line.subarray(Math.floor(end / up));
    });
    this.phase = end % up;
    return output;
  }
}

/** The same sound at another rate, round(frames × the ratio) long. */
export function resample(source: SoundSource, rate: number): SoundSource {
  if (source.rate === rate) return source;
  if (Math.max(source.rate / rate, rate / source.rate) > MOST_RATIO) {
    throw new SoundError(`cannot resample from ${source.rate} Hz to ${rate} Hz: they are too far apart`);
  }
  const { channels } = source;
  const scaled = (frames: number) => Math.round((frames * rate) / source.rate);

  function* pieces(): Generator<Float32Array> {
    const resampler = new Resampler(source.rate, rate, channels);
    let taken = 0;
    let given = 0;
    for (const piece of piecesOf(source)) {
      const output = resampler.process(piece);
      taken += piece.length / channels;
      given += output.length / channels;
      yield output;
    }
    yield resampler
      .process(new Float32Array(resampler.taps * channels))
      .subarray(0, (scaled(taken) - given) * channels);
  }
  return stage(source, pieces(), { rate, frames: source.frames === undefined ? undefined : scaled(source.frames) });
}
