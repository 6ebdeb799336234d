import {
  add,
  clamp,
  defineSignal,
  div,
  dual,
  feedback,
  le,
  min,
  mul,
  previous,
  type Real,
  round,
  select,
  signal,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { exp2 } from '../../shared/dsp/index.ts';
import { oversampled } from '../../shared/dsp/oversampling.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { decibels, gainOf } from '../noise/parts/levels.ts';

/** Far up the curve's flat part, and far from where its square would overflow. */
const LOUDEST = 1e6;

/**
 * x / √(1 + x²), averaged along the line from each sample to the next (Parker, Zavalishin and Le Bivic, 2016). Its
 * antiderivative is F = √(1 + x²), and (F(b) − F(a)) / (b − a) = (a + b) / (F(a) + F(b)), which never divides by 0.
 */
function softClipped(frame: readonly Real[]): Real[] {
  const roots = frame.map((x) => sqrt(add(1, mul(x, x))));
  const last = previous(frame.at(-1)!);
  // Kept less 1, so that it starts at the root of silence.
  const lastRoot = add(previous(sub(roots.at(-1)!, 1)), 1);
  return frame.map((x, index) =>
    div(add(x, frame[index - 1] ?? last), add(roots[index], roots[index - 1] ?? lastRoot)),
  );
}

export const saturate = defineSignal({
  name: 'saturate~',
  help: 'Soft clipping at ±1, without aliasing. It delays the sound by up to 0.7 ms.',
  example: '[osc~ 110] -> [*~ 0.5] -> [saturate~ 18 @level -12] => [dac~]',
  args: ['drive'],
  inlets: {
    in: signal('Any signal.'),
    drive: dual({ help: 'The gain before the clipping.', unit: 'dB', default: 6, range: [-60, 60] }),
    level: dual(decibels('The gain after it.')),
  },
  outlets: { out: signal('The saturated signal.') },
  kernel({ in: x, drive, level }, setup) {
    const driven = clamp(mul(x, smoothed(gainOf(drive), setup, 'drive')), -LOUDEST, LOUDEST);
    return mul(oversampled(driven, setup.rate, softClipped), smoothed(gainOf(level), setup, 'level'));
  },
});

/** Takes a new sample `perSecond` times a second, starting with the first. */
function sampledAndHeld(x: Real, perSecond: Real, rate: number): Real {
  // A period lasts `rate` units and a sample `perSecond`, so whole numbers never drift.
  const wait = state('f64');
  const isDue = le(wait.value, 0);
  wait.set(sub(select(isDue, add(wait.value, rate), wait.value), min(perSecond, rate)));
  return feedback((held) => select(isDue, x, held));
}

export const crush = defineSignal({
  name: 'crush~',
  help: 'Fewer bits and a lower sample rate, with all the grit and aliasing of an early sampler.',
  example: '[osc~ 330] -> [*~ 0.3] -> [crush~ 5 6000] => [dac~]',
  args: ['bits', 'rate'],
  inlets: {
    in: signal('Any signal.'),
    bits: dual({
      help: 'There are 2 to this power of steps from −1 to 1. It may be a fraction.',
      default: 8,
      range: [1, 24],
    }),
    rate: dual({ help: 'How often a sample is taken and held.', unit: 'Hz', default: 11025, range: [1, 384000] }),
  },
  outlets: { out: signal('The crushed signal.') },
  kernel({ in: x, bits, rate }, setup) {
    const steps = smoothed(exp2(sub(bits, 1)), setup, 'bits');
    return div(round(mul(sampledAndHeld(x, rate, setup.rate), steps)), steps);
  },
});
