/** Finds up to three fundamentals by the likelihood function of Puckette, Apel and Zicarelli. In half bins. */
import {
  HARMONIC_STEPS,
  harmonicNumber,
  HARMONICS,
  indexOfGreatest,
  octavesIn,
  ratioOf,
  STEPS_PER_OCTAVE,
  stepsOf,
} from '../harmonics.ts';
import type { Peak } from './peaks.ts';

/** The frequency of step 0. */
const LOWEST_CANDIDATE = 4;
/** Two and a half cycles a frame. */
const LOWEST_PITCH = 5;
/** A vote that reaches further below step 0 is dropped. */
const LOWEST_STEP = -10;
/** From a relative deviation to the steps that four such deviations span. */
const STEPS_PER_DEVIATION = 4 / 0.0145453;
const HARMONIC_TOLERANCE = 0.023;
const LEAST_WIDTH = 0.03;
/** Of the frame's power, for a pitch with few harmonics. */
const LEAST_SHARE = 0.01;

const WHOLE_HARMONIC_STEPS = HARMONIC_STEPS.map(Math.round);

export interface Fundamental {
  readonly frequency: number;
  /** (Σ ∜power)⁴ over its harmonics. */
  readonly power: number;
}

const loudnessOf = (power: number): number => Math.sqrt(Math.sqrt(power));

/**
 * For each harmonic h that it could be, a peak adds a parabola of the height loudness / ((h − 1 + rolloff) · spread),
 * where the spread is its uncertainty in steps.
 */
function likelihoods(peaks: readonly Peak[], steps: number, rolloff: number): Float32Array {
  const scores = new Float32Array(steps);
  for (const { frequency, width, power } of peaks) {
    const peakStep = stepsOf(frequency / LOWEST_CANDIDATE);
    const spread = (STEPS_PER_DEVIATION * width) / frequency;
    const span = Math.max(spread, 2);
    const strength = loudnessOf(power) / Math.max(spread, 1);
    for (let index = 0; index < HARMONICS; index++) {
      const centre = peakStep - HARMONIC_STEPS[index];
      const first = Math.trunc(centre + 0.5 - span / 2);
      if (centre >= steps || first < LOWEST_STEP) continue;
      const last = Math.min(Math.trunc(centre + 0.5 + span / 2), steps - 1);
      for (let step = Math.max(first, 0); step <= last; step++) {
        const offset = (step - centre) / span;
        scores[step] += (strength / (index + rolloff)) * (1 - offset * offset);
      }
    }
  }
  return scores;
}

/** The best step, then the best local maxima that have no better score a harmonic interval away. */
function likeliestSteps(scores: Float32Array, count: number): number[] {
  const best = indexOfGreatest(scores);
  if (count === 0 || !(scores[best] > 0)) return [];
  const others: number[] = [];
  for (let step = 1; count > 1 && step < scores.length - 1; step++) {
    const score = scores[step];
    if (step === best || score <= Math.max(0, scores[step - 1], scores[step + 1])) continue;
    const isBeaten = (interval: number) => scores[step - interval] > score || scores[step + interval] > score;
    if (!WHOLE_HARMONIC_STEPS.some(isBeaten)) others.push(step);
  }
  return [best, ...others.sort((a, b) => scores[b] - scores[a])].slice(0, count);
}

/** The mean of f/h over the harmonics of a guess, each weighted by 1 / (width · h)². None if they are few and weak. */
function confirmed(guess: number, peaks: readonly Peak[], totalPower: number): Fundamental[] {
  const sums = { harmonics: 0, lowHarmonics: 0, power: 0, loudness: 0, weights: 0, estimates: 0 };
  for (const peak of peaks) {
    const harmonic = harmonicNumber(peak.frequency, guess, HARMONIC_TOLERANCE);
    if (harmonic === 0) continue;
    const deviation = Math.max(peak.width, LEAST_WIDTH) * harmonic;
    const weight = 1 / (deviation * deviation);
    sums.harmonics++;
    if (harmonic < 8) sums.lowHarmonics++;
    sums.power += peak.power;
    sums.loudness += loudnessOf(peak.power);
    sums.weights += weight;
    sums.estimates += (weight * peak.frequency) / harmonic;
  }
  const isRich = sums.harmonics >= 7 && sums.lowHarmonics >= 4;
  if (!isRich && sums.power < LEAST_SHARE * totalPower) return [];
  const { loudness } = sums;
  const frequency = sums.estimates / sums.weights;
  return frequency >= LOWEST_PITCH ? [{ frequency, power: loudness * loudness * loudness * loudness }] : [];
}

export function findFundamentals(
  peaks: readonly Peak[],
  { size, totalPower, count, rolloff }: { size: number; totalPower: number; count: number; rolloff: number },
): Fundamental[] {
  const scores = likelihoods(peaks, STEPS_PER_OCTAVE * octavesIn(size / LOWEST_CANDIDATE), rolloff);
  return likeliestSteps(scores, count).flatMap((step) =>
    confirmed(LOWEST_CANDIDATE * ratioOf(step), peaks, totalPower),
  );
}
