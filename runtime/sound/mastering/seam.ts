/**
 * A crossfade that keeps the level of everything in it. An equal-power fade does that for noise only: a tone meets
 * itself at some phase, and swells or cancels. So the two sides are compared frequency by frequency. Where they are
 * the same tone, its phase is turned gradually from one to the other, and every band gets the gains that its
 * correlation calls for.
 */
import { RealFft } from '../analysis/fft.ts';
import { channelOf, interleave, peakOf } from '../formats/samples.ts';
import { smoothStep } from './fades.ts';
import { alignPeriods } from './periods.ts';

/** The fade moves through this many fixed filters. Blending neighbours loses at most cos(π / 2·STEPS). */
const STEPS = 16;
/** The share of each end that stays untouched, and that the filters may ring into. */
const MARGIN = 1 / 6;
const TONAL_COHERENCE = 0.7;
const NEIGHBOURS = 12;
/** A phase difference of exactly π is common, so phases wrap a little away from π, where rounding cannot flip them. */
const BRANCH = Math.PI + 0.1234;

interface Relation {
  /** For each bin, how far the second side is ahead, in radians. */
  readonly turn: Float64Array;
  /** For each bin, the correlation once that is made up for. */
  readonly correlation: Float64Array;
}

function crossSpectrum(from: Float32Array, to: Float32Array, size: number) {
  const fft = new RealFft(size);
  const [real, imaginary, fromPower, toPower] = Array.from({ length: 4 }, () => new Float64Array(size / 2 + 1));
  for (let start = 0; start + size <= from.length; start += size / 4) {
    const a = fft.ofWindow(from.subarray(start, start + size)).slice();
    const b = fft.ofWindow(to.subarray(start, start + size));
    for (let bin = 0, re = 0, im = 1; bin < real.length; bin++, re += 2, im += 2) {
      real[bin] += b[re] * a[re] + b[im] * a[im];
      imaginary[bin] += b[im] * a[re] - b[re] * a[im];
      fromPower[bin] += a[re] ** 2 + a[im] ** 2;
      toPower[bin] += b[re] ** 2 + b[im] ** 2;
    }
  }
  return { real, imaginary, power: fromPower.map((power, bin) => Math.sqrt(power * toPower[bin]) + 1e-30) };
}

function relate(from: Float32Array, to: Float32Array, size: number): Relation {
  const { real, imaginary, power } = crossSpectrum(from, to, size);
  const coherence = power.map((total, bin) => Math.hypot(real[bin], imaginary[bin]) / total);
  const tonal = (bin: number) => coherence[bin] > TONAL_COHERENCE;
  const turn = new Float64Array(power.length);
  const correlation = power.map((_, bin) => {
    if (tonal(bin)) {
      // All the bins of one tone must turn together.
      let peak = bin;
      for (const side of [-1, 1]) while (tonal(peak + side) && power[peak + side] > power[peak]) peak += side;
      const angle = Math.atan2(imaginary[peak], real[peak]);
      if (peak > 0) turn[bin] = angle < BRANCH - 2 * Math.PI ? angle + 2 * Math.PI : angle;
      return Math.max((real[bin] * Math.cos(turn[bin]) + imaginary[bin] * Math.sin(turn[bin])) / power[bin], 0);
    }
    // One bin of noise says little.
    let sum = 0;
    let count = 0;
    for (let other = Math.max(bin - NEIGHBOURS, 0); other <= bin + NEIGHBOURS && other < power.length; other++) {
      if (tonal(other)) continue;
      sum += real[other] / power[other];
      count++;
    }
    return sum / count;
  });
  return { turn, correlation };
}

/** The spectrum of the mix at `progress` from 0 to 1. */
function mixSpectra(a: Float64Array, b: Float64Array, { turn, correlation }: Relation, progress: number) {
  const mix = new Float64Array(a.length);
  const last = a.length / 2 - 1;
  const spread = last / (turn.length - 1);
  const rest = 1 - progress;
  turn.forEach((angle, band) => {
    const level = Math.sqrt(rest ** 2 + progress ** 2 + 2 * rest * progress * correlation[band]);
    const [aCos, aSin] = [Math.cos(progress * angle), Math.sin(progress * angle)].map((part) => (part * rest) / level);
    const [bCos, bSin] = [Math.cos(rest * angle), -Math.sin(rest * angle)].map((part) => (part * progress) / level);
    for (let bin = Math.max(Math.ceil((band - 0.5) * spread), 0); bin < (band + 0.5) * spread && bin <= last; bin++) {
      const re = 2 * bin;
      const im = re + 1;
      mix[re] = a[re] * aCos - a[im] * aSin + b[re] * bCos - b[im] * bSin;
      mix[im] = a[re] * aSin + a[im] * aCos + b[re] * bSin + b[im] * bCos;
    }
  });
  return mix;
}

function turnPhases(from: Float32Array, to: Float32Array, progress: Float64Array, window: number, fft: RealFft) {
  const { length } = from;
  const relation = relate(from, to, window);
  const tapered = (samples: Float32Array) =>
    samples.map((sample, at) => sample * smoothStep(Math.min(at, length - at) / (length * MARGIN * 0.75)));
  const a = fft.of(tapered(from)).slice();
  const b = fft.of(tapered(to)).slice();

  const result = new Float32Array(length);
  for (let step = 0; step <= STEPS; step++) {
    const mix = step === 0 ? from : step === STEPS ? to : fft.inverse(mixSpectra(a, b, relation, step / STEPS));
    for (let at = 0; at < length; at++) {
      const weight = 1 - Math.abs(progress[at] * STEPS - step);
      if (weight > 0) result[at] += weight * mix[at];
    }
  }
  return result;
}

function blendChannel(from: Float32Array, to: Float32Array, rate: number, fft: RealFft): Float32Array {
  const { length } = from;
  const window = 2 ** Math.floor(Math.log2(Math.min(length / 8, rate / 2)));
  if (window < 8) return from.map((sample, at) => sample + (to[at] - sample) * smoothStep(at / (length - 1 || 1)));

  const progress = Float64Array.from(from, (_, at) => smoothStep((at / length - MARGIN) / (1 - 2 * MARGIN)));
  const turned = turnPhases(from, to, progress, window, fft);
  const ceiling = 1.01 * Math.max(peakOf(from), peakOf(to));
  const aligned = peakOf(turned) > ceiling ? alignPeriods(from, to, progress, rate, fft) : undefined;
  if (!aligned) return turned;
  // A fractional shift makes a sharp edge ring.
  return turnPhases(...aligned, progress, window, fft).map((sample) => Math.min(Math.max(sample, -ceiling), ceiling));
}

/** Interleaved samples that begin as `from` and end as `to`, which are equally long. */
export function blend(from: Float32Array, to: Float32Array, rate: number, channels: number): Float32Array {
  const fft = new RealFft(2 ** Math.ceil(Math.log2(Math.max((1.05 * from.length) / channels, 16))));
  return interleave(
    Array.from({ length: channels }, (_, channel) => {
      const first = channelOf(from, channels, channel);
      const second = channelOf(to, channels, channel);
      return first.every((sample, at) => sample === second[at]) ? first : blendChannel(first, second, rate, fft);
    }),
  );
}
