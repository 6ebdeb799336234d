/** The nodes of function calls, once their arguments are parsed. These throw in words for the patch's author. */
import { FUNCTION_NAMES } from './operations.ts';
import { TEXT_FUNCTIONS } from './text-functions.ts';
import { type Node, nodeOf, type TableName } from './tree.ts';

/** The functions whose first argument is a table, and how many more they take. */
export const TABLE_FUNCTIONS = new Map<string, readonly ['size' | 'sum' | 'average', number]>([
  ['size', ['size', 0]],
  ['sum', ['sum', 0]],
  ['Sum', ['sum', 2]],
  ['avg', ['average', 0]],
  ['Avg', ['average', 2]],
]);

export const ALL_FUNCTIONS = ['if', 'random', ...FUNCTION_NAMES, ...TABLE_FUNCTIONS.keys(), ...TEXT_FUNCTIONS.keys()];

export function checkCount(name: string, given: number, most: number, least = most): void {
  if (given >= least && given <= most) return;
  throw new Error(
    `${name} takes ${least < most ? 'at most ' : ''}${most} argument${most > 1 ? 's' : ''}, not ${given}`,
  );
}

export function checkNumbers(operands: readonly Node[]): void {
  if (operands.every(({ type }) => type !== 'symbol')) return;
  throw new Error('a symbol stands where a number belongs; to read a table, write name[index] or $s1[index]');
}

export function ifCall(operands: readonly Node[]): Node {
  checkCount('if', operands.length, 3);
  const [condition, yes, no] = operands;
  const givesSymbol = yes.type === 'symbol' && no.type === 'symbol';
  checkNumbers(givesSymbol ? [condition] : operands);
  const type = condition.isVector && !givesSymbol ? 'float' : yes.type === no.type ? yes.type : 'either';
  return nodeOf({ kind: 'if' }, type, operands);
}

export function textCall(name: string, operands: readonly Node[]): Node {
  const { takes, least = takes.length, repeats, gives } = TEXT_FUNCTIONS.get(name)!;
  checkCount(name, operands.length, repeats ? Infinity : takes.length, least);
  operands.forEach((operand, i) => {
    const wanted = takes[Math.min(i, takes.length - 1)];
    if (wanted === 'n') checkNumbers([operand]);
    else if (wanted === 's' && operand.type !== 'symbol') {
      throw new Error(`argument ${i + 1} of ${name} must be a symbol, such as "text", $s1 or symbol($f1)`);
    }
  });
  return nodeOf({ kind: 'textFunction', name }, gives, operands);
}

/** A table that is named outright. An unquoted name has been parsed as a variable. */
function fixedTable(node: Node): TableName | undefined {
  if (node.kind === 'symbol') return node.text;
  if (node.kind === 'variable') return node.name;
  return node.kind === 'symbolInlet' ? node.inlet : undefined;
}

/** `place` is a free one of `Scope.symbols`, for a name that has to be computed. */
export function tableCall(name: string, operands: readonly Node[], place: number): Node {
  const [kind, count] = TABLE_FUNCTIONS.get(name)!;
  checkCount(name, operands.length, count + 1);
  const [naming, ...range] = operands;
  const table = fixedTable(naming);
  if (table === undefined && naming.type !== 'symbol') throw new Error(`${name} needs a table's name`);
  checkNumbers(range);
  const call = nodeOf({ kind, table: table ?? place }, kind === 'size' ? 'int' : 'float', range);
  return table === undefined ? nodeOf({ kind: 'naming', place }, call.type, [naming, call]) : call;
}
