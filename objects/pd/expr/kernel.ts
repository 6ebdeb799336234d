/** Expressions as a kernel. An integer is a double here, and a float a single. */
import {
  add,
  buffer,
  cell,
  type CellKey,
  double,
  int,
  mul,
  ne,
  type Real,
  select,
  setting,
  single,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cut, ON_INT32, ON_REALS } from './kernel-operations.ts';
import { inletName } from './ports.ts';
import { type Node, nodesIn, type TableName } from './tree.ts';

/** Beyond these, compiling takes longer than it saves. */
const MAX_NODES = 1000;
const MAX_DEPTH = 100;

export const tableBuffer = (table: TableName): string => (typeof table === 'number' ? `$s${table}` : `table ${table}`);
export const variableCell = (name: string): CellKey<'f32'> => cell(`variable ${name}`, 'f32');
export const paramCell = (word: number): CellKey<'f32'> => cell(`param ${word}`, 'f32');

function hasKernelForm(node: Node): boolean {
  switch (node.kind) {
    case 'number':
      return Number.isFinite(node.value);
    case 'operation':
      if (node.name === '/') return node.type !== 'either';
      return Object.hasOwn(ON_REALS, node.name) || Object.hasOwn(ON_INT32, node.name);
    default:
      return ['inlet', 'param', 'past', 'variable', 'element', 'size', 'if'].includes(node.kind);
  }
}

/** A kernel has no side effects, no loops, and no types that change as it runs. */
export function fitsKernel(expressions: readonly Node[]): boolean {
  const nodes = nodesIn(expressions);
  return nodes.length <= MAX_NODES && nodes.every((node) => node.depth <= MAX_DEPTH && hasKernelForm(node));
}

export type PastNode = Extract<Node, { kind: 'past' }>;

export function traceExpression(
  expression: Node,
  inputs: Readonly<Record<string, Real>>,
  isExact: boolean,
  past?: (node: PastNode, offset: Real) => Real,
): Real {
  function typed(node: Node): Real {
    const value = valueOf(node, node.operands.map(typed));
    if (node.type !== 'int') return single(value);
    // Adding 0 removes a minus zero.
    return node.kind === 'number' ? double(value) : add(trunc(double(value)), 0);
  }

  function valueOf(node: Node, operands: Real[]): Real {
    switch (node.kind) {
      case 'number':
        return double(node.value);
      case 'inlet':
        return inputs[inletName(node.inlet)];
      case 'param':
        return setting(paramCell(node.word));
      case 'variable':
        return setting(variableCell(node.name));
      case 'past':
        return past!(node, single(operands[0]));
      case 'element':
        return buffer(tableBuffer(node.table)).read(int.truncate(operands[0]));
      case 'size':
        return int.toDouble(buffer(tableBuffer(node.table)).length);
      case 'if': {
        const [yes, no] = operands.slice(1).map(node.type === 'int' ? double : single);
        return select(ne(operands[0], 0), yes, no);
      }
      case 'operation':
        // Pd divides a signal by a number by multiplying with the reciprocal.
        if (isExact && node.name === '/' && node.isVector && !node.operands[1].isVector) {
          return mul(operands[0], ON_REALS['/'](single(1), single(operands[1])));
        }
        return operate(node.name, operands, node.type === 'int', isExact);
      default:
        throw new Error(`"${node.kind}" has no kernel form`);
    }
  }
  return single(typed(expression));
}

/** The functions whose last bit is right only if they are worked out in double precision. */
const SERIES = new Set('exp expm1 ln log log10 sin cos tan asin acos atan atan2 sinh cosh tanh'.split(' '));

function operate(name: string, operands: Real[], isInt: boolean, isExact: boolean): Real {
  if (Object.hasOwn(ON_REALS, name)) {
    const given = isInt ? operands : operands.map(single);
    return ON_REALS[name](...((isExact && SERIES.has(name) ? given.map(double) : given) as [Real, Real]));
  }
  const [a, b] = operands.map(cut);
  return (isInt ? int.toDouble : int.toSingle)(ON_INT32[name](a, b));
}
