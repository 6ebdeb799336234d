import FFT from 'fft.js';

const hann = (length: number): Float64Array =>
  Float64Array.from({ length }, (_, index) => 0.5 - 0.5 * Math.cos((2 * Math.PI * index) / length));

/** Spectra are the bins up to half the rate, as real and imaginary pairs. Each result is valid until the next call. */
export class RealFft {
  private readonly library: FFT;
  private readonly input: Float64Array;
  private readonly bins: Float64Array;
  private window: Float64Array = new Float64Array(0);

  /** `size` is a power of two. */
  constructor(readonly size: number) {
    this.library = new FFT(size);
    this.input = new Float64Array(size);
    this.bins = new Float64Array(2 * size);
  }

  /** Of the samples as they are, padded with silence. */
  of(samples: ArrayLike<number>): Float64Array {
    this.input.fill(0, samples.length).set(samples);
    return this.transform();
  }

  /** Of the samples under a Hann window of their length. */
  ofWindow(samples: Float32Array | Float64Array): Float64Array {
    if (this.window.length !== samples.length) this.window = hann(samples.length);
    const { input, window } = this;
    for (let index = 0; index < window.length; index++) input[index] = samples[index] * window[index];
    input.fill(0, window.length);
    return this.transform();
  }

  inverse(spectrum: Float64Array): Float64Array {
    const whole = new Float64Array(2 * this.size);
    whole.set(spectrum);
    this.library.completeSpectrum(whole);
    this.library.inverseTransform(this.bins, whole);
    for (let index = 0; index < this.size; index++) this.input[index] = this.bins[2 * index];
    return this.input;
  }

  private transform(): Float64Array {
    this.library.realTransform(this.bins, this.input);
    return this.bins.subarray(0, this.size + 2);
  }
}
