/** The logarithmic scale on which both pitch trackers let peaks vote for their possible fundamentals. */
import { portable } from '../../../../runtime/authoring/index.ts';

export const STEPS_PER_OCTAVE = 48;
export const HARMONICS = 16;

export const stepsOf = (ratio: number): number => STEPS_PER_OCTAVE * portable.log2(ratio);
export const ratioOf = (steps: number): number => portable.exp2(steps / STEPS_PER_OCTAVE);

/** How far each harmonic lies above the fundamental, which comes first. */
export const HARMONIC_STEPS = Array.from({ length: HARMONICS }, (_, i) => stepsOf(i + 1));

/** The whole octaves in a number from 1 up. */
export const octavesIn = (size: number): number => 31 - Math.clz32(size);

/** Which harmonic a frequency is, if it is within a relative tolerance of one. Otherwise 0. */
export function harmonicNumber(frequency: number, fundamental: number, tolerance: number): number {
  const ratio = frequency / fundamental;
  const nearest = Math.round(ratio);
  return nearest <= HARMONICS && Math.abs(ratio - nearest) < tolerance * nearest ? nearest : 0;
}

/** The first index of the greatest value. */
export function indexOfGreatest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}
