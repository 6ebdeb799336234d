/**
 * Arithmetic on symbolic samples. Values are single precision, as in Pd, until they meet a double:
 * see `double` and `single`. Plain numbers take the precision of the other operand.
 */
import { type Operation, type Value, value } from './ir.ts';

export type Real = Value<'f32' | 'f64'>;
export type Mask = Value<'mask'>;
export type Num = Real | number;

export function real(x: Num): Real {
  if (typeof x === 'number') return value('literal', 'f64', [], x);
  const type: unknown = (x as Value | undefined)?.type;
  if (type !== 'f32' && type !== 'f64')
    throw new TypeError(`a kernel used ${String(type)} where a real number belongs`);
  return x;
}

function cast(x: Num, type: Real['type']): Real {
  const given = real(x);
  if (given.op === 'literal' || given.op === 'const') {
    return value('const', type, [], type === 'f32' ? Math.fround(given.data) : given.data);
  }
  return given.type === type ? given : value('convert', type, [given]);
}

export const single = (x: Num): Real => cast(x, 'f32');
export const double = (x: Num): Real => cast(x, 'f64');

function unified(operands: readonly Num[]): Real[] {
  const given = operands.map(real);
  const isDouble = given.some((x) => x.op !== 'literal' && x.type === 'f64');
  return given.map((x) => cast(x, isDouble ? 'f64' : 'f32'));
}

function apply(op: Operation, fold: (a: number, b: number) => number, ...operands: Num[]): Real {
  const given = operands.map(real);
  if (given.every((x) => x.op === 'literal')) return real(fold(given[0].data, given.at(-1)!.data));
  const args = unified(given);
  return value(op, args[0].type, args);
}

const variadic =
  (op: Operation, fold: (a: number, b: number) => number) =>
  (first: Num, ...rest: Num[]): Real =>
    rest.reduce<Real>((left, right) => apply(op, fold, left, right), real(first));

/** These run left to right, so put what arrives last in a feedback loop at the end. */
export const add = variadic('add', (a, b) => a + b);
export const sub = variadic('sub', (a, b) => a - b);
export const mul = variadic('mul', (a, b) => a * b);
export const div = variadic('div', (a, b) => a / b);
/** If either operand is NaN, these give the first. */
export const min = variadic('min', (a, b) => (b < a ? b : a));
export const max = variadic('max', (a, b) => (a < b ? b : a));

const roundToEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

export const neg = (x: Num): Real => apply('neg', (a) => -a, x);
export const abs = (x: Num): Real => apply('abs', Math.abs, x);
export const sqrt = (x: Num): Real => apply('sqrt', Math.sqrt, x);
export const floor = (x: Num): Real => apply('floor', Math.floor, x);
export const trunc = (x: Num): Real => apply('trunc', Math.trunc, x);
/** To the nearest whole number, halves to the even one. */
export const round = (x: Num): Real => apply('round', roundToEven, x);
/** NaN gives `low`. */
export const clamp = (x: Num, low: Num, high: Num): Real => min(high, max(low, x));

export const lt = (a: Num, b: Num): Mask => value('lt', 'mask', unified([a, b]));
export const le = (a: Num, b: Num): Mask => value('le', 'mask', unified([a, b]));
export const eq = (a: Num, b: Num): Mask => value('eq', 'mask', unified([a, b]));
export const ne = (a: Num, b: Num): Mask => value('ne', 'mask', unified([a, b]));
export const gt = (a: Num, b: Num): Mask => lt(b, a);
export const ge = (a: Num, b: Num): Mask => le(b, a);

export const and = (...masks: [Mask, ...Mask[]]): Mask => masks.reduce((a, b) => value('and', 'mask', [a, b]));
export const or = (...masks: [Mask, ...Mask[]]): Mask => masks.reduce((a, b) => value('or', 'mask', [a, b]));
export const not = (mask: Mask): Mask => value('not', 'mask', [mask]);

/** Both sides are always computed. Between two plain numbers, the result is single precision. */
export function select(condition: Mask, whenTrue: Num, whenFalse: Num): Real {
  const sides = unified([whenTrue, whenFalse]);
  return value('select', sides[0].type, [condition, ...sides]);
}

const TINY = 1e-15;
const HUGE = 3.6893488147419103e19; // 2^65, where Pd gives up on a value too

/** Zero for what is tiny, huge or NaN. Feedback states get this after each block; delay lines must ask. */
export const flush = (x: Num): Real => select(and(ge(abs(x), TINY), lt(abs(x), HUGE)), x, 0);

/**
 * Four single-precision values side by side, for a bank of like filters inside one object.
 * Whatever is computed from them is four wide too, until `sumLanes`.
 */
export const lanes = (...four: [Num, Num, Num, Num]): Real => value('lanes', 'f32', four.map(single));
export const sumLanes = (wide: Real): Real => value('sumLanes', 'f32', [single(wide)]);
