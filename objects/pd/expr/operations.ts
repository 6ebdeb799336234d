/** The operators and functions on plain numbers, with the results of C on a 64-bit machine. */
import { portable } from '../../../runtime/authoring/index.ts';
import { toInt as cutFloat } from '../../shared/messages.ts';
import { dbtopow, dbtorms, ftom, mtof, powtodb, rmstodb } from '../control/units.ts';
import { copysign, erf, erfc, factorial, remainder, roundAway, roundToEven } from './special-functions.ts';
import type { Node, ValueType } from './tree.ts';

type Apply = (a: number, b: number) => number;

export interface Operation {
  /** Its length is the number of operands. */
  readonly apply: Apply;
  /** Integer operands give an integer. Otherwise the result is always a float. */
  readonly keepsInts: boolean;
  /** The operands are first cut to 32-bit integers. */
  readonly cuts: boolean;
}

const ARITHMETIC: Record<string, Apply> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? 0 : a / b),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '!': (a) => Number(a === 0),
  negate: (a) => -a,
  min: (a, b) => (a > b ? b : a),
  max: (a, b) => (a > b ? a : b),
  abs: Math.abs,
  isnan: (a) => Number(Number.isNaN(a)),
  isinf: (a) => (Math.abs(a) === Infinity ? Math.sign(a) : 0),
  finite: (a) => Number(Number.isFinite(a)),
};

const ON_INT32: Record<string, Apply> = {
  '%': (a, b) => (a % b) | 0,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '~': (a) => ~a,
  '&&': (a, b) => Number(a !== 0 && b !== 0),
  '||': (a, b) => Number(a !== 0 || b !== 0),
  int: (a) => a,
};

const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh } = portable;
const { exp, expm1, log, log10, log1p, pow, cbrt } = portable;

const ON_FLOATS: Record<string, Apply> = {
  float: (a) => a,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
  imodf: Math.trunc,
  modf: (a) => (Math.abs(a) === Infinity ? 0 : a % 1),
  fmod: (a, b) => a % b,
  remainder,
  copysign,
  ldexp: (a, b) => portable.ldexp(a, cutFloat(b)),
  fact: factorial,
  sqrt: Math.sqrt,
  hypot: (a, b) => Math.sqrt(a * a + b * b),
  ln: log,
  ...{ cbrt, pow, exp, expm1, log, log10, log1p, erf, erfc },
  ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh },
  ...{ mtof, ftom, dbtorms, rmstodb, dbtopow, powtodb },
};

const entries = (table: Record<string, Apply>, keepsInts: boolean, cuts: boolean) =>
  Object.entries(table).map(([name, apply]) => [name, { apply, keepsInts, cuts }] as const);

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map([
  ...entries(ARITHMETIC, true, false),
  ...entries(ON_INT32, true, true),
  ...entries(ON_FLOATS, false, false),
]);

export const FUNCTION_NAMES = [...OPERATIONS.keys()].filter((name) => /^\w/.test(name) && name !== 'negate');

const cutInt = (x: number): number => x | 0;

/** An integer has no minus zero, and adding 0 removes it. */
export const toInt = (x: number): number => Math.trunc(x) + 0;

/** The operation as it acts on these operands, for a result of this type. */
export function resultOf({ apply, cuts }: Operation, operands: readonly Node[], type: ValueType): Apply {
  const finish = type === 'int' ? toInt : Math.fround;
  if (!cuts) return (a, b) => finish(apply(a, b));
  const [first, second = first] = operands.map((operand) => (operand.type === 'int' ? cutInt : cutFloat));
  return (a, b) => finish(apply(first(a), second(b)));
}
