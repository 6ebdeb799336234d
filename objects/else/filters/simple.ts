/** Filters of order one, state-variable filters and the ladder. */
import {
  abs,
  add,
  and,
  clamp,
  div,
  double,
  dual,
  eq,
  ge,
  gt,
  lt,
  max,
  mul,
  previous,
  type Real,
  select,
  signal,
  spare,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { stateVariable, tuning } from '../../shared/dsp/cookbook.ts';
import { cos, onePole, pole, sin, tan, TWO_PI } from '../../shared/dsp/index.ts';
import { analogGain } from '../../shared/response.ts';
import { rungeKutta } from '../noise/chaos.ts';
import { signalObject } from '../parts/declare.ts';
import { onNoise, onTone } from '../parts/examples.ts';
import { softClip } from '../parts/kernels.ts';
import { bypassable, CLEAR, clearable, recompiling } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { angleOf, prototypeGain } from './coefficients.ts';
import { FILTER_INPUT, FILTER_OUTLET, hertz } from './ports.ts';

/** y = k·x + (1 − k)·y₁, 3 dB down at ω when 1 − k = c − √(c² − 1) and c = 2 − cos ω. */
const lop2 = signalObject({
  name: 'lop2~',
  help: 'A one-pole low-pass filter that is 3 dB down at its cutoff.',
  example: onNoise('lop2~ 500'),
  flags: { '-coeff': 'As `coeff 1`.' },
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('The cutoff.') },
  outlets: FILTER_OUTLET,
  attributes: { coeff: { help: "Unless 0, `freq` is the filter's coefficient, from 0 to 1." } },
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel({ in: x, freq, coeff }, { rate }) {
    const c = sub(2, cos(angleOf(freq, rate)));
    return onePole(x, select(eq(coeff, 0), sub(1, sub(c, sqrt(sub(mul(c, c), 1)))), clamp(freq, 0, 1)));
  },
});

/** The bilinear transform of 1 / (s + 1) or s / (s + 1), with g = tan(ω / 2). */
const firstOrder = (name: string, kind: 'low' | 'high') =>
  signalObject({
    name,
    help: `A ${kind}-pass filter of one pole and one zero.`,
    example: onNoise(`${name} 500`),
    args: ['freq'],
    inlets: { in: FILTER_INPUT, freq: hertz('The cutoff. At 0, it is silent.') },
    outlets: FILTER_OUTLET,
    messages: CLEAR,
    create: (box) => clearable(box),
    response: ({ freq }, at) => analogGain(kind === 'low' ? [1] : [0, 1], [1, 1], freq, at),
    kernel({ in: x, freq }, { rate }) {
      const g = tan(mul(angleOf(freq, rate), 0.5));
      const zero = kind === 'low' ? mul(g, add(x, previous(x))) : sub(double(x), previous(x));
      const scale = select(gt(freq, 0), div(1, add(1, g)), 0);
      return pole(mul(zero, scale), mul(sub(1, g), scale));
    },
  });

const FOUR_RESPONSES = {
  low: signal('The low-pass.'),
  high: spare('The high-pass.'),
  band: spare('The band-pass.'),
  notch: spare('The notch.'),
};

/** Chamberlin's filter, with a tuning of sin ω and a damping of (1.2·(1 − reson))². A slight cubic keeps it bounded. */
const svfilter = signalObject({
  name: 'svfilter~',
  help: "Chamberlin's state-variable filter, with four responses at once.",
  example: onNoise('svfilter~ 800 0.5'),
  args: ['freq', 'reson'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The cutoff.'),
    reson: dual({ help: 'The resonance.', default: 0.01, range: [0, 1] }),
  },
  outlets: FOUR_RESPONSES,
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel({ in: x, freq, reson }, { rate }) {
    const tuned = sin(clamp(mul(freq, TWO_PI / rate), 0, Math.PI / 2));
    const damping = mul(1.44, sub(1, reson), sub(1, reson));
    const [lowState, bandState] = [state(), state()];
    const low = lowState.set(add(lowState.value, mul(tuned, bandState.value)));
    const high = sub(x, low, mul(damping, bandState.value));
    const band = add(bandState.value, mul(tuned, high));
    bandState.set(sub(band, mul(1e-4, band, band, band)));
    return [low, high, band, add(low, high)];
  },
});

