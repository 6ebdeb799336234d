/** The operators and functions on symbolic samples. Whatever is not here is left to `interpret`. */
import {
  abs,
  add,
  and,
  div,
  double,
  eq,
  floor,
  ge,
  gt,
  int,
  type Int,
  le,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  or,
  type Real,
  round,
  select,
  single,
  sqrt,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import * as dsp from '../../shared/dsp/index.ts';

/** What a float that does not fit becomes when it is cut to 32 bits. */
const LOWEST_INT = -0x80000000;

const truth = (condition: Mask): Real => select(condition, 1, 0);
const isNegative = (x: Real): Mask => int.lt(int.bitsOf(x), 0);
const copysign = (size: Real, sign: Real): Real => select(isNegative(sign), neg(abs(size)), abs(size));
const remainderOf = (a: Real, b: Real): Real => sub(a, mul(trunc(div(a, b)), b));

// The shared functions never give NaN or infinity. C's do, and `isnan` and `isinf` can see it.
const definedIf = (condition: Mask, x: Num): Real => select(condition, x, NaN);
const logarithm = (log: (x: Real) => Real) => (x: Real) => select(eq(x, 0), -Infinity, definedIf(gt(x, 0), log(x)));
const log = logarithm(dsp.log);

const MAX_REPEATED_PRODUCT = 8;

function pow(base: Real, power: Real): Real {
  const count = power.op === 'const' ? power.data : 0;
  if (Number.isInteger(count) && count >= 1 && count <= MAX_REPEATED_PRODUCT) {
    return mul(double(base), ...Array<Real>(count - 1).fill(double(base)));
  }
  const result = definedIf(or(ge(base, 0), eq(power, floor(power))), dsp.pow(base, power));
  return select(and(eq(base, 0), lt(power, 0)), Infinity, result);
}

/** Pd's decibels, in which 100 stands for 1, and 0 for silence. */
const fromDecibels = (perDecade: number, highest: number) => (x: Real) =>
  select(le(x, 0), 0, dsp.exp(mul(sub(double(min(x, highest)), 100), Math.LN10 / perDecade)));
const toDecibels = (perDecade: number) => (x: Real) => max(add(mul(dsp.log10(double(x)), perDecade), 100), 0);

export const ON_REALS: Readonly<Record<string, (a: Real, b: Real) => Real>> = {
  '+': add,
  '-': sub,
  '*': mul,
  '/': (a, b) => select(eq(b, 0), 0, div(a, b)),
  '<': (a, b) => truth(lt(a, b)),
  '<=': (a, b) => truth(le(a, b)),
  '>': (a, b) => truth(gt(a, b)),
  '>=': (a, b) => truth(ge(a, b)),
  '==': (a, b) => truth(eq(a, b)),
  '!=': (a, b) => truth(ne(a, b)),
  '!': (a) => truth(eq(a, 0)),
  negate: neg,
  min,
  max: (a, b) => select(gt(a, b), a, b),
  abs,
  isnan: (a) => truth(ne(a, a)),
  isinf: (a) => sub(truth(eq(a, Infinity)), truth(eq(a, -Infinity))),
  finite: (a) => truth(lt(abs(a), Infinity)),
  float: (a) => a,
  floor,
  ceil: (a) => neg(floor(neg(a))),
  trunc,
  round: (a) => copysign(single(floor(add(double(abs(a)), 0.5))), a),
  rint: round,
  nearbyint: round,
  imodf: trunc,
  modf: (a) => sub(a, trunc(a)),
  fmod: (a, b) => remainderOf(double(a), double(b)),
  copysign,
  sqrt,
  hypot: (a, b) => sqrt(add(mul(double(a), a), mul(double(b), b))),
  pow,
  exp: dsp.exp,
  expm1: dsp.expm1,
  ln: log,
  log,
  log10: logarithm(dsp.log10),
  sin: dsp.sin,
  cos: dsp.cos,
  tan: dsp.tan,
  asin: (a) => definedIf(le(abs(a), 1), dsp.asin(a)),
  acos: (a) => definedIf(le(abs(a), 1), dsp.acos(a)),
  atan: dsp.atan,
  atan2: dsp.atan2,
  sinh: dsp.sinh,
  cosh: dsp.cosh,
  tanh: dsp.tanh,
  mtof: (a) => select(le(a, -1500), 0, mul(dsp.exp2(div(sub(double(min(a, 1499)), 69), 12)), 440)),
  ftom: (a) => select(gt(a, 0), add(mul(dsp.log2(div(double(a), 440)), 12), 69), -1500),
  dbtorms: fromDecibels(20, 485),
  dbtopow: fromDecibels(10, 870),
  rmstodb: toDecibels(20),
  powtodb: toDecibels(10),
};

/** The language shifts only by constants, so any other count is taken bit by bit. */
const shift = (by: (x: Int, bits: number) => Int) => (x: Int, count: Int) =>
  count.op === 'const'
    ? by(x, count.data)
    : [1, 2, 4, 8, 16].reduce((y, bits) => int.select(int.ne(int.and(count, bits), 0), by(y, bits), y), x);

export const ON_INT32: Readonly<Record<string, (a: Int, b: Int) => Int>> = {
  // Division by 0 gives NaN, which truncates to 0.
  '%': (a, b) => int.truncate(remainderOf(int.toDouble(a), int.toDouble(b))),
  '<<': shift(int.shl),
  '>>': shift(int.shr),
  '&': int.and,
  '|': int.or,
  '^': int.xor,
  '~': (a) => int.xor(a, -1),
  '&&': (a, b) => int.select(and(int.ne(a, 0), int.ne(b, 0)), 1, 0),
  '||': (a, b) => int.select(int.ne(int.or(a, b), 0), 1, 0),
  int: (a) => a,
};

/** To 32 bits, as C does: an integer, which is a double here, wraps around. */
export function cut(x: Real): Int {
  if (x.type === 'f32') return int.select(lt(abs(x), -LOWEST_INT), int.truncate(x), LOWEST_INT);
  if (x.op === 'const') return int.of(x.data);
  const cycle = -2 * LOWEST_INT;
  return int.truncate(sub(x, mul(floor(add(div(x, cycle), 0.5)), cycle)));
}
