const RELEASE_SECONDS = 0.25;
/** Longer than half a period of any audible tone, so that a steady one gets a steady gain. */
const HOLD_SECONDS = 0.05;

/** Keeps samples within full scale, with no delay. What is already within it passes untouched. */
export class Limiter {
  /** What the samples are divided by. */
  private level = 1;
  private holding = 0;
  private readonly holdFrames: number;
  private readonly release: number;

  constructor(
    private readonly channels: number,
    rate: number,
  ) {
    this.holdFrames = Math.round(HOLD_SECONDS * rate);
    this.release = 1 - 1 / (RELEASE_SECONDS * rate);
  }

  /** Tells whether it turned anything down. */
  process(samples: Float32Array): boolean {
    const { channels } = this;
    let hasActed = false;
    for (let start = 0; start < samples.length; start += channels) {
      let peak = 0;
      for (let i = start; i < start + channels; i++) peak = Math.max(peak, Math.abs(samples[i]));
      if (peak <= 1 && this.level === 1) continue;
      if (peak > 1 && peak > 0.99 * this.level) this.holding = this.holdFrames;
      if (this.holding > 0) this.holding--;
      else this.level *= this.release;
      this.level = Math.max(1, peak, this.level);
      for (let i = start; i < start + channels; i++) samples[i] /= this.level;
      hasActed = true;
    }
    return hasActed;
  }
}
