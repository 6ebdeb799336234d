/** Finds the strongest sinusoids in a frame. Frequencies are in half bins until they are given out. */
import type { Box } from '../../../../../runtime/authoring/index.ts';
import { clamp } from '../../../../shared/messages.ts';
import {
  binOf,
  type Complex,
  detuning,
  HalfBinSpectrum,
  hann,
  hannGain,
  minus,
  powerOf,
  sinc,
  turned,
} from '../spectrum.ts';

const QUARTER_TURN = Math.PI / 2;
const LOWEST_POINT = 2;
const UNUSED_TOP_POINTS = 4;
/** A peak must pass this share of the summed power one bin to either side. */
const PROMINENCE = 0.6;
/** Of the whole frame's power. */
const LEAST_SHARE = 1e-10;
/** How many points below itself a peak masks. Upwards there is no limit. */
const MASK_REACH = 50;
const REFINEMENTS = 2;

interface Sinusoid {
  readonly point: number;
  /** Half the amplitude, with the phase at the frame's start. */
  readonly phasor: Complex;
}

export interface Peak {
  readonly hz: number;
  readonly amplitude: number;
  readonly cosine: number;
  readonly sine: number;
}

/** A peak of power P hides itself, its two neighbours, and whatever is under P / (1 + d⁴) at a distance d. */
function hides(peakPower: number, power: number, distance: number): boolean {
  const square = distance * distance;
  return square < 4 || (distance >= -MASK_REACH && power * (1 + square * square) <= peakPower);
}

export class PeakFinder {
  private readonly spectrum: HalfBinSpectrum;
  /** Under a sine window: |X[k+1] − X[k−1]|² */
  private readonly powers: Float32Array;
  private readonly candidates: Int32Array;

  constructor(
    box: Box,
    readonly size: number,
  ) {
    this.spectrum = new HalfBinSpectrum(box, size);
    this.powers = new Float32Array(size);
    this.candidates = new Int32Array(size);
  }

  /** The peaks, strongest first, and the mean square of all that lies below `highestHz`. */
  find(frame: Float32Array, rate: number, most: number, highestHz: number): { peaks: Peak[]; power: number } {
    const { size } = this;
    const hzPerPoint = rate / (2 * size);
    const end = clamp(Math.trunc(highestHz / hzPerPoint), 0, size - UNUSED_TOP_POINTS);
    this.spectrum.take(frame);
    // Pd leaves this part out, which shifts a peak that is next to Nyquist.
    this.spectrum.im[size - 1] = 0;
    const total = this.measure(end);
    if (!Number.isFinite(total)) return { peaks: [], power: 0 };
    const sinusoids = this.strongestPoints(end, most, LEAST_SHARE * total).map((point) => this.estimate(point));
    for (let pass = 0; pass < REFINEMENTS; pass++) this.refineAll(sinusoids);
    const peaks = sinusoids.map(({ point, phasor }) => ({
      hz: point * hzPerPoint,
      amplitude: 2 * Math.sqrt(powerOf(phasor)),
      cosine: 2 * phasor.re,
      sine: -2 * phasor.im,
    }));
    return { peaks, power: total / (2 * size * size) };
  }

  /** Fills in `powers`, and gives their sum. */
  private measure(end: number): number {
    const { powers } = this;
    const { re, im } = this.spectrum;
    let total = 0;
    powers[0] = 4 * im[1] * im[1];
    for (let k = 1; k < end; k++) {
      const real = re[k + 1] - re[k - 1];
      const imaginary = im[k + 1] - im[k - 1];
      powers[k] = real * real + imaginary * imaginary;
      if (k >= LOWEST_POINT) total += powers[k];
    }
    powers.fill(0, end);
    return total;
  }

  /** Takes the strongest candidate and drops those that it hides, again and again. */
  private strongestPoints(end: number, most: number, floor: number): number[] {
    const { powers, candidates } = this;
    let count = 0;
    for (let k = LOWEST_POINT; k < end; k++) {
      if (powers[k] >= floor && powers[k] > PROMINENCE * (powers[k - 2] + powers[k + 2])) candidates[count++] = k;
    }
    const chosen: number[] = [];
    // The first round has no peak to hide anything, and only finds the strongest.
    let peak = -LOWEST_POINT;
    let peakPower = 0;
    while (chosen.length < most) {
      let kept = 0;
      let next = 0;
      let nextPower = 0;
      for (let i = 0; i < count; i++) {
        const point = candidates[i];
        const power = powers[point];
        if (hides(peakPower, power, point - peak)) continue;
        candidates[kept++] = point;
        if (power > nextPower) {
          next = point;
          nextPower = power;
        }
      }
      if (kept === 0) break;
      chosen.push(next);
      peak = next;
      peakPower = nextPower;
      count = kept;
    }
    return chosen;
  }

  /**
   * A first guess under the sine window. With D = X[k+1] − X[k−1], the detuning in bins is
   * (|X[k+1]|² − |X[k−1]|²) / 2|D|², and the window's gain is sinc(θ + π/2) + sinc(θ − π/2) at θ = π · detuning.
   */
  private estimate(point: number): Sinusoid {
    const below = binOf(this.spectrum, point - 1);
    const above = binOf(this.spectrum, point + 1);
    const windowed = minus(above, below);
    const detune = clamp((powerOf(above) - powerOf(below)) / (2 * powerOf(windowed)), -0.5, 0.5);
    const angle = Math.PI * detune;
    const gain = sinc(angle + QUARTER_TURN) + sinc(angle - QUARTER_TURN);
    return { point: point + 2 * detune, phasor: turned(windowed, -angle, 1 / (gain * this.size)) };
  }

  /** Goes upwards, so that each has its lower neighbour's new value. That of the lowest is its own mirror image. */
  private refineAll(sinusoids: Sinusoid[]): void {
    const order = sinusoids.map((_, i) => i).sort((a, b) => sinusoids[a].point - sinusoids[b].point);
    order.forEach((index, rank) => {
      const { point, phasor } = sinusoids[index];
      const lower = rank > 0 ? sinusoids[order[rank - 1]] : { point: -point, phasor: { ...phasor, im: -phasor.im } };
      const neighbours = rank + 1 < order.length ? [lower, sinusoids[order[rank + 1]]] : [lower];
      sinusoids[index] = this.refine(Math.round(point), neighbours) ?? sinusoids[index];
    });
  }

  /** Measures again under a Hann window, without what the neighbours leak into these bins. */
  private refine(point: number, neighbours: readonly Sinusoid[]): Sinusoid | undefined {
    if (point < 0 || point + 2 > this.size) return undefined;
    const below = this.without(neighbours, point - 2);
    const above = this.without(neighbours, point + 2);
    const windowed = hann(below, this.without(neighbours, point), above);
    if (powerOf(windowed) === 0) return undefined;
    const detune = clamp(detuning(below, windowed, above), -0.5, 0.5);
    const angle = Math.PI * detune;
    return { point: point + 2 * detune, phasor: turned(windowed, -angle, 1 / (hannGain(angle) * this.size)) };
  }

  /** A sinusoid with the phasor a puts N · a · sinc δ · e^(−iδ(N − ½)/N) at a point that is 2δ/π above it. */
  private without(sinusoids: readonly Sinusoid[], point: number): Complex {
    const { size } = this;
    let rest = binOf(this.spectrum, point);
    for (const sinusoid of sinusoids) {
      const angle = QUARTER_TURN * (point - sinusoid.point);
      rest = minus(rest, turned(sinusoid.phasor, (-angle * (size - 0.5)) / size, size * sinc(angle)));
    }
    return rest;
  }
}
