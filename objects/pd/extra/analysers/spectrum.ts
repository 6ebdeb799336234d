/** Reading sinusoids from the spectrum of a frame that had no window. */
import { type Box, portable, type Transform } from '../../../../runtime/authoring/index.ts';
import { transformOf } from '../../../shared/routines.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface Spectrum {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

export const powerOf = ({ re, im }: Complex): number => re * re + im * im;

export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

/** z · gain · e^(i·angle) */
export function turned({ re, im }: Complex, angle: number, gain: number): Complex {
  const cos = gain * portable.cos(angle);
  const sin = gain * portable.sin(angle);
  return { re: re * cos - im * sin, im: re * sin + im * cos };
}

/** The spectrum of a real signal has the conjugates at negative frequencies. */
export const binOf = ({ re, im }: Spectrum, bin: number): Complex =>
  bin < 0 ? { re: re[-bin], im: -im[-bin] } : { re: re[bin], im: im[bin] };

export const sinc = (angle: number): number => (Math.abs(angle) < 1e-6 ? 1 : portable.sin(angle) / angle);

/** The Hann window's gain for a sinusoid that is angle/π bins away: sinc θ + (sinc(θ − π) + sinc(θ + π)) / 2 */
export const hannGain = (angle: number): number => sinc(angle) + 0.5 * (sinc(angle - Math.PI) + sinc(angle + Math.PI));

/** A bin as a Hann window would have left it: H = X[k] − (X[k−1] + X[k+1]) / 2 */
export const hann = (below: Complex, at: Complex, above: Complex): Complex => ({
  re: at.re - 0.5 * (below.re + above.re),
  im: at.im - 0.5 * (below.im + above.im),
});

/**
 * How many bins a sinusoid lies above bin k, by a phase vocoder with a hop of one sample (Puckette and Brown):
 * Re((X[k−1] − X[k+1]) / H) / 2
 */
export const detuning = (below: Complex, windowed: Complex, above: Complex): number =>
  ((below.re - above.re) * windowed.re + (below.im - above.im) * windowed.im) / (2 * powerOf(windowed));

/** The spectrum of a frame that is padded to twice its length, and so has a point at every half bin. */
export class HalfBinSpectrum implements Spectrum {
  readonly re: Float32Array;
  readonly im: Float32Array;
  private readonly padded: Float32Array;
  private readonly transform: Transform;

  constructor(
    box: Box,
    readonly size: number,
  ) {
    this.re = new Float32Array(size + 1);
    this.im = new Float32Array(size + 1);
    this.padded = new Float32Array(2 * size);
    this.transform = transformOf(box, size);
  }

  take(frame: Float32Array): void {
    this.padded.set(frame);
    this.transform.real(this.padded, this.re, this.im);
  }
}
