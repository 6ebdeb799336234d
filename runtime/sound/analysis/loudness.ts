/** Integrated loudness by ITU-R BS.1770, in constant memory. */
import { loudnessWeights } from '../formats/speakers.ts';

type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

/** The analogue prototypes that give the standard's coefficients at 48 kHz, transformed for any rate. */
function kWeighting(rate: number): [shelf: Biquad, highPass: Biquad] {
  const poles = (hz: number, q: number) => {
    const k = Math.tan(Math.PI * Math.min(hz / rate, 0.49));
    const a0 = 1 + k / q + k * k;
    return { k, q, a0, feedback: [(2 * (k * k - 1)) / a0, (1 - k / q + k * k) / a0] as const };
  };
  const { k, q, a0, feedback } = poles(1681.974450955533, 0.7071752369554196);
  const high = 10 ** (3.999843853973347 / 20);
  const middle = (high ** 0.4996667741545416 * k) / q;
  return [
    [(high + middle + k * k) / a0, (2 * (k * k - high)) / a0, (high - middle + k * k) / a0, ...feedback],
    [1, -2, 1, ...poles(38.13547087602444, 0.5003270373238773).feedback],
  ];
}

const toLufs = (power: number): number => 10 * Math.log10(power) - 0.691;

const ABSOLUTE_GATE = -70;
const RELATIVE_GATE = -10;
/** Blocks are kept as a histogram. It reaches far under the gate, since a gain may lift them over it. */
const LOWEST = -200;
const BINS_PER_LU = 100;
const BINS = (130 - LOWEST) * BINS_PER_LU;
const binOf = (lufs: number): number => Math.min(Math.max(Math.floor((lufs - LOWEST) * BINS_PER_LU), 0), BINS - 1);

export class LoudnessMeter {
  private readonly filters: [Biquad, Biquad];
  private readonly weights: number[];
  private readonly states: Float64Array[];
  /** A block is four steps of 100 ms. */
  private readonly stepFrames: number;
  private readonly steps: number[] = [];
  private energy = 0;
  private filled = 0;
  private readonly counts = new Float64Array(BINS);
  private readonly powers = new Float64Array(BINS);

  /** `speakers` is WAV's channel mask. */
  constructor(rate: number, channels: number, speakers?: number) {
    this.filters = kWeighting(rate);
    this.weights = loudnessWeights(channels, speakers);
    this.states = this.weights.map(() => new Float64Array(4));
    this.stepFrames = Math.ceil(rate / 10);
  }

  add(interleaved: Float32Array): void {
    const channels = this.weights.length;
    for (let at = 0; at < interleaved.length;) {
      const part = interleaved.subarray(at, at + (this.stepFrames - this.filled) * channels);
      this.weights.forEach((weight, channel) => (this.energy += weight * this.weightedEnergy(part, channel)));
      at += part.length;
      this.filled += part.length / channels;
      if (this.filled === this.stepFrames) this.endStep();
    }
  }

  /** In LUFS, as it would be after `gainDb`. A sound shorter than one block is measured as one. */
  integrated(gainDb = 0): number {
    if (this.steps.length < 4) {
      const energy = this.steps.reduce((sum, step) => sum + step, this.energy);
      return toLufs(energy / (this.steps.length * this.stepFrames + this.filled || 1)) + gainDb;
    }
    const floor = ABSOLUTE_GATE - gainDb;
    return this.meanAbove(Math.max(floor, this.meanAbove(floor) + RELATIVE_GATE)) + gainDb;
  }

  /** The gain in dB that brings the sound to `lufs`, or Infinity for silence. */
  gainFor(lufs: number): number {
    let gainDb = lufs - (this.integrated(ABSOLUTE_GATE - LOWEST) - ABSOLUTE_GATE + LOWEST);
    // The gain moves blocks across the absolute gate, which changes the loudness a little.
    for (let round = 0; round < 4 && Number.isFinite(gainDb); round++) {
      const reached = this.integrated(gainDb);
      if (Number.isFinite(reached)) gainDb += lufs - reached;
    }
    return gainDb;
  }

  private meanAbove(lufs: number): number {
    let count = 0;
    let power = 0;
    for (let bin = binOf(lufs); bin < BINS; bin++) {
      count += this.counts[bin];
      power += this.powers[bin];
    }
    return toLufs(power / (count || 1));
  }

  private weightedEnergy(interleaved: Float32Array, channel: number): number {
    const [[b0, b1, b2, a1, a2], [, , , c1, c2]] = this.filters;
    const state = this.states[channel];
    let s1 = state[0];
    let s2 = state[1];
    let t1 = state[2];
    let t2 = state[3];
    let energy = 0;
    for (let at = channel, step = this.weights.length; at < interleaved.length; at += step) {
      const x = interleaved[at];
      const y = b0 * x + s1;
      s1 = b1 * x + s2 - a1 * y;
      s2 = b2 * x - a2 * y;
      const z = y + t1;
      t1 = t2 - 2 * y - c1 * z;
      t2 = y - c2 * z;
      energy += z * z;
    }
    state.set([s1, s2, t1, t2].map((value) => (Math.abs(value) < 1e-30 ? 0 : value)));
    return energy;
  }

  private endStep(): void {
    if (this.steps.push(this.energy) > 4) this.steps.shift();
    this.energy = this.filled = 0;
    const power = this.steps.reduce((sum, step) => sum + step) / (4 * this.stepFrames);
    if (this.steps.length < 4 || !(toLufs(power) > LOWEST)) return;
    const bin = binOf(toLufs(power));
    this.counts[bin]++;
    this.powers[bin] += power;
  }
}
