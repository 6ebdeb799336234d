/**
 * Hears attacks as growth in the bands' powers (Puckette, Apel and Zicarelli). Each band has a mask, which holds its
 * recent peak and then decays, and growth = Σ max(0, power / mask − 1).
 */
import { loudnessOf } from './loudness.ts';

export const MOST_ATTACK_FRAMES = 8;
/** An attack that goes on growing is reported after this many frames. */
const LONGEST_WAIT = 4;
const LEAST_MASK = 1e-15;

export class OnsetDetector {
  /** An attack starts when growth passes `high`, and is complete when it falls under `low`. */
  low = 2.5;
  high = 5;
  maskFrames = 4;
  maskDecay = 0.7;
  /** Growth is measured against the masks of so many frames ago. */
  attackFrames = 1;
  /** Whether growth is that of loudness, in place of power. */
  usesLoudness = false;
  /** The owner sets it once it has reported the attack, which until then is offered at each frame. */
  isReported = false;
  /** The newest first. */
  private readonly history: Float32Array[];
  /** Frames since each mask was raised. */
  private readonly ages: Float64Array;
  /** Frames since the attack started, counting from 1. Between attacks, 0. */
  private attackAge = 0;

  constructor(bands: number) {
    this.history = Array.from({ length: MOST_ATTACK_FRAMES }, () => new Float32Array(bands));
    this.ages = new Float64Array(bands);
  }

  /** During an attack, the peak powers since it started. */
  get masks(): Float32Array {
    return this.history[0];
  }

  /** Whether an attack is ready to be reported after this frame. */
  next(powers: Float32Array): boolean {
    const growth = this.growth(powers);
    this.updateMasks(powers);
    if (this.attackAge === 0) {
      if (growth > this.high) this.startAttack(powers);
      return false;
    }
    const isComplete = growth < this.low;
    const isDue = isComplete || this.attackAge > LONGEST_WAIT;
    this.attackAge = isComplete ? 0 : this.attackAge + 1;
    return isDue && !this.isReported;
  }

  private growth(powers: Float32Array): number {
    const masks = this.history[this.attackFrames - 1];
    let growth = 0;
    for (let band = 0; band < powers.length; band++) {
      if (powers[band] <= masks[band]) continue;
      const ratio = powers[band] / (masks[band] + LEAST_MASK);
      growth += (this.usesLoudness ? loudnessOf(ratio) : ratio) - 1;
    }
    return growth;
  }

  private updateMasks(powers: Float32Array): void {
    const { history, ages, masks: before } = this;
    const masks = history.pop()!;
    history.unshift(masks);
    for (let band = 0; band < powers.length; band++) {
      const decays = this.attackAge === 0 && ages[band] >= this.maskFrames;
      const mask = decays ? before[band] * this.maskDecay : before[band];
      masks[band] = Math.max(mask, powers[band]);
      ages[band] = powers[band] > mask ? 1 : ages[band] + 1;
    }
  }

  private startAttack(powers: Float32Array): void {
    this.attackAge = 1;
    this.isReported = false;
    this.masks.set(powers);
    this.ages.fill(0);
  }
}