const svfilter2 = signalObject({
  name: 'svfilter2~',
  help: 'A state-variable filter that is in tune and stable at any frequency.',
  example: onNoise('svfilter2~ 800 2'),
  args: ['freq', 'reson'],
  inlets: { in: FILTER_INPUT, freq: hertz('The cutoff.'), reson: dual({ help: 'The Q.', default: 0.01 }) },
  outlets: FOUR_RESPONSES,
  messages: CLEAR,
  create: (box) => clearable(box),
  response: ({ freq, reson }, at) =>
    (['lowpass', 'highpass', 'resonant', 'bandstop'] as const).map((shape) =>
      prototypeGain(shape, { freq, q: reson }, at),
    ),
  kernel({ in: x, freq, reson }, { rate }) {
    const q = max(0.01, reson);
    const { low, band, high } = stateVariable(x, tuning(freq, rate), q);
    return [low, high, mul(band, q), add(low, high)];
  },
});

const MOST_OVERSAMPLING = 16;

/** Four stages y′ = ω·(clip(input) − clip(y)), where the first is fed (1 + drive)⁵·x − 10·reson²·y₄. */
const moog = bypassable({
  name: 'moog~',
  help: 'A saturating ladder low-pass filter.',
  example: onNoise('moog~ 800 0.6'),
  flags: { '-oversample N': 'As `oversample`.' },
  args: ['freq', 'reson', 'drive'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The cutoff.'),
    reson: dual({ help: 'The resonance. It rings by itself from about 0.65.', range: [0, 1] }),
    drive: dual({ help: 'The input is multiplied by (1 + drive)⁵.', range: [-1, 1] }),
  },
  outlets: FILTER_OUTLET,
  attributes: { oversample: { help: `Steps for each sample, up to ${MOST_OVERSAMPLING}.`, default: 2 } },
  messages: CLEAR,
  create: (box) => clearable(box, recompiling(box, 'oversample')),
  variant: (box) => wholeWithin(box.parameter('oversample').get(), 1, MOST_OVERSAMPLING),
  kernel({ in: x, freq, reson, drive }, { rate, variant: steps }) {
    const stages = times(4, () => state());
    const gain = add(1, drive);
    const input = mul(x, mul(gain, gain, gain, gain, gain));
    const h = mul(clamp(freq, 0, rate / 2), TWO_PI / (rate * steps));
    function slopes(y: readonly Real[]): Real[] {
      const clipped = [sub(input, mul(10, reson, reson, y[3])), ...y].map(softClip);
      return y.map((_, i) => sub(clipped[i], clipped[i + 1]));
    }
    let values = stages.map(({ value }) => value);
    for (let step = 0; step < steps; step++) values = rungeKutta(values, h, slopes);
    return stages.map((stage, i) => stage.set(values[i]))[3];
  },
});

const SMALLEST_NORMAL = 1.1754943508222875e-38;

const bitnormal = signalObject({
  name: 'bitnormal~',
  help: 'Replaces NaN, infinity and denormal numbers with 0.',
  example: onTone('bitnormal~'),
  inlets: { in: FILTER_INPUT },
  outlets: FILTER_OUTLET,
  kernel: ({ in: x }) => select(and(ge(abs(x), SMALLEST_NORMAL), lt(abs(x), Infinity)), x, 0),
});

export const simpleFilters = [
  lop2,
  firstOrder('lop3~', 'low'),
  firstOrder('hip2~', 'high'),
  svfilter,
  svfilter2,
  moog,
  bitnormal,
];
