/** Measures of steady tones, through a window whose side lobes lie 120 dB down. */
import FFT from 'fft.js';
import { sincKernel } from '../../../runtime/sound/formats/sinc.ts';
import { encode } from '../../support/sounds.ts';
import { interleave } from '../../../runtime/sound/formats/index.ts';
import { channelsOf } from './noise/measure.ts';

/** In bins, on each side of a tone. */
const LOBE = 7;
const windows = new Map();

export const decibels = (amplitude) => 20 * Math.log10(amplitude);
export const cents = (hz, wanted) => 1200 * Math.log2(hz / wanted);

/** Of the last samples: as many as the greatest power of two that there is room for, after the first `skip`. */
export function tonesOf(samples, rate, skip = 0) {
  const size = 2 ** Math.floor(Math.log2(samples.length - skip));
  // A sinc with no cutoff is its Kaiser window alone.
  if (!windows.has(size)) windows.set(size, sincKernel(size, 0.5, 0, 16));
  const window = windows.get(size);
  const fft = new FFT(size);
  const bins = fft.createComplexArray();
  fft.realTransform(
    bins,
    window.map((weight, i) => weight * samples[samples.length - size + i]),
  );
  const scale = 4 / (size * window.reduce((sum, weight) => sum + weight * weight, 0));
  const power = Float64Array.from({ length: size / 2 }, (_, k) => scale * (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2));
  const binHz = rate / size;
  const sumOver = (isIn, term = (_) => 1) =>
    power.reduce((sum, x, k) => (isIn(k * binHz) ? sum + x * term(k * binHz) : sum), 0);
  const near = (hz) => (other) => Math.abs(other - hz) <= LOBE * binHz;
  return {
    /** In dB, where a sine of amplitude 1 has 0. */
    levelAt: (hz) => 10 * Math.log10(sumOver(near(hz))),
    /** In dB below the whole: all up to `top` that is no multiple of `hz`, or with `harmonics` none but the first so many. */
    strayFrom(hz, top = rate / 2, harmonics = Infinity) {
      const isStray = (other) => other <= top && !near(Math.min(Math.round(other / hz), harmonics) * hz)(other);
      return 10 * Math.log10(sumOver(isStray) / sumOver(() => true));
    },
    /** The frequency of the strongest tone between two others. */
    strongest(low = 0, high = rate / 2) {
      const best = power.reduce(
        (top, x, k) => (k * binHz >= low && k * binHz <= high && (top < 0 || x > power[top]) ? k : top),
        -1,
      );
      return sumOver(near(best * binHz), (hz) => hz) / sumOver(near(best * binHz));
    },
  };
}

/** The channels that come out of a chain which is fed `input`, an array for each channel. */
export const through = (chain, input, options = {}, ...statements) =>
  channelsOf([`it = ${chain}`, '[input~] -> it -> [dac~ 1]', ...statements].join('\n'), {
    input,
    frames: input[0].length,
    ...options,
  });

export const impulse = (frames) => Float32Array.from({ length: frames }, (_, i) => Number(i === 0));

/** The options that put a file beside the patch. */
export const withFile = (name, planes, rate, settings = {}) => ({
  files: {
    [`/patches/${name}`]: encode(interleave(planes), { format: 'f32', rate, channels: planes.length, ...settings }),
  },
});
