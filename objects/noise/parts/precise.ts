/** Functions for coefficients: double precision in a kernel, and worked out on the spot for a plain number. */
import { double, type Num, portable, real, type Real } from '../../../runtime/authoring/index.ts';
import * as dsp from '../../dsp/index.ts';

const precisely =
  (inKernel: (x: Real) => Real, plain: (x: number) => number) =>
  (x: Num): Real =>
    real(x).op === 'literal' ? real(plain(real(x).data)) : inKernel(double(x));

/** A plain number stays one, and so takes the precision of what it meets. */
export const widened = precisely(double, (x) => x);
export const exp = precisely(dsp.exp, portable.exp);
export const sin = precisely(dsp.sin, portable.sin);
export const cos = precisely(dsp.cos, portable.cos);
