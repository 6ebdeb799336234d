import { add, mul, type Real } from '../../../runtime/authoring/index.ts';

/** Mono goes to both sides. The layout of further channels is unknown, so each goes to both sides at half its level. */
export const stereoOf = ([left, right = left, ...others]: readonly Real[]): Real[] =>
  [left, right].map((side) => add(side, ...others.map((other) => mul(other, 0.5))));
