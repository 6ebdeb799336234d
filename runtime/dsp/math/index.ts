/** `Math.sin` and its kin, and `**`, differ between JavaScript engines. These give the same bits on all of them. */
export { acos, asin, atan, atan2, cos, sin, tan } from './circular.ts';
export { cbrt, exp, exp2, expm1, hypot, log, log10, log1p, log2, pow } from './exponential.ts';
export { acosh, asinh, atanh, cosh, sinh, tanh } from './hyperbolic.ts';
export { ldexp } from './parts.ts';
