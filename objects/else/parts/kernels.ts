/** Small parts that many of ELSE's kernels share. */
import {
  abs,
  add,
  and,
  cell,
  type CellKey,
  clamp,
  div,
  double,
  eq,
  feedback,
  floor,
  ge,
  gt,
  le,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  previous,
  type Real,
  select,
  type SignalBox,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { exp, exp2, pole } from '../../shared/dsp/index.ts';

export const fractional = (x: Num): Real => sub(x, floor(x));

export const indicator = (condition: Mask): Real => select(condition, 1, 0);

/** from + (to − from)·share */
export const between = (from: Num, to: Num, share: Num): Real => add(from, mul(sub(to, from), share));

export const sumOf = (terms: readonly Num[]): Real => add(terms[0] ?? 0, ...terms.slice(1));

export const withSignOf = (sign: Num, size: Num): Real => select(lt(sign, 0), neg(size), size);

/** a / b, or 0 where b is 0. */
export const ratioOrZero = (a: Num, b: Num): Real => select(eq(b, 0), 0, div(a, b));

/** Where a signal leaves zero. */
export const onset = (x: Real): Mask => and(ne(x, 0), eq(previous(x), 0));

/** Where a signal becomes positive. */
export const rise = (x: Real): Mask => and(gt(x, 0), le(previous(x), 0));

/** What a message has put in the cell, for one sample, and 0 from then on. */
export function once(key: CellKey<'f32'>): Real {
  const pending = state(key);
  pending.set(0);
  return pending.value;
}

export const BANG = cell('bang', 'f32');

export const banged = (): Mask => ne(once(BANG), 0);

export const bangOf = (box: SignalBox) => (): void => box.cell(BANG).set(1);

/** `x` as it was when the condition last held. */
export const latch = (condition: Mask, x: Real): Real => feedback((held) => select(condition, x, held), x.type);

/** The factor for each sample that makes a fall of 60 dB take so many samples: e^(ln 0.001 / n). */
export const decayFactor = (samples: Num): Real => select(gt(samples, 0), exp(div(-3 * Math.LN10, double(samples))), 0);

export const samplesOf = (milliseconds: Num, rate: number): Real => mul(double(milliseconds), rate / 1000);

/** To the nearest whole number, halves upwards. */
export const nearest = (x: Num): Real => floor(add(x, 0.5));

export const hertzOfPitch = (pitch: Num): Real => select(le(pitch, 0), 0, tempered(pitch));

export const tempered = (pitch: Num): Real => mul(440, exp2(div(sub(double(pitch), 69), 12)));

export function wrapBetween(x: Num, a: Num, b: Num): Real {
  const [low, span] = [min(a, b), abs(sub(a, b))];
  return sub(x, select(eq(span, 0), sub(x, low), mul(span, floor(div(sub(x, low), span)))));
}

export function foldBetween(x: Num, a: Num, b: Num): Real {
  const [low, high] = [min(a, b), max(a, b)];
  return sub(high, abs(sub(wrapBetween(x, low, sub(add(high, high), low)), high)));
}

/** A Padé approximation of tanh that reaches ±1 at ±3: x(27 + x²) / (27 + 9x²). */
export function softClip(input: Num): Real {
  const x = clamp(input, -3, 3);
  return div(mul(x, add(27, mul(x, x))), add(27, mul(9, x, x)));
}

/** y = x − x₁ + r·y₁ */
export const withoutDc = (x: Real, r: number): Real => pole(sub(x, previous(x)), r);

/** Rises from 0 to 1 until `peak`, and falls back by the end of the turn. */
export const skewedTriangle = (phase: Num, peak: Num): Real =>
  select(lt(phase, peak), div(phase, peak), select(ge(peak, 1), 1, div(sub(1, phase), sub(1, peak))));
