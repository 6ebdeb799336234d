/** Finds the lowest clear sinusoids in a frame. Frequencies are in half bins. */
import { type Box, portable, type Transform } from '../../../../../runtime/authoring/index.ts';
import { transformOf } from '../../../../shared/routines.ts';
import { binOf, detuning, HalfBinSpectrum, hann } from '../spectrum.ts';

const LOWEST_POINT = 3;
const LOWEST_FREQUENCY = 4;
/** Of the frame's power, for the points on both sides of a peak. */
const LEAST_SHARE = 1e-5;
/** A peak's three estimates may have this variance, times its share of the power. */
const MOST_VARIANCE = 10;
/** The taps with which Pd interpolates whole bins from those 1, 3, 5, 7 and 9 half bins away. */
const INTERPOLATION = [1.227054, -0.302385, 0.095326, -0.022748, 0.002533];

export interface Peak {
  readonly frequency: number;
  /** The standard deviation of the estimates of it. */
  readonly width: number;
  readonly power: number;
}

/**
 * Pd's interpolation is the same as a slight ripple on each half of the frame: Σ tap · cos(m·(π·t/N − π/4)) for the
 * odd distances m. Peaks are judged by how closely neighbouring points agree, so the ripple decides some of them.
 */
function rippleOf(size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, t) => {
    const angle = Math.PI * ((t % (size / 2)) / size - 0.25);
    return INTERPOLATION.reduce((sum, tap, i) => sum + tap * portable.cos((2 * i + 1) * angle), 0);
  });
}

export class PeakFinder {
  private readonly spectrum: HalfBinSpectrum;
  private readonly wholeBins: Transform;
  private readonly ripple: Float32Array;
  private readonly rippled: Float32Array;
  private readonly wholeRe: Float32Array;
  private readonly wholeIm: Float32Array;
  /** Under a Hann window. */
  private readonly powers: Float32Array;
  private total = 0;

  constructor(
    box: Box,
    private readonly size: number,
  ) {
    this.spectrum = new HalfBinSpectrum(box, size);
    this.wholeBins = transformOf(box, size / 2);
    this.ripple = rippleOf(size);
    this.rippled = new Float32Array(size);
    this.wholeRe = new Float32Array(size / 2 + 1);
    this.wholeIm = new Float32Array(size / 2 + 1);
    this.powers = new Float32Array(size);
  }

  /** Takes a frame, and gives the sum of its points' powers. */
  measure(frame: Float32Array): number {
    const { size, ripple, rippled, wholeRe, wholeIm, powers } = this;
    const { re, im } = this.spectrum;
    this.spectrum.take(frame);
    for (let t = 0; t < size; t++) rippled[t] = frame[t] * ripple[t];
    this.wholeBins.real(rippled, wholeRe, wholeIm);
    for (let bin = 0; bin < size / 2; bin++) {
      re[2 * bin] = wholeRe[bin];
      im[2 * bin] = wholeIm[bin];
    }
    let total = 0;
    for (let k = LOWEST_POINT; k < size - 2; k++) {
      const real = re[k] - 0.5 * (re[k - 2] + re[k + 2]);
      const imaginary = im[k] - 0.5 * (im[k - 2] + im[k + 2]);
      total += powers[k] = real * real + imaginary * imaginary;
    }
    return (this.total = Number.isFinite(total) ? total : 0);
  }

  /** Those of the frame last measured, lowest first. */
  peaks(most: number): Peak[] {
    const { powers, total } = this;
    const peaks: Peak[] = [];
    for (let k = LOWEST_POINT; total > 0 && k < this.size - 2 && peaks.length < most; k++) {
      const power = powers[k];
      if (power < powers[k - 1] || power < powers[k + 1]) continue;
      if (Math.min(powers[k - 1], powers[k + 1]) < LEAST_SHARE * total) continue;
      const estimates = [this.frequencyAt(k - 1), this.frequencyAt(k), this.frequencyAt(k + 1)];
      const mean = (estimates[0] + estimates[1] + estimates[2]) / 3;
      const variance = estimates.reduce((sum, estimate) => sum + (estimate - mean) * (estimate - mean), 0) / 2;
      if (variance * total > MOST_VARIANCE * power) continue;
      peaks.push({ frequency: Math.max(mean, LOWEST_FREQUENCY), width: Math.sqrt(variance), power });
    }
    return peaks;
  }

  private frequencyAt(point: number): number {
    const below = binOf(this.spectrum, point - 2);
    const above = binOf(this.spectrum, point + 2);
    return point + 2 * detuning(below, hann(below, binOf(this.spectrum, point), above), above);
  }
}
