/**
 * Reads a sound between its samples, by Smith and Gossett's band-limited interpolation (1984): a Kaiser-windowed sinc,
 * stretched when the sound is read faster than its rate so that nothing aliases.
 */
import { type Box, portable, sound } from '../../../runtime/authoring/index.ts';
import { framesOf, type Sound } from './sound-slot.ts';

/** The most samples that `play` makes at a time. */
export const RUN = sound.Polyphase.MOST_POINTS;

/** Flat to 84 % of half the rate, and 78 dB down at half the rate. */
const [TAPS, CUTOFF, BETA] = [64, 0.92, 7.8];
/** Points of the filter for each sample. With straight lines between them, the error is 83 dB down. */
const PHASES = 128;
/** The filter is stretched in these steps, each of which is made when it is first needed. */
const [STRETCHES_PER_OCTAVE, STRETCH_OCTAVES] = [16, 6];
/** In frames for each sample of output. More would not fit in the window. */
const LONGEST_STEP = 256;

export interface Playhead {
  readonly source: Sound;
  /** In the sound's frames. */
  position: number;
  /** Beyond its ends, the sound is otherwise silent. */
  loops: boolean;
}

const wrapped = (position: number, frames: number): number => position - frames * Math.floor(position / frames);

export class Interpolator {
  /** For each sample of the next run, the caller puts here how many frames to move on, and the gain. */
  readonly steps = new Float64Array(RUN);
  readonly gains = new Float64Array(RUN);
  private readonly positions = new Float64Array(RUN);
  private readonly kernel = sound.sincKernel(TAPS * PHASES, 0, CUTOFF / PHASES, BETA);
  private readonly polyphase = new sound.Polyphase((STRETCHES_PER_OCTAVE * STRETCH_OCTAVES + 1) * 3 * TAPS * PHASES);
  private readonly banks = new Map<number, sound.Bank>();

  /** Adds `count` samples to the outputs from `from` on, and moves the head. Returns whether there is more to play. */
  play(head: Playhead, outputs: readonly Float32Array[], from: number, count: number): boolean {
    const { steps, positions } = this;
    const frames = framesOf(head.source);
    let { position } = head;
    let [lowest, highest, fastest, played] = [position, position, 0, 0];
    let isAligned = Number.isInteger(position);
    for (; played < count && (head.loops || (position >= 0 && position < frames)); played++) {
      const speed = Math.min(Math.abs(steps[played]), LONGEST_STEP);
      positions[played] = position;
      position += steps[played] < 0 ? -speed : speed;
      if (position < lowest) lowest = position;
      if (position > highest) highest = position;
      if (speed > fastest) fastest = speed;
      if (speed !== 1) isAligned = false;
    }
    if (played === 0 || frames === 0) return false;

    const bank = isAligned ? undefined : this.bankFor(fastest);
    const reach = bank ? bank.taps / 2 : 0;
    const origin = Math.floor(lowest) - reach;
    if (bank) this.polyphase.aim(bank, positions, played, origin);
    for (let channel = 0; channel < head.source.channels && channel < outputs.length; channel++) {
      this.fillWindow(head, channel, origin, Math.floor(highest) + reach + 1 - origin);
      this.addRun(outputs[channel], from, played, bank, origin);
    }
    head.position = head.loops ? wrapped(position, frames) : position;
    return head.loops || (position >= 0 && position < frames);
  }

  private fillWindow({ source, loops }: Playhead, channel: number, origin: number, length: number): void {
    const { window } = this.polyphase;
    const { channels } = source;
    const { samples } = source.buffer;
    const frames = framesOf(source);
    if (origin >= 0 && origin + length <= frames) {
      for (let i = 0, at = (origin * channels + channel) | 0; i < length; i++, at += channels) window[i] = samples[at];
      return;
    }
    for (let i = 0; i < length; i++) {
      const frame = loops ? wrapped(origin + i, frames) : origin + i;
      window[i] = frame >= 0 && frame < frames ? samples[frame * channels + channel] : 0;
    }
  }

  /** Without a bank, every position is a frame's own. */
  private addRun(
    output: Float32Array,
    from: number,
    count: number,
    bank: sound.Bank | undefined,
    origin: number,
  ): void {
    const { gains, positions, polyphase } = this;
    const { window, results } = polyphase;
    if (bank) polyphase.read(bank, count);
    for (let i = 0; i < count; i++)
      output[from + i] += gains[i] * (bank ? results[i] : window[(positions[i] - origin) | 0]);
  }

  private bankFor(speed: number): sound.Bank {
    const octaves = speed > 1 ? Math.min(portable.log2(speed), STRETCH_OCTAVES) : 0;
    const level = Math.ceil(octaves * STRETCHES_PER_OCTAVE);
    if (!this.banks.has(level)) this.banks.set(level, this.stretchedBank(portable.exp2(level / STRETCHES_PER_OCTAVE)));
    return this.banks.get(level)!;
  }

  private stretchedBank(stretch: number): sound.Bank {
    const { kernel } = this;
    function weightAt(distance: number): number {
      const place = kernel.length / 2 - 1 + (distance * PHASES) / stretch;
      const point = Math.floor(place);
      if (point < 0 || point + 1 >= kernel.length) return 0;
      return ((kernel[point] + (place - point) * (kernel[point + 1] - kernel[point])) * PHASES) / stretch;
    }
    return this.polyphase.addBank(4 * Math.ceil((TAPS * stretch) / 4), Math.ceil(PHASES / stretch), weightAt);
  }
}

const interpolator = () => new Interpolator();

/** One serves the whole engine. */
export const interpolatorOf = (box: Box): Interpolator => box.shared(interpolator);
