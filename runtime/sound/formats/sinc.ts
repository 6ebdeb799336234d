import { sin } from '../../dsp/math/index.ts';

/** The modified Bessel function I₀, by its series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-17; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/**
 * A Kaiser-windowed sinc of an even number of taps, which reads a signal at `fraction` of a sample after the one
 * under tap `taps / 2 − 1`. `cutoff` is a share of half the rate; a larger `beta` trades sharpness for rejection.
 */
export function sincKernel(taps: number, fraction: number, cutoff: number, beta: number): Float64Array {
  const kernel = Float64Array.from({ length: taps }, (_, tap) => {
    const distance = tap - (taps / 2 - 1) - fraction;
    const angle = Math.PI * cutoff * distance;
    const edge = (2 * distance) / taps;
    return (angle === 0 ? 1 : sin(angle) / angle) * bessel(beta * Math.sqrt(Math.max(1 - edge * edge, 0)));
  });
  const sum = kernel.reduce((total, weight) => total + weight);
  return kernel.map((weight) => weight / sum);
}

/** The kernel's length is a multiple of 4. Four sums keep the processor's adders busy. */
export function convolveAt(samples: Float32Array, start: number, kernel: Float64Array): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let tap = 0, at = start | 0; tap < kernel.length; tap = (tap + 4) | 0, at = (at + 4) | 0) {
    a += kernel[tap] * samples[at];
    b += kernel[(tap + 1) | 0] * samples[(at + 1) | 0];
    c += kernel[(tap + 2) | 0] * samples[(at + 2) | 0];
    d += kernel[(tap + 3) | 0] * samples[(at + 3) | 0];
  }
  return a + b + c + d;
}
