import { RealFft } from './fft.ts';

/** Mean square per bin, from 0 Hz to half the rate. The bins add up to the signal's mean square. */
export interface Spectrum {
  readonly power: Float64Array;
  readonly binHz: number;
}

export interface Band {
  readonly hz: number;
  /** RMS in dBFS. */
  readonly db: number;
}

export const WINDOW = 8192;

export const powerToDb = (power: number): number => 10 * Math.log10(power);

/** Welch's method: the mean power of overlapping Hann windows, over all channels. */
export class SpectrumMeter {
  private readonly fft: RealFft;
  private readonly recent: Float64Array[];
  private readonly sum: Float64Array;
  private readonly latest: Float64Array;
  private filled = 0;
  private windows = 0;

  constructor(
    private readonly rate: number,
    channels: number,
    private readonly size = WINDOW,
    private readonly hop = size / 2,
    /** Is shown each window's own spectrum. */
    private readonly watch?: (spectrum: Spectrum) => void,
  ) {
    this.fft = new RealFft(size);
    this.recent = Array.from({ length: channels }, () => new Float64Array(size));
    this.sum = new Float64Array(size / 2 + 1);
    this.latest = new Float64Array(size / 2 + 1);
  }

  add(interleaved: ArrayLike<number>): void {
    const channels = this.recent.length;
    for (let at = 0; at < interleaved.length;) {
      const count = Math.min(this.size - this.filled, (interleaved.length - at) / channels);
      const { filled } = this;
      this.recent.forEach((samples, channel) => {
        for (let frame = 0; frame < count; frame++)
          samples[filled + frame] = interleaved[at + frame * channels + channel];
      });
      at += count * channels;
      this.filled += count;
      if (this.filled < this.size) return;
      this.measure();
      for (const samples of this.recent) samples.copyWithin(0, this.hop);
      this.filled -= this.hop;
    }
  }

  /** A sound shorter than one window gets a shorter window. */
  result(): Spectrum {
    if (this.windows === 0 && this.filled > 1) this.measure();
    return { power: this.sum.map((power) => power / Math.max(this.windows, 1)), binHz: this.rate / this.size };
  }

  private measure(): void {
    const HANN_POWER = 3 / 8;
    const { latest, sum, size, filled } = this;
    const scale = 2 / (size * filled * HANN_POWER * this.recent.length);
    latest.fill(0);
    for (const samples of this.recent) {
      const bins = this.fft.ofWindow(samples.subarray(0, filled));
      for (let bin = 0; bin < latest.length; bin++)
        latest[bin] += scale * (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2);
    }
    // These two have no mirror image.
    latest[0] /= 2;
    latest[size / 2] /= 2;
    for (let bin = 0; bin < sum.length; bin++) sum[bin] += latest[bin];
    this.windows++;
    this.watch?.({ power: latest, binHz: this.rate / size });
  }
}

export function spectrumOf(samples: ArrayLike<number>, rate: number, size = WINDOW): Spectrum {
  const meter = new SpectrumMeter(rate, 1, size);
  meter.add(samples);
  return meter.result();
}

/** The mean square between two frequencies. A bin on an edge counts by its share. */
export function bandPower({ power, binHz }: Spectrum, lowHz: number, highHz: number): number {
  const low = lowHz / binHz + 0.5;
  const high = Math.min(highHz / binHz + 0.5, power.length);
  let sum = 0;
  for (let bin = Math.floor(low); bin < high; bin++) sum += power[bin] * (Math.min(bin + 1, high) - Math.max(bin, low));
  return sum;
}

export const bandLevel = (spectrum: Spectrum, lowHz: number, highHz: number): number =>
  powerToDb(bandPower(spectrum, lowHz, highHz));

export const nyquistOf = ({ power, binHz }: Spectrum): number => (power.length - 1) * binHz;

/** The bands from 31.25 Hz to 16 kHz whose centres lie below half the rate. */
export function bandLevels(spectrum: Spectrum, perOctave = 1): Band[] {
  const half = 2 ** (0.5 / perOctave);
  return Array.from({ length: 9 * perOctave + 1 }, (_, index) => 31.25 * 2 ** (index / perOctave))
    .filter((hz) => hz < nyquistOf(spectrum))
    .map((hz) => ({ hz, db: bandLevel(spectrum, hz / half, hz * half) }));
}

/** Least squares: y = slope·x + intercept. */
export function fitLine(points: readonly (readonly [x: number, y: number])[]) {
  const mean = (term: (x: number, y: number) => number) =>
    points.reduce((sum, [x, y]) => sum + term(x, y), 0) / points.length;
  const meanX = mean((x) => x);
  const meanY = mean((_, y) => y);
  const slope = mean((x, y) => (x - meanX) * (y - meanY)) / mean((x) => (x - meanX) ** 2);
  return { slope, intercept: meanY - slope * meanX };
}

/** The line through the bins from 100 Hz to 10 kHz: dB per bin, against octaves above 1 Hz. */
export function trendOf({ power, binHz }: Spectrum) {
  const points: [number, number][] = [];
  for (let bin = Math.ceil(100 / binHz); bin * binHz <= 10_000 && bin < power.length - 1; bin++) {
    if (power[bin] > 0) points.push([Math.log2(bin * binHz), powerToDb(power[bin])]);
  }
  return fitLine(points);
}

/** In dB per octave. NaN for silence. */
export const slopeOf = (spectrum: Spectrum): number => trendOf(spectrum).slope;
