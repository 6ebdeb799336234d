/** Finds the fundamental that best explains a set of peaks. */
import { portable } from '../../../../../runtime/authoring/index.ts';
import {
  HARMONIC_STEPS,
  harmonicNumber,
  indexOfGreatest,
  octavesIn,
  ratioOf,
  STEPS_PER_OCTAVE,
  stepsOf,
} from '../harmonics.ts';
import type { Peak } from './peaks.ts';

const VOTING_PEAKS = 12;
const STEPS_PER_VOTE = 3;
const HARMONIC_TOLERANCE = 0.015;
const LEAST_WEIGHTED_SHARE = 0.4;

export interface PitchRules {
  readonly harmonicWeights: readonly number[];
  /** A peak's loudness is its amplitude to this power. */
  readonly exponent: number;
  /** Undefined for the test of Pd 0.53, which asks for a fixed share of the weighted votes. */
  readonly leastQuality: number | undefined;
}

export interface Pitch {
  /** 0 if there is none. */
  readonly hz: number;
  /** The share of the peaks' loudness that is in its harmonics. */
  readonly quality: number;
  /** The share of that which is in even harmonics. */
  readonly evenness: number;
}

export const NO_PITCH: Pitch = { hz: 0, quality: 0, evenness: 0 };

/** Σ aᵢ·fᵢ / Σ aᵢ·hᵢ over the peaks that are near a harmonic h of the guess. */
function fitted(guess: number, peaks: readonly Peak[]): number {
  let [frequencies, harmonics] = [0, 0];
  for (const { hz, amplitude } of peaks) {
    const harmonic = harmonicNumber(hz, guess, HARMONIC_TOLERANCE);
    if (harmonic === 0) continue;
    frequencies += amplitude * hz;
    harmonics += amplitude * harmonic;
  }
  return harmonics > 0 ? frequencies / harmonics : guess;
}

export class PitchFinder {
  /** For each step up from one cycle a frame, the votes as the harmonics' weights count them. */
  readonly scores: Float32Array;
  private readonly loudness: Float32Array;
  private readonly evenLoudness: Float32Array;

  constructor(private readonly size: number) {
    const steps = STEPS_PER_OCTAVE * octavesIn(size);
    this.scores = new Float32Array(steps);
    this.loudness = new Float32Array(steps);
    this.evenLoudness = new Float32Array(steps);
  }

  find(peaks: readonly Peak[], rate: number, { harmonicWeights, exponent, leastQuality }: PitchRules): Pitch {
    if (peaks.length === 0) return NO_PITCH;
    const { scores, loudness, evenLoudness } = this;
    const lowestHz = rate / this.size;
    const voters = [...peaks].sort((a, b) => b.amplitude - a.amplitude).slice(0, VOTING_PEAKS);
    for (const tally of [scores, loudness, evenLoudness]) tally.fill(0);
    let total = 0;
    for (const { hz, amplitude } of voters) {
      const strength = portable.pow(amplitude / 2, exponent);
      this.vote(stepsOf(hz / lowestHz), strength, harmonicWeights);
      total += strength;
    }

    const best = indexOfGreatest(scores);
    const quality = loudness[best] / total;
    // Single precision, so that a least quality of 1 can be met.
    const isClear =
      leastQuality === undefined
        ? scores[best] >= LEAST_WEIGHTED_SHARE * total
        : loudness[best] >= Math.fround(leastQuality * total);
    if (!isClear || !(quality > 0) || best === scores.length - 1) return NO_PITCH;
    // At the lowest step, a neighbour is missing. Pd 0.53 stays on the step, and later ones repeat its score.
    const above = scores[best + 1];
    const below = best > 0 ? scores[best - 1] : leastQuality === undefined ? above : scores[best];
    const centroid = best + ((above - below) / (below + scores[best] + above) || 0);
    return { hz: fitted(lowestHz * ratioOf(centroid), voters), quality, evenness: evenLoudness[best] / loudness[best] };
  }

  /** A peak votes for the steps around each fundamental that it could be a harmonic of. */
  private vote(peakStep: number, strength: number, weights: readonly number[]): void {
    const { scores, loudness, evenLoudness } = this;
    HARMONIC_STEPS.forEach((interval, index) => {
      const first = Math.trunc(peakStep - interval - 0.5);
      const end = Math.min(first + STEPS_PER_VOTE, scores.length);
      for (let step = Math.max(first, 0); step < end; step++) {
        scores[step] += strength * weights[index];
        loudness[step] += strength;
        if (index % 2 === 1) evenLoudness[step] += strength;
      }
    });
  }
}
