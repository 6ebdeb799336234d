/**
 * The arithmetic of declared handlers, in double precision as in JavaScript. Comparisons give 1 or 0. Each is a
 * function of its own, so that V8 can inline it in a closure.
 */
import { type Operator, type PureFunction, tracing, type Value } from './trace.ts';

const record = (operator: Operator, a: Value, b?: Value, c?: Value): Value =>
  tracing.recorder!.operate(operator, a, b, c);

export const add = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a + b : record('add', a, b);
export const sub = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a - b : record('sub', a, b);
export const mul = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a * b : record('mul', a, b);
export const div = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a / b : record('div', a, b);

export const neg = (a: Value): Value => (typeof a === 'number' ? -a : record('neg', a));
export const abs = (a: Value): Value => (typeof a === 'number' ? Math.abs(a) : record('abs', a));
export const sqrt = (a: Value): Value => (typeof a === 'number' ? Math.sqrt(a) : record('sqrt', a));
export const floor = (a: Value): Value => (typeof a === 'number' ? Math.floor(a) : record('floor', a));
export const ceil = (a: Value): Value => (typeof a === 'number' ? Math.ceil(a) : record('ceil', a));
export const trunc = (a: Value): Value => (typeof a === 'number' ? Math.trunc(a) : record('trunc', a));

/** Rounds to single precision. An outlet does that to each float by itself. */
export const single = (a: Value): Value =>
  typeof a === 'number' ? Math.fround(a) : a.isSingle ? a : record('single', a);

export const eq = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a === b) : record('eq', a, b);
export const ne = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a !== b) : record('ne', a, b);
export const lt = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a < b) : record('lt', a, b);
export const le = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a <= b) : record('le', a, b);
export const gt = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a > b) : record('lt', b, a);
export const ge = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? +(a >= b) : record('le', b, a);
export const not = (a: Value): Value => (typeof a === 'number' ? +(a === 0) : record('eq', a, 0));

/** Any number but 0 counts as true, here and in `when`. */
export const select = (condition: Value, yes: Value, no: Value): Value =>
  typeof condition === 'number' ? (condition !== 0 ? yes : no) : record('select', condition, yes, no);

/** These give `b` if either is NaN. */
export const min = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? (a < b ? a : b) : select(lt(a, b), a, b);
export const max = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? (a > b ? a : b) : select(gt(a, b), a, b);

export const clamp = (a: Value, low: Value, high: Value): Value => select(lt(a, low), low, min(high, a));

// The following take 32-bit integers, as JavaScript's `|` does, from numbers that must be under 2^63 in size.

export const integer = (a: Value): Value => (typeof a === 'number' ? a | 0 : record('integer', a));
export const unsigned = (a: Value): Value => (typeof a === 'number' ? a >>> 0 : record('unsigned', a));

/** `and` and `or` also join comparisons. */
export const and = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a & b : record('and', a, b);
export const or = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a | b : record('or', a, b);
export const xor = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a ^ b : record('xor', a, b);
export const shl = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a << b : record('shl', a, b);
export const shr = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? a >> b : record('shr', a, b);
export const intAdd = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? ((a | 0) + (b | 0)) | 0 : record('intAdd', a, b);
export const intMul = (a: Value, b: Value): Value =>
  typeof a === 'number' && typeof b === 'number' ? Math.imul(a, b) : record('intMul', a, b);

/** The remainder with the sign of `a`, or 0 if `b` is 0. */
export function intRem(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return ((a | 0) % (b | 0)) | 0;
  const divisor = integer(b);
  return record('intRem', a, select(divisor, divisor, 1));
}

/** C's `(int)` on x86, where a float that does not fit gives the lowest integer. */
export const toInt = (a: Value): Value => select(lt(abs(a), 2 ** 31), integer(a), -(2 ** 31));

/**
 * Any function of one or two numbers whose result depends on nothing else. Compiled code remembers recent results,
 * by the function's identity, and calls JavaScript for the rest.
 */
export const call = (pure: PureFunction, a: Value, b: Value = 0): Value =>
  typeof a === 'number' && typeof b === 'number' ? pure(a, b) : tracing.recorder!.call(pure, a, b);
