/** The small filters that the noise objects share. */
import {
  abs,
  add,
  clamp,
  double,
  feedback,
  gt,
  mul,
  type Num,
  previous,
  type Real,
  select,
  single,
  sub,
} from '../../../../runtime/authoring/index.ts';
import { onePole, pole, TWO_PI } from '../../../shared/dsp/index.ts';
import { type Band, GENTLE_Q, highShelf, lowShelf } from '../../../shared/dsp/cookbook.ts';
import { decayOver } from '../../../shared/dsp/envelopes.ts';
import { exp } from '../../../shared/dsp/folded.ts';

export const withinOne = (x: Num): Real => clamp(x, -1, 1);

export const difference = (x: Real): Real => sub(x, previous(x));

/** The pole of a one-pole with this corner. */
export const poleAt = (hz: number, rate: number): Real => exp((-TWO_PI * hz) / rate);

export const lowPassAt = (x: Real, hz: number, rate: number): Real => onePole(x, sub(1, poleAt(hz, rate)));

/** y = x − x₁ + 0.995·y₁ */
export const dcBlocker = (x: Real): Real => pole(difference(x), 0.995);

/** A one-pole on |x|, with one time while it rises and another while it falls. */
export function envelope(x: Real, attack: Num, release: Num, rate: number): Real {
  const size = double(abs(x));
  const towards = (y: Real, decay: Real) => add(mul(sub(1, decay), size), mul(decay, y));
  const [rising, falling] = [decayOver(double(attack), rate), decayOver(double(release), rate)];
  return single(feedback((y) => select(gt(size, y), towards(y, rising), towards(y, falling)), 'f64'));
}

const KELLET_POLES = [
  [0.99886, 0.0555179],
  [0.99332, 0.0750759],
  [0.969, 0.153852],
  [0.8665, 0.3104856],
  [0.55, 0.5329522],
  [-0.7616, -0.016898],
];

/** Paul Kellet's pink filter. Its coefficients are for 44.1 kHz, and its corners move with the rate. */
export function kelletPink(w: Real): Real {
  const poles = KELLET_POLES.map(([p, g]) => pole(mul(g, w), p));
  return withinOne(mul(add(mul(0.5362, w), mul(0.115926, previous(w)), ...poles), 0.2));
}

export const GREY_BASS: Band<number> = { freq: 200, gain: 15, q: GENTLE_Q };
export const GREY_TREBLE: Band<number> = { freq: 6000, gain: 4, q: GENTLE_Q };

/** Lifts what the ear hears least. */
export const greyShelves = (w: Real, rate: number): Real => highShelf(lowShelf(w, GREY_BASS, rate), GREY_TREBLE, rate);
