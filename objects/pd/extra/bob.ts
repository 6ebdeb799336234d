import { type Atoms, defineSignal, dual, floatOf, signal } from '../../../runtime/authoring/index.ts';
import { PD_PI } from '../filters/simple.ts';

const STAGES = 4;
const MOST_OVERSAMPLING = 64;

/**
 * y₁′ = k·(S(x − r·y₄) − S(y₁)) and yₙ′ = k·(S(yₙ₋₁) − S(yₙ)), where S saturates; solved by Runge–Kutta.
 * The model is that of Miller Puckette's [bob~].
 */
class Ladder {
  readonly y = new Float64Array(STAGES);
  saturation = 3;
  oversampling = 2;
  private readonly slope = new Float64Array(STAGES);
  private readonly slopeSum = new Float64Array(STAGES);

  run(inputs: readonly Float32Array[], out: Float32Array, rate: number, stage: number): void {
    const [signal, cutoff, resonance] = inputs;
    const { y, slopeSum, oversampling } = this;
    for (let i = 0; i < out.length; i++) {
      const k = (2 * PD_PI * cutoff[i]) / (oversampling * rate);
      const r = Math.max(0, resonance[i]);
      for (let step = 0; step < oversampling; step++) {
        this.addSlope(signal[i], r, 0, 1);
        this.addSlope(signal[i], r, k / 2, 2);
        this.addSlope(signal[i], r, k / 2, 2);
        this.addSlope(signal[i], r, k, 1);
        for (let n = 0; n < STAGES; n++) {
          y[n] += (k / 6) * slopeSum[n];
          slopeSum[n] = 0;
        }
      }
      out[i] = y[stage];
    }
    const size = Math.abs(y[0]) + Math.abs(y[1]) + Math.abs(y[2]) + Math.abs(y[3]);
    if (!(size > 1e-20 && size < Infinity)) this.clear();
  }

  clear(): void {
    this.y.fill(0);
    this.slope.fill(0);
  }

  /** Takes the slope at a point `ahead` along the last slope. */
  private addSlope(x: number, r: number, ahead: number, weight: number): void {
    const { y, slope, slopeSum } = this;
    let drive = this.saturated(x - r * (y[STAGES - 1] + ahead * slope[STAGES - 1]));
    for (let n = 0; n < STAGES; n++) {
      const level = this.saturated(y[n] + ahead * slope[n]);
      slope[n] = drive - level;
      slopeSum[n] += weight * slope[n];
      drive = level;
    }
  }

  private saturated(value: number): number {
    const ratio = value / this.saturation;
    const v = ratio > 1 ? 1 : ratio < -1 ? -1 : ratio;
    return this.saturation * (v - v * v * v * (1 / 3));
  }
}

export const bob = defineSignal({
  name: 'bob~',
  help: 'A model of the Moog ladder: a resonant low-pass filter that saturates.',
  example: '[phasor~ 55] -> [-~ 0.5] -> [bob~ @cutoff 800 @resonance 3] => [dac~]',
  inlets: {
    in: signal('The signal.'),
    cutoff: dual({ help: 'The cutoff frequency.', unit: 'Hz' }),
    resonance: dual({ help: 'The feedback; above 4, the filter oscillates.' }),
  },
  outlets: { out: signal('The filtered signal.') },
  messages: {
    'saturation LEVEL': 'Sets where the stages saturate; 3 at first.',
    'oversample N': `Takes N steps a sample, up to ${MOST_OVERSAMPLING}; 2 at first.`,
    clear: 'Forgets the past signal.',
    print: 'Shows its state on the console.',
  },
  create(box) {
    const ladder = new Ladder();
    const messages = {
      saturation: ([level]: Atoms) => void (ladder.saturation = Math.max(1e-3, floatOf(level))),
      oversample: ([count]: Atoms) =>
        void (ladder.oversampling = Math.max(1, Math.min(Math.trunc(floatOf(count)), MOST_OVERSAMPLING))),
      clear: () => ladder.clear(),
      print: () =>
        box.post(`state ${ladder.y.join(' ')}, saturation ${ladder.saturation}, oversample ${ladder.oversampling}`),
    };
    return {
      inlets: [{ messages }],
      prepare:
        ({ rate }) =>
        (inputs, outputs) =>
          // Before Pd 0.52, it gave its first stage.
          ladder.run(inputs, outputs[0], rate, box.compatibility < 52 ? 0 : STAGES - 1),
    };
  },
});
