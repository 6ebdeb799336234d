import {
  add,
  type Atoms,
  cell,
  clamp,
  defineSignal,
  div,
  double,
  dual,
  floatOf,
  max,
  mul,
  type Real,
  type Routine,
  setting,
  signal,
  type SignalBox,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { PD_PI } from '../filters/simple.ts';

const STAGES = 4;
const MOST_OVERSAMPLING = 64;
/** A kernel repeats its code for each step, so more steps than this are left to a loop in JavaScript. */
const MOST_COMPILED_STEPS = 4;

const LEVELS = Array.from({ length: STAGES }, (_, n) => cell(`y${n + 1}`, 'f64', { observed: true }));
const SATURATION = cell('saturation', 'f64');
const STEPS = cell('steps', 'i32');

/**
 * y₁′ = k·(S(x − r·y₄) − S(y₁)) and yₙ′ = k·(S(yₙ₋₁) − S(yₙ)), where S saturates; solved by Runge–Kutta.
 * The model is that of Miller Puckette's [bob~].
 */
function ladderStep(y: readonly Real[], x: Real, r: Real, k: Real): Real[] {
  const limit = setting(SATURATION);
  function saturated(value: Real): Real {
    const v = clamp(mul(value, div(1, limit)), -1, 1);
    return mul(limit, sub(v, mul(v, v, v, 1 / 3)));
  }
  function slopesAt(point: readonly Real[]): Real[] {
    const levels = [sub(x, mul(r, point[STAGES - 1])), ...point].map(saturated);
    return point.map((_, n) => sub(levels[n], levels[n + 1]));
  }
  const along = (slopes: readonly Real[], distance: Real) => y.map((level, n) => add(level, mul(distance, slopes[n])));
  const half = mul(k, 0.5);
  const first = slopesAt(y);
  const second = slopesAt(along(first, half));
  const third = slopesAt(along(second, half));
  const fourth = slopesAt(along(third, k));
  return along(
    y.map((_, n) => add(first[n], mul(2, second[n]), mul(2, third[n]), fourth[n])),
    div(k, 6),
  );
}

/** The same for any number of steps. */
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

  private clear(): void {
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

/** Before Pd 0.52, it gave its first stage. */
const heardStageOf = (box: SignalBox): number => (box.compatibility < 52 ? 0 : STAGES - 1);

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
    const [levels, saturation, steps] = [LEVELS.map((key) => box.cell(key)), box.cell(SATURATION), box.cell(STEPS)];
    saturation.set(3);
    steps.set(2);

    function oversample([given]: Atoms): void {
      const count = Math.max(1, Math.min(Math.trunc(floatOf(given)), MOST_OVERSAMPLING));
      if (count !== steps.get() && Math.min(count, steps.get()) <= MOST_COMPILED_STEPS) box.recompile();
      steps.set(count);
    }
    function routineAt(rate: number): Routine {
      const ladder = new Ladder();
      return (inputs, outputs) => {
        ladder.saturation = saturation.get();
        ladder.oversampling = steps.get();
        for (let n = 0; n < STAGES; n++) ladder.y[n] = levels[n].get();
        ladder.run(inputs, outputs[0], rate, heardStageOf(box));
        for (let n = 0; n < STAGES; n++) levels[n].set(ladder.y[n]);
      };
    }
    const messages = {
      saturation: ([level]: Atoms) => saturation.set(Math.max(1e-3, floatOf(level))),
      oversample,
      clear: () => levels.forEach((level) => level.set(0)),
      print: () =>
        box.post(
          `state ${levels.map((level) => level.get()).join(' ')}, saturation ${saturation.get()}, oversample ${steps.get()}`,
        ),
    };
    return {
      inlets: [{ messages }],
      prepare: ({ rate }) => (steps.get() > MOST_COMPILED_STEPS ? routineAt(rate) : undefined),
    };
  },
  variant: (box) => ({ steps: box.cell(STEPS).get(), stage: heardStageOf(box) }),
  kernel({ in: x, cutoff, resonance }, { rate, variant: { steps, stage } }) {
    const levels = LEVELS.map((key) => state(key));
    const k = div(mul(2 * PD_PI, double(cutoff)), steps * rate);
    const [drive, r] = [double(x), double(max(0, resonance))];
    let y = levels.map(({ value }) => value);
    for (let step = 0; step < steps; step++) y = ladderStep(y, drive, r, k);
    return levels.map((level, n) => level.set(y[n]))[stage];
  },
});
