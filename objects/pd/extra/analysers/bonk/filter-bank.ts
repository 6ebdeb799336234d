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
  private readonly length: number;
  /** The kernel's first half. About its middle, the cosines are even and the sines odd. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** Where the kernel is laid on the frame. */
  private readonly starts: readonly number[];

  /** The kernel is sin(π·t/L) · e^(2πi·centre·(t − L/2)/N), scaled to a gain of 1 at the centre. */
  constructor(
    size: number,
    readonly centre: number,
    readonly bandwidth: number,
  ) {
    const exactLength = (size * NARROWEST_BANDWIDTH) / bandwidth;
    const length = (this.length = Math.trunc(exactLength));
    const step = Math.trunc(SLIDE * exactLength);
    const slides = Math.trunc((size - length) / step);
    const margin = (size - length - slides * step) >> 1;
    this.starts = Array.from({ length: slides + 1 }, (_, i) => margin + i * step);
    const window = Float64Array.from({ length }, (_, t) => portable.sin((Math.PI * t) / length));
    const gain = 1 / (window.reduce((sum, weight) => sum + weight) * Math.sqrt(this.starts.length));
    const radians = (2 * Math.PI * centre) / size;
    const half = window.slice(0, (length >> 1) + 1);
    // A sample in the very middle is its own mirror image, and so is read twice.
    if (length % 2 === 0) half[length / 2] /= 2;
    this.cosines = half.map((weight, t) => gain * weight * portable.cos(radians * (t - length / 2)));
    this.sines = half.map((weight, t) => gain * weight * portable.sin(radians * (t - length / 2)));
  }

  power(frame: Float64Array): number {
    const { cosines, sines, starts, length } = this;
    const count = cosines.length;
    let power = 0;
    for (let slide = 0; slide < starts.length; slide++) {
      const start = starts[slide];
      let re = 0;
      let im = 0;
      for (let t = 1; t < count; t++) {
        const early = frame[start + t];
        const late = frame[start + length - t];
        re += (early + late) * cosines[t];
        im += (early - late) * sines[t];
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
