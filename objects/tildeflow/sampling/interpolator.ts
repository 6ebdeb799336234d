/**
 * Reads a sound between its samples, by Smith and Gossett's band-limited interpolation (1984): a Kaiser-windowed sinc
 * from a table, stretched when the sound is read faster than its rate so that nothing aliases.
 */
import { sound } from '../../../runtime/authoring/index.ts';
import type { Sound } from './sound-slot.ts';

/** Table points for each sample. With straight lines between them, the error is 95 dB down. */
const POINTS = 256;
/** Places in the table are integers with this many bits of fraction. */
const FRACTION_BITS = 16;
const ONE = 1 << FRACTION_BITS;
/** Beyond this many samples a step, the filter grows no longer. */
const LONGEST_STRETCH = 64;

/** The numbers travel in an object, because V8 allocates a double that is passed to a call. */
export class Playhead {
  // Each starts as a double, so that V8 keeps it as one.
  /** In the sound's frames. */
  position = 0.5;
  /** Frames for each sample of output. */
  step = 0.5;
  gain = 0.5;
  loops = false;

  constructor(readonly source: Sound) {}
}

export const wrapped = (position: number, frames: number): number => position - frames * Math.floor(position / frames);

export class Interpolator {
  /** Each point, and the slope from it to the next. */
  private readonly table: Float64Array;
  private readonly weights: Float64Array;
  /** The samples under the filter, where it overhangs an end. */
  private readonly edge: Float32Array;

  /** `cutoff` is a share of half the rate. */
  constructor(
    private readonly taps: number,
    cutoff: number,
    beta: number,
  ) {
    const kernel = sound.sincKernel(taps * POINTS, 0, cutoff / POINTS, beta);
    this.table = new Float64Array(2 * (kernel.length + 2));
    for (let point = 1; point <= kernel.length; point++) {
      this.table[2 * point] = POINTS * kernel[point - 1];
      this.table[2 * point - 1] = (this.table[2 * point] - this.table[2 * point - 2]) / ONE;
    }
    this.weights = new Float64Array(taps * LONGEST_STRETCH + 2);
    this.edge = new Float32Array(this.weights.length);
  }

  /**
   * Adds the frame at `head.position` to sample `index` of the outputs. Beyond its ends, the sound is silent or loops.
   * `samples` are those of the head's source.
   */
  addFrame(head: Playhead, samples: Float32Array, outputs: readonly Float32Array[], index: number): void {
    const { position, step } = head;
    const whole = position | 0;
    if (whole !== position || (step !== 1 && step !== -1)) return this.addInterpolated(head, samples, outputs, index);
    const { channels } = head.source;
    if (whole < 0 || (whole + 1) * channels > samples.length) return;
    for (let channel = 0; channel < channels && channel < outputs.length; channel++)
      outputs[channel][index] += head.gain * samples[whole * channels + channel];
  }

  private addInterpolated(head: Playhead, samples: Float32Array, outputs: readonly Float32Array[], index: number): void {
    const { table, weights, edge } = this;
    const { channels } = head.source;
    const frames = (samples.length / channels) | 0;
    const stride = Math.round((POINTS * ONE) / Math.min(Math.max(Math.abs(head.step), 1), LONGEST_STRETCH)) | 0;
    const scale = stride / (POINTS * ONE);
    const from = head.position - this.taps / 2 / scale;
    const first = Math.ceil(from) | 0;
    const end = this.taps * POINTS * ONE;
    let count = 0;
    for (let place = ((first - from) * stride) | 0; place < end; place = (place + stride) | 0) {
      const point = (place >> FRACTION_BITS) << 1;
      weights[count++] = table[point] + (place & (ONE - 1)) * table[point + 1];
    }
    if (count & 1) weights[count++] = 0;

    const isInside = first >= 0 && first + count <= frames;
    for (let channel = 0; channel < channels && channel < outputs.length; channel++) {
      for (let tap = 0; !isInside && tap < count; tap++) {
        const frame = head.loops ? wrapped(first + tap, frames) : first + tap;
        edge[tap] = frame >= 0 && frame < frames ? samples[frame * channels + channel] : 0;
      }
      const under = isInside ? samples : edge;
      const gap = isInside ? channels : 1;
      // Two sums, so that an addition need not wait for the one before.
      let even = 0;
      let odd = 0;
      for (let tap = 0, at = isInside ? first * channels + channel : 0; tap < count; tap += 2, at = (at + 2 * gap) | 0) {
        even += weights[tap] * under[at];
        odd += weights[tap + 1] * under[(at + gap) | 0];
      }
      outputs[channel][index] += head.gain * scale * (even + odd);
    }
  }
}
