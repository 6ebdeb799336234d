import { convolveAt, sincKernel } from '../formats/sinc.ts';

const TAPS = 32;
const BETA = 9;
/** The wave is followed only between samples of which one reaches this share of the peak so far. */
const NEAR = 0.45;

/** The peak between the samples, by fourfold oversampling as in ITU-R BS.1770. */
export class TruePeakMeter {
  private readonly kernels = [0.25, 0.5, 0.75].map((fraction) => sincKernel(TAPS, fraction, 1, BETA));
  private readonly histories: Float32Array[];
  private line = new Float32Array(0);
  private peak = 0;

  constructor(channels: number) {
    this.histories = Array.from({ length: channels }, () => new Float32Array(TAPS - 1));
  }

  add(interleaved: Float32Array): void {
    const channels = this.histories.length;
    const frames = interleaved.length / channels;
    if (this.line.length < frames + TAPS) this.line = new Float32Array(frames + TAPS);
    const { line } = this;
    this.histories.forEach((history, channel) => {
      line.set(history);
      for (let frame = 0; frame < frames; frame++) line[TAPS - 1 + frame] = interleaved[frame * channels + channel];
      this.scan(frames);
      history.set(line.subarray(frames, frames + TAPS - 1));
    });
  }

  /** The linear peak. Silence is taken to follow, so nothing more can be added. */
  finish(): number {
    this.add(new Float32Array(TAPS * this.histories.length));
    return this.peak;
  }

  private scan(frames: number): void {
    const { line } = this;
    const [quarter, half, threeQuarters] = this.kernels;
    let { peak } = this;
    for (let start = 0; start < frames; start++) {
      const before = Math.abs(line[start + TAPS / 2 - 1]);
      const after = Math.abs(line[start + TAPS / 2]);
      if (before <= NEAR * peak && after <= NEAR * peak) continue;
      const known = Math.max(before, after, Math.abs(convolveAt(line, start, half)));
      // A quarter of a sample from a peak, no wave has fallen below cos(π/4) of it.
      if (known < Math.SQRT1_2 * peak) continue;
      const early = Math.abs(convolveAt(line, start, quarter));
      peak = Math.max(peak, known, early, Math.abs(convolveAt(line, start, threeQuarters)));
    }
    this.peak = peak;
  }
}
