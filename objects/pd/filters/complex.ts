/** Complex arithmetic for kernels. */
import { add, mul, type Real, type State, sub } from '../../../runtime/authoring/index.ts';

export type Complex = readonly [re: Real, im: Real];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [
  sub(mul(a, c), mul(b, d)),
  add(mul(a, d), mul(b, c)),
];
export const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [add(a, c), add(b, d)];
export const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [sub(a, c), sub(b, d)];

export interface ComplexState {
  readonly value: Complex;
  set(next: Complex): Complex;
}

export const complexState = (re: State<Real>, im: State<Real>): ComplexState => ({
  value: [re.value, im.value],
  set: (next) => [re.set(next[0]), im.set(next[1])],
});
