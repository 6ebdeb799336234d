/**
 * Reads a sound between its samples, by Smith and Gossett's band-limited interpolation (1984): a Kaiser-windowed sinc
 * from a table, stretched when the sound is read faster than its rate so that nothing aliases.
 */
import { sound } from '../../../runtime/authoring/index.ts';
import { framesOf, type Sound } from './sound-slot.ts';

/** Table points for each sample. With straight lines between them, the error is 95 dB down. */
const POINTS = 256;
/** Beyond this many samples a step, the filter grows no longer. */
const LONGEST_STRETCH = 64;

export class Interpolator {
  private readonly table: Float32Array;
  private readonly weights: Float32Array;

  /** `cutoff` is a share of half the rate. */
  constructor(
    private readonly taps: number,
    cutoff: number,
    beta: number,
  ) {
    this.table = new Float32Array(taps * POINTS + 2);
    this.table.set(
      sound.sincKernel(taps * POINTS, 0, cutoff / POINTS, beta).map((weight) => weight * POINTS),
      1,
    );
    this.weights = new Float32Array(taps * LONGEST_STRETCH + 1);
  }

  /** Adds the frame at `head.position` to sample `index` of the outputs. Beyond its ends, the sound is silent or loops. */
  addFrame(head: Playhead, outputs: readonly Float32Array[], index: number): void {
    const { source, position, gain, loops } = head;
    const { channels } = source;
    const [samples, frames] = [source.buffer.samples, framesOf(source)];
    const heard = Math.min(channels, outputs.length);
    const speed = Math.abs(head.step);
    if (speed === 1 && Number.isInteger(position)) {
      if (position < 0 || position >= frames) return;
      for (let channel = 0; channel < heard; channel++)
        outputs[channel][index] += gain * samples[position * channels + channel];
      return;
    }

    const { table, weights } = this;
    const stretch = Math.min(Math.max(speed, 1), LONGEST_STRETCH);
    const reach = (this.taps / 2) * stretch;
    const first = Math.ceil(position - reach);
    const count = Math.floor(position + reach) - first + 1;
    const stride = POINTS / stretch;
    for (let tap = 0, point = (first - (position - reach)) * stride; tap < count; tap++, point += stride) {
      const whole = point | 0;
      weights[tap] = table[whole] + (point - whole) * (table[whole + 1] - table[whole]);
    }

    const isInside = first >= 0 && first + count <= frames;
    for (let channel = 0; channel < heard; channel++) {
      let sum = 0;
      if (isInside) {
        for (let tap = 0, at = first * channels + channel; tap < count; tap++, at += channels)
          sum += weights[tap] * samples[at];
      } else {
        for (let tap = 0; tap < count; tap++) {
          const frame = loops ? wrapped(first + tap, frames) : first + tap;
          if (frame >= 0 && frame < frames) sum += weights[tap] * samples[frame * channels + channel];
        }
      }
      outputs[channel][index] += (gain * sum) / stretch;
    }
  }
}

export const wrapped = (position: number, frames: number): number => position - frames * Math.floor(position / frames);

/** The numbers travel in an object, because V8 allocates a double that is passed to a call. */
export interface Playhead {
  readonly source: Sound;
  /** In the sound's frames. */
  position: number;
  /** Frames for each sample of output. */
  step: number;
  gain: number;
  loops: boolean;
}
