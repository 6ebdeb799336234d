const READINGS_PER_SECOND = 20;

/** Measures peak and RMS over equal stretches, however the sound is cut up. */
export class Levels {
  /** Of the stretch that has just ended, while `onReading` runs. */
  readonly peak: Float64Array;
  readonly rms: Float64Array;
  private readonly stretch: number;
  private measured = 0;

  /** `onReading` is told how many frames of the samples in hand lie before the stretch's end. */
  constructor(
    private readonly channels: number,
    rate: number,
    private readonly onReading: (frames: number) => void,
  ) {
    this.peak = new Float64Array(channels);
    this.rms = new Float64Array(channels);
    this.stretch = Math.ceil(rate / READINGS_PER_SECOND);
  }

  take(samples: Float32Array, frames: number): void {
    const { channels, peak, rms, stretch } = this;
    for (let frame = 0; frame < frames; frame++) {
      for (let channel = 0; channel < channels; channel++) {
        const sample = samples[frame * channels + channel];
        peak[channel] = Math.max(peak[channel], Math.abs(sample));
        rms[channel] += sample * sample;
      }
      if (++this.measured < stretch) continue;
      for (let channel = 0; channel < channels; channel++) rms[channel] = Math.sqrt(rms[channel] / stretch);
      this.onReading(frame + 1);
      peak.fill(0);
      rms.fill(0);
      this.measured = 0;
    }
  }
}
