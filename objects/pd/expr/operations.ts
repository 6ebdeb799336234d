/** The operators and functions on numbers, with the results of C on a 64-bit machine. */
import { flow, portable, type Value } from '../../../runtime/authoring/index.ts';
import { toInt as cutKnown } from '../../shared/messages.ts';
import { dbtopow, dbtorms, ftom, mtof, powtodb, rmstodb } from '../control/units.ts';
import { copysign, erf, erfc, factorial, remainder, roundAway, roundToEven } from './special-functions.ts';
import type { Node, ValueType } from './tree.ts';

const { abs, add, and, call, ceil, div, eq, floor, ge, gt, integer, intRem, le, lt, max, min, mul } = flow;
const { ne, neg, not, or, select, shl, shr, single, sqrt, sub, trunc, xor } = flow;

type Apply = (a: Value, b: Value) => Value;

export interface Operation {
  /** Its length is the number of operands. */
  readonly apply: Apply;
  /** Integer operands give an integer. Otherwise the result is always a float. */
  readonly keepsInts: boolean;
  /** The operands are first cut to 32-bit integers. */
  readonly cuts: boolean;
}

const ARITHMETIC: Record<string, Apply> = {
  '+': add,
  '-': sub,
  '*': mul,
  '/': (a, b) => select(b, div(a, b), 0),
  '<': lt,
  '<=': le,
  '>': gt,
  '>=': ge,
  '==': eq,
  '!=': ne,
  '!': not,
  negate: neg,
  min: (a, b) => min(b, a),
  max,
  abs,
  isnan: (a) => ne(a, a),
  isinf: (a) => sub(eq(a, Infinity), eq(a, -Infinity)),
  finite: (a) => lt(abs(a), Infinity),
};

const ON_INT32: Record<string, Apply> = {
  '%': intRem,
  '<<': shl,
  '>>': shr,
  '&': and,
  '|': or,
  '^': xor,
  '~': (a) => xor(a, -1),
  '&&': (a, b) => and(ne(a, 0), ne(b, 0)),
  '||': (a, b) => or(ne(a, 0), ne(b, 0)),
  int: (a) => a,
};

const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh } = portable;
const { exp, expm1, log, log10, log1p, pow, cbrt } = portable;

const IN_JAVASCRIPT: Record<string, (a: number, b: number) => number> = {
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
  modf: (a) => (Math.abs(a) === Infinity ? 0 : a % 1),
  fmod: (a, b) => a % b,
  remainder,
  copysign,
  ldexp: (a, b) => portable.ldexp(a, cutKnown(b)),
  fact: factorial,
  hypot: (a, b) => Math.sqrt(a * a + b * b),
  ln: log,
  ...{ cbrt, pow, exp, expm1, log, log10, log1p, erf, erfc },
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh },
  ...{ mtof, ftom, dbtorms, rmstodb, dbtopow, powtodb },
};

const ON_FLOATS: Record<string, Apply> = { float: (a) => a, floor, ceil, trunc, imodf: trunc, sqrt };
for (const [name, pure] of Object.entries(IN_JAVASCRIPT)) {
  ON_FLOATS[name] = pure.length === 2 ? (a, b) => call(pure, a, b) : (a) => call(pure, a);
}

const entries = (table: Record<string, Apply>, keepsInts: boolean, cuts: boolean) =>
  Object.entries(table).map(([name, apply]) => [name, { apply, keepsInts, cuts }] as const);

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map([
  ...entries(ARITHMETIC, true, false),
  ...entries(ON_INT32, true, true),
  ...entries(ON_FLOATS, false, false),
]);

export const FUNCTION_NAMES = [...OPERATIONS.keys()].filter((name) => /^\w/.test(name) && name !== 'negate');

/** The low bits of a 64-bit integer. */
const cutInt = (x: Value): Value => select(lt(abs(x), 2 ** 63), integer(x), 0);

/** An integer has no minus zero, and adding 0 removes it. */
export const toInt = (x: Value): Value => add(trunc(x), 0);

/** The operation as it acts on these operands, for a result of this type. */
export function resultOf({ apply, cuts }: Operation, operands: readonly Node[], type: ValueType): Apply {
  const finish = type === 'int' ? toInt : single;
  if (!cuts) return (a, b) => finish(apply(a, b));
  const [first, second = first] = operands.map((operand) => (operand.type === 'int' ? cutInt : flow.toInt));
  return (a, b) => finish(apply(first(a), second(b)));
}
