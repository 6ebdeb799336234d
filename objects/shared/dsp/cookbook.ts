/**
 * The responses of the Audio EQ Cookbook's biquads (α = sin ω / 2Q), mixed from a state-variable filter. Unlike the
 * direct form, it bears any sweep, and holds a low corner at a high rate in single precision.
 */
import {
  add,
  clamp,
  div,
  mul,
  type Num,
  portable,
  type Real,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { exp, tan } from './folded.ts';

/** The Q that the noise objects' shelves are defined with. */
export const GENTLE_Q = 0.707;

export interface Band<Value extends Num = Num> {
  readonly freq: Value;
  /** In dB. */
  readonly gain: Value;
  readonly q: Value;
}

/** As a share of the rate. At a half, the tuning would be infinite. */
const HIGHEST = 0.499;

/** tan(ω/2) */
export const tuning = (freq: Num, rate: number): Real => tan(mul(clamp(mul(freq, 1 / rate), 0, HIGHEST), Math.PI));

/** Two trapezoidal integrators of gain `g` in a loop, solved for this sample. `band` has unity gain at its centre. */
export function stateVariable(x: Real, g: Num, q: Num): Record<'low' | 'band' | 'high', Real> {
  const damping = div(1, q);
  const scale = div(1, add(1, mul(g, add(g, damping))));
  const [first, second] = [state(), state()];
  const [error, drive] = [sub(x, second.value), mul(g, scale)];
  const inner = add(mul(scale, first.value), mul(drive, error));
  // Each state moves by twice its integrator's step, multiplied out so that a sample waits for three operations only.
  first.set(add(mul(sub(add(scale, scale), 1), first.value), mul(add(drive, drive), error)));
  second.set(add(second.value, mul(add(drive, drive), first.value), mul(mul(2, g, drive), error)));
  const [low, band] = [add(second.value, mul(g, inner)), mul(damping, inner)];
  return { low, band, high: sub(x, band, low) };
}

/** The cookbook's A: the amplitude factor of half the gain. */
const halfOf = (gain: Num): Real => exp(mul(gain, Math.LN10 / 40));

export type Equaliser = (x: Real, band: Band, rate: number) => Real;

const shelf =
  (side: 'low' | 'high', shift: typeof mul): Equaliser =>
  (x, { freq, gain, q }, rate) => {
    const a = halfOf(gain);
    const parts = stateVariable(x, shift(tuning(freq, rate), sqrt(a)), q);
    return add(x, mul(sub(a, 1), parts.band), mul(sub(mul(a, a), 1), parts[side]));
  };

export const lowShelf = shelf('low', div);
export const highShelf = shelf('high', mul);

export const peak: Equaliser = (x, { freq, gain, q }, rate) => {
  const a = halfOf(gain);
  return add(x, mul(sub(mul(a, a), 1), stateVariable(x, tuning(freq, rate), mul(q, a)).band));
};

/** A low shelf's power gain at `hz`. A high shelf's is that of a low shelf of the opposite gain, raised by the gain. */
export function lowShelfPower({ freq, gain, q }: Band<number>, rate: number, hz: number): number {
  const a = portable.pow(10, gain / 40);
  const x = portable.tan((Math.PI * hz) / rate) / portable.tan(Math.PI * Math.min(freq / rate, HIGHEST));
  const [top, bottom, damping] = [a - x * x, 1 - a * x * x, (a * x * x) / (q * q)];
  return (a * a * (top * top + damping)) / (bottom * bottom + damping);
}
