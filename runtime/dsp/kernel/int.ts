/** Arithmetic on symbolic 32-bit integers, which are signed and wrap around. */
import { type Operation, type Value, value } from './ir.ts';
import { double, type Mask, type Num, real, type Real, single } from './real.ts';

export type Int = Value<'i32'>;
export type IntLike = Int | number;

export function of(x: IntLike): Int {
  if (typeof x === 'number') return value('const', 'i32', [], x | 0);
  const type: unknown = (x as Value | undefined)?.type;
  if (type !== 'i32') throw new TypeError(`a kernel used ${String(type)} where an integer belongs`);
  return x;
}

const binary =
  (op: Operation) =>
  (a: IntLike, b: IntLike): Int =>
    value(op, 'i32', [of(a), of(b)]);
const shift =
  (op: Operation) =>
  (x: IntLike, bits: number): Int =>
    value(op, 'i32', [of(x)], bits & 31);
const comparison =
  (op: Operation) =>
  (a: IntLike, b: IntLike): Mask =>
    value(op, 'mask', [of(a), of(b)]);

export const add = binary('add');
export const sub = binary('sub');
export const mul = binary('mul');
export const min = binary('min');
export const max = binary('max');
export const and = binary('and');
export const or = binary('or');
export const xor = binary('xor');
export const shl = shift('shl');
export const shr = shift('shr');
export const shrUnsigned = shift('shrUnsigned');
export const lt = comparison('lt');
export const le = comparison('le');
export const eq = comparison('eq');
export const ne = comparison('ne');
export const gt = (a: IntLike, b: IntLike): Mask => lt(b, a);
export const ge = (a: IntLike, b: IntLike): Mask => le(b, a);

export const select = (condition: Mask, whenTrue: IntLike, whenFalse: IntLike): Int =>
  value('select', 'i32', [condition, of(whenTrue), of(whenFalse)]);

/** Towards zero, stopping at the ends of the range. NaN gives 0. */
export const truncate = (x: Num): Int => value('convert', 'i32', [real(x).type === 'f64' ? double(x) : single(x)]);
export const toSingle = (x: IntLike): Real => value('convert', 'f32', [of(x)]);
export const toDouble = (x: IntLike): Real => value('convert', 'f64', [of(x)]);
export const unsignedToDouble = (x: IntLike): Real => value('fromUnsigned', 'f64', [of(x)]);

/** A single-precision number's bits, and back. */
export const bitsOf = (x: Num): Int => value('bits', 'i32', [single(x)]);
export const fromBits = (x: IntLike): Real => value('bits', 'f32', [of(x)]);
/** A double's sign, exponent and top 20 bits of fraction, and the double with only those. */
export const highWordOf = (x: Num): Int => value('highWord', 'i32', [double(x)]);
export const fromHighWord = (x: IntLike): Real => value('fromHighWord', 'f64', [of(x)]);
/** The last 32 bits of a double's fraction. */
export const lowWordOf = (x: Num): Int => value('lowWord', 'i32', [double(x)]);
