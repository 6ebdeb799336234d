import { add, mul, type Real, sub } from '../../../runtime/authoring/index.ts';

/** The cubic through four points in a row, at `fraction` of the way from the second to the third. */
export function cubic([a, b, c, d]: readonly Real[], fraction: Real): Real {
  const slope = sub(c, b);
  const bend = add(mul(sub(d, a, mul(3, slope)), fraction), sub(add(d, mul(2, a)), mul(3, b)));
  return add(b, mul(fraction, sub(slope, mul(0.1666667, sub(1, fraction), bend))));
}
