/** A bounded-Q filter bank (Puckette, Apel and Zicarelli): even steps at the bottom, then even intervals. In bins. */
import { portable } from '../../../../../runtime/authoring/index.ts';

/** Of a sine window as long as the frame, at half power. */
const NARROWEST_BANDWIDTH = 1.5;
/** A kernel slides along the frame by a quarter of its length. */
const SLIDE = 0.25;
const SHORTEST_KERNEL = 4;

export interface BankDesign {
  readonly size: number;
  readonly filters: number;
  readonly halftones: number;
  readonly overlap: number;
  readonly firstBin: number;
  readonly leastBandwidth: number;
}

export class Filter {
  private readonly cosines: Float32Array;
  private readonly sines: Float32Array;
  /** Where the kernel is laid on the frame. */
  private readonly starts: readonly number[];

  /** The kernel is sin(π·t/L) · e^(2πi·centre·t/N), scaled so that a sinusoid of amplitude 2 has a power of 1. */
  constructor(
    size: number,
    readonly centre: number,
    readonly bandwidth: number,
  ) {
    const exactLength = (size * NARROWEST_BANDWIDTH) / bandwidth;
    const length = Math.trunc(exactLength);
    const step = Math.trunc(SLIDE * exactLength);
    const slides = Math.trunc((size - length) / step);
    const margin = (size - length - slides * step) >> 1;
    this.starts = Array.from({ length: slides + 1 }, (_, i) => margin + i * step);
    const window = Float32Array.from({ length }, (_, t) => portable.sin((Math.PI * t) / length));
    const gain = 1 / (window.reduce((sum, weight) => sum + weight) * Math.sqrt(this.starts.length));
    const radians = (2 * Math.PI * centre) / size;
    this.cosines = window.map((weight, t) => gain * weight * portable.cos(radians * t));
    this.sines = window.map((weight, t) => gain * weight * portable.sin(radians * t));
  }

  power(frame: Float32Array): number {
    const { cosines, sines } = this;
    let power = 0;
    for (const start of this.starts) {
      let re = 0;
      let im = 0;
      for (let t = 0; t < cosines.length; t++) {
        const sample = frame[start + t];
        re += sample * cosines[t];
        im += sample * sines[t];
      }
      power += re * re + im * im;
    }
    return power;
  }
}

/** With an overlap of 1, neighbours meet at half power. It stops early at Nyquist, or when kernels get too short. */
export function designBank({ size, filters, halftones, overlap, firstBin, leastBandwidth }: BankDesign): Filter[] {
  const ratio = portable.exp2(halftones / 12);
  // Half a band's width over its centre, if its edges are `ratio` apart.
  const relative = (ratio - 1) / (ratio + 1);
  const least = Math.max(leastBandwidth, NARROWEST_BANDWIDTH);
  const widthAt = (centre: number) => 2 * centre * relative * overlap;
  const bank: Filter[] = [];
  let centre = Math.max(firstBin, least / NARROWEST_BANDWIDTH);
  let bandwidth = Math.max(widthAt(centre), least);
  while (bank.length < filters && centre <= size / 2 && size * NARROWEST_BANDWIDTH >= SHORTEST_KERNEL * bandwidth) {
    bank.push(new Filter(size, centre, bandwidth));
    const next = (centre + bandwidth / (2 * overlap)) / (1 - relative);
    centre = widthAt(next) < least ? centre + least / overlap : next;
    bandwidth = Math.max(widthAt(next), least);
  }
  return bank;
}
