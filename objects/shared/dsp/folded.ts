/** Functions for coefficients. A plain number is worked out on the spot and stays one, at full precision. */
import { type Num, portable, real, type Real } from '../../../runtime/authoring/index.ts';
import * as dsp from './index.ts';

const folded =
  (inKernel: (x: Num) => Real, plain: (x: number) => number) =>
  (x: Num): Real =>
    real(x).op === 'literal' ? real(plain(real(x).data)) : inKernel(x);

export const exp = folded(dsp.exp, portable.exp);
export const tan = folded(dsp.tan, portable.tan);
