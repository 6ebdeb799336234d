/**
 * A spectral tilt from a row of shelving filters, each with a gain in proportion to the slope. The proportions are
 * fitted for the rate by least squares, as in Abel and Berners' graphic equaliser (2004).
 */
import { defineSignal, dual, mul, portable, type Real, signal } from '../../../runtime/authoring/index.ts';
import { highShelf, lowShelf, lowShelfPower } from '../../shared/dsp/cookbook.ts';
import { decibelsToGain } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';

const PIVOT_HZ = 1000;
const [LOWEST_HZ, HIGHEST_HZ] = [30, 16300];
const [SHELVES, Q] = [6, 0.5];
/** A shelf's shape changes a little with its gain. Fitted at this slope, the errors at all others are alike. */
const FITTED_SLOPE = 7.5;

interface Shelf {
  readonly freq: number;
  readonly isLow: boolean;
  /** Its gain in dB, for a slope of 1 dB an octave. */
  readonly weight: number;
}

const geometric = (low: number, high: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => low * portable.pow(high / low, index / (count - 1)));

/** The weights of the columns whose sum is nearest to `target`, by Gauss-Jordan elimination of the normal equations. */
function leastSquares(columns: readonly number[][], target: readonly number[]): number[] {
  const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, x, index) => sum + x * b[index], 0);
  const rows = columns.map((column) => [...columns, target].map((other) => dot(column, other)));
  for (let pivot = 0; pivot < rows.length; pivot++) {
    const unit = rows[pivot].map((x) => x / rows[pivot][pivot]);
    rows.forEach((row, index) => (rows[index] = index === pivot ? unit : row.map((x, k) => x - row[pivot] * unit[k])));
  }
  return rows.map((row) => row.at(-1)!);
}

/** A shelf's response in dB. */
function levelOf({ freq, isLow }: Shelf, gain: number, rate: number, hz: number): number {
  const low = 10 * portable.log10(lowShelfPower({ freq, gain, q: Q }, rate, hz));
  return isLow ? low : gain - low;
}

function design(rate: number): { shelves: Shelf[]; offset: number } {
  const warped = (hz: number) => portable.tan((Math.PI * hz) / rate);
  const highest = Math.min(HIGHEST_HZ, 0.37 * rate);
  const lowest = Math.min(LOWEST_HZ, highest / 100);
  const points = geometric(lowest, highest, 64);
  let shelves = geometric(warped(lowest), 1.15 * warped(highest), SHELVES).map((corner): Shelf => {
    const freq = (portable.atan(corner) * rate) / Math.PI;
    return { freq, isLow: freq < PIVOT_HZ, weight: freq < PIVOT_HZ ? -2 : 2 };
  });

  /** Its response in dB, for each dB of its gain. */
  function shapeOf(shelf: Shelf): number[] {
    const gain = FITTED_SLOPE * Math.max(0.01, Math.abs(shelf.weight));
    return points.map((hz) => levelOf(shelf, gain, rate, hz) / gain);
  }

  const octaves = points.map((hz) => portable.log2(hz / PIVOT_HZ));
  let offset = 0;
  for (let round = 0; round < 3; round++) {
    const weights = leastSquares([...shelves.map(shapeOf), points.map(() => 1)], octaves);
    shelves = shelves.map((shelf, index) => ({ ...shelf, weight: weights[index] }));
    offset = weights[SHELVES];
  }
  return { shelves, offset };
}

export const tilt = defineSignal({
  name: 'tilt~',
  help: 'Tilts a spectrum about 1 kHz, which turns white noise into any colour.',
  example: '[noises~ white 0.3] -> [tilt~ -4.5] => [dac~]',
  args: ['slope'],
  inlets: {
    in: signal('Any signal.'),
    slope: dual({
      help: 'The gain for each octave up. From white, −3.01 is pink and −6.02 brown.',
      unit: 'dB',
      default: -3,
      range: [-9, 9],
    }),
  },
  outlets: { out: signal('The tilted signal, at its old level at 1 kHz.') },
  response({ slope }, { hz, rate }) {
    const { shelves, offset } = design(rate);
    const levels = shelves.map((shelf) => levelOf(shelf, slope * shelf.weight, rate, hz));
    return portable.pow(10, levels.reduce((sum, db) => sum + db, slope * offset) / 20);
  },
  kernel({ in: x, slope: wanted }, setup) {
    const { shelves, offset } = design(setup.rate);
    const slope = smoothed(wanted, setup, 'slope');
    const through = (y: Real, { freq, isLow, weight }: Shelf) =>
      (isLow ? lowShelf : highShelf)(y, { freq, gain: mul(slope, weight), q: Q }, setup.rate);
    return mul(shelves.reduce(through, x), decibelsToGain(mul(slope, offset)));
  },
});
