/** The recursive filters that others are built from. Each call makes its own state. */
import {
  add,
  feedback,
  mul,
  neg,
  type Num,
  previous,
  type Real,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';

/** y = x + a·y₁ */
export const pole = (x: Real, a: Num): Real => feedback((y1) => add(x, mul(a, y1)), x.type);

/** A low-pass with unity gain at DC: y = k·x + (1 − k)·y₁. */
export const onePole = (x: Num, k: Num): Real => pole(mul(k, x), sub(1, k));

/** y = x + c1·y₁ + c2·y₂ */
export function twoPoles(x: Real, c1: Num, c2: Num): Real {
  const y1 = state(x.type);
  return y1.set(add(x, mul(c2, previous(y1.value)), mul(c1, y1.value)));
}

/** H(z) = (b0 + b1·z⁻¹ + b2·z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²) */
export type BiquadCoefficients = Readonly<Record<'b0' | 'b1' | 'b2' | 'a1' | 'a2', Num>>;

/** Direct form I, which bears changing coefficients. Its state is double if the input or any b is. */
export function biquad(x: Real, { b0, b1, b2, a1, a2 }: BiquadCoefficients): Real {
  const x1 = previous(x);
  return twoPoles(add(mul(b0, x), mul(b1, x1), mul(b2, previous(x1))), neg(a1), neg(a2));
}
