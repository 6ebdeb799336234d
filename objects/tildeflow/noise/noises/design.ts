/**
 * The filters behind the colours of `noises~`, in closed form for any rate.
 *
 * A real root r has the power gain (1 − r)² + 4r·sin²(ω/2). So digital filters make straight lines against
 * sin(ω/2) as analogue ones do against ω, and one more small filter turns sin(ω/2) into ω/2.
 */
import { portable } from '../../../../runtime/authoring/index.ts';

export interface Roots {
  readonly zeros: readonly number[];
  readonly poles: readonly number[];
}

/** Minimax fits to the gain (ω/2) / sin(ω/2) and to its square root, within 0.01 dB up to 20 kHz at 44.1 kHz. */
export const UNWARP: Roots = { zeros: [-0.062193, -0.522941], poles: [-0.181868, -0.579285] };
const HALF_UNWARP: Roots = { zeros: [-0.088537, -0.532036], poles: [-0.147546, -0.561009] };

export const inverse = ({ zeros, poles }: Roots): Roots => ({ zeros: poles, poles: zeros });

const halfSine = (hz: number, rate: number): number => portable.sin((Math.PI * hz) / rate);

/** The root whose gain turns upwards where sin(ω/2) is `corner`, rounded as the kernel will hold it. */
function rootAt(corner: number): number {
  const half = Math.sqrt(1 + corner * corner) - corner;
  return Math.fround(half * half);
}

/** With the DC blocker, the unwarping pair and the direct path, eight rungs fill three sets of four lanes. */
const RUNGS = 8;
const LOWEST_RUNG_HZ = 8;
const DC_BLOCKER_HZ = 3;
/** So far above sin(ω/2) = 1 that one root can stand for all the rungs beyond. */
const TOP_CORNER = 4;

/** ±3.01 dB an octave, from a ladder of poles and zeros that take turns at even steps of pitch. */
export function halfSlope(direction: 1 | -1, rate: number): Roots {
  const [bottom, blocker] = [halfSine(LOWEST_RUNG_HZ, rate), halfSine(DC_BLOCKER_HZ, rate)];
  const step = portable.pow(TOP_CORNER / bottom, 1 / (2 * RUNGS - 1));
  const corners = [bottom];
  while (corners.length < 2 * RUNGS) corners.push(corners.at(-1)! * step);
  // Each end moves to do the work of the endless ladder beyond it, and the lower one undoes the blocker's droop.
  const beyond = 1 + 1 / (step * step);
  corners[0] = Math.sqrt((bottom * bottom) / beyond + direction * blocker * blocker);
  corners[2 * RUNGS - 1] *= Math.sqrt(beyond);
  const everyOther = (first: number) => corners.filter((_, i) => i % 2 === first).map(rootAt);
  const rising = { zeros: [...everyOther(0), ...HALF_UNWARP.zeros], poles: [...everyOther(1), ...HALF_UNWARP.poles] };
  const { zeros, poles } = direction > 0 ? rising : inverse(rising);
  return { zeros: [1, ...zeros], poles: [rootAt(blocker), ...poles] };
}

const product = (roots: readonly number[], factor: (root: number) => number): number =>
  roots.reduce((sum, root) => sum * factor(root), 1);

export function powerAt({ zeros, poles }: Roots, hz: number, rate: number): number {
  const sine = halfSine(hz, rate);
  const gain = (root: number) => (1 - root) * (1 - root) + 4 * root * sine * sine;
  return product(zeros, gain) / product(poles, gain);
}

export interface Branch {
  readonly pole: number;
  readonly gain: number;
}

/** The same filter as one-poles side by side, in the order of its poles. The last is the direct path. */
export function partialFractions({ zeros, poles }: Roots): Branch[] {
  const branches = poles.map((pole) => {
    const factor = (root: number) => 1 - root / pole;
    return {
      pole,
      gain:
        product(zeros, factor) /
        product(
          poles.filter((other) => other !== pole),
          factor,
        ),
    };
  });
  return [...branches, { pole: 0, gain: product(zeros, Number) / product(poles, Number) }];
}

/**
 * How to mix unrelated draws into the states that one-poles have after a long run on such draws: the rows of the
 * Cholesky factor of their covariance, 1 / (1 − pᵢ·pⱼ).
 */
export function settledMix(poles: readonly number[]): number[][] {
  const rows = poles.map(() => poles.map(() => 0));
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = rows[j].slice(0, j).reduce((sum, x, k) => sum - x * row[k], 1 / (1 - poles[i] * poles[j]));
      row[j] = i === j ? Math.sqrt(rest) : rest / rows[j][j];
    }
  });
  return rows;
}

/** −20 dBFS */
const LEVEL = 0.1;
const [LOWEST_HZ, HIGHEST_HZ] = [20, 20000];
const STEPS = 48;

/** The gain that puts white noise of this variance at the common level, after a filter with this power gain. */
export function levelling(variance: number, rate: number, power: (hz: number) => number): number {
  // Simpson's rule, in even steps of pitch.
  const step = portable.log(Math.min(HIGHEST_HZ, rate / 2) / LOWEST_HZ) / STEPS;
  const ratio = portable.exp(step);
  let sum = 0;
  for (let i = 0, hz = LOWEST_HZ; i <= STEPS; i++, hz *= ratio)
    sum += (i % STEPS ? 2 + 2 * (i % 2) : 1) * hz * power(hz);
  return LEVEL / Math.sqrt((variance * sum * step) / 3 / (rate / 2));
}
