import type { RealFft } from '../analysis/fft.ts';
import { convolveAt, sincKernel } from '../formats/sinc.ts';

/** How alike the two sides must be, once shifted, to count as one waveform. */
const SAME_SHAPE = 0.95;
/** The shift is at most this share of the fade, which bends the pitch by at most a quarter tone. */
const MOST_SHIFT = 0.012;
const TAPS = 32;
const PHASES = 512;

/** The smallest delay in samples at which `to` repeats `from`, or 0 if there is none. */
function delayBetween(from: Float32Array, to: Float32Array, most: number, fft: RealFft): number {
  const energy = (samples: Float32Array) => samples.reduce((sum, sample) => sum + sample * sample, 0);
  const scale = Math.sqrt(energy(from) * energy(to));
  const a = fft.of(from).slice();
  const b = fft.of(to);
  const product = a.map((_, at) =>
    at % 2 === 0 ? b[at] * a[at] + b[at + 1] * a[at + 1] : b[at] * a[at - 1] - b[at - 1] * a[at],
  );
  const sums = fft.inverse(product);
  const likeness = (lag: number) => sums[(lag + fft.size) % fft.size] / scale / (1 - Math.abs(lag) / from.length);

  const peaks = Array.from({ length: 2 * most + 1 }, (_, index) => index - most)
    .filter((lag) => likeness(lag) > SAME_SHAPE && likeness(lag) >= Math.max(likeness(lag - 1), likeness(lag + 1)))
    .sort((one, other) => Math.abs(one) - Math.abs(other));
  const best = peaks.reduce((highest, lag) => Math.max(highest, likeness(lag)), 0);
  const lag = peaks.find((candidate) => likeness(candidate) > best - 0.02);
  if (!lag) return 0;
  const [before, top, after] = [likeness(lag - 1), likeness(lag), likeness(lag + 1)];
  return lag + ((before - after) / (2 * (before - 2 * top + after)) || 0);
}

/**
 * Turning each harmonic of a square or a sawtooth on its own would change its shape and raise its peak. So if the two
 * sides are one waveform, each is slid towards the other as `progress` goes from 0 to 1.
 */
export function alignPeriods(
  from: Float32Array,
  to: Float32Array,
  progress: Float64Array,
  rate: number,
  fft: RealFft,
): [Float32Array, Float32Array] | undefined {
  const delay = delayBetween(from, to, Math.floor(Math.min(from.length * MOST_SHIFT, rate / 40)), fft);
  if (delay === 0) return undefined;
  const kernels = Array.from({ length: PHASES + 1 }, (_, phase) => sincKernel(TAPS, phase / PHASES, 1, 9));
  const shifted = (samples: Float32Array, shiftAt: (at: number) => number) =>
    samples.map((sample, at) => {
      const position = at + shiftAt(at);
      const start = Math.floor(position) - (TAPS / 2 - 1);
      if (position === at || start < 0 || start + TAPS > samples.length) return samples[Math.round(position)] ?? sample;
      const phase = (position - Math.floor(position)) * PHASES;
      const lower = convolveAt(samples, start, kernels[Math.floor(phase)]);
      return lower + (phase % 1) * (convolveAt(samples, start, kernels[Math.floor(phase) + 1]) - lower);
    });
  return [shifted(from, (at) => -progress[at] * delay), shifted(to, (at) => (1 - progress[at]) * delay)];
}
