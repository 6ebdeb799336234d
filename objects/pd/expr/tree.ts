/** Parsed expressions. They are plain data, so that a signal box can hand them to the compiler as its variant. */

export type Dialect = 'expr' | 'expr~' | 'fexpr~';

/** As in C, integers divide without a remainder. An `if` between an integer and a float is `either` until it runs. */
export type NumberType = 'int' | 'float' | 'either';

export type ValueType = NumberType | 'symbol';

/** A table's name, or its place in `Scope.symbols`: that of an `$s` inlet, or one after them for a computed name. */
export type TableName = string | number;

export type Term =
  | { readonly kind: 'number'; readonly value: number }
  /** `$f`, `$i` or `$v`. Inlets and outlets count from 0 here. */
  | { readonly kind: 'inlet'; readonly inlet: number }
  /** `$name`, by its place among the box's words. */
  | { readonly kind: 'param'; readonly word: number }
  /** `$x1[offset]` or `$y1[offset]`. */
  | { readonly kind: 'past'; readonly side: 'x' | 'y'; readonly port: number }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'setVariable'; readonly name: string }
  /** `table[index]`, and `table[index] = value`. */
  | { readonly kind: 'element'; readonly table: TableName }
  | { readonly kind: 'setElement'; readonly table: TableName }
  /** With two operands, a sum or an average is of that range. */
  | { readonly kind: 'size' | 'sum' | 'average'; readonly table: TableName }
  /** Keeps its first operand, a symbol, in that place of `Scope.symbols`, and gives its second. */
  | { readonly kind: 'naming'; readonly place: number }
  | { readonly kind: 'symbol'; readonly text: string }
  | { readonly kind: 'symbolInlet'; readonly inlet: number }
  /** One of `TEXT_FUNCTIONS`. */
  | { readonly kind: 'textFunction'; readonly name: string }
  | { readonly kind: 'if' }
  | { readonly kind: 'random' }
  /** An operator or a function of numbers alone. */
  | { readonly kind: 'operation'; readonly name: string };

export type Node = Term & {
  readonly type: ValueType;
  readonly operands: readonly Node[];
  /** The longest way down to a leaf. */
  readonly depth: number;
  /** Whether a `$v` is in it. */
  readonly isVector: boolean;
};

export type InletType = 'f' | 'i' | 's' | 'v' | 'x';

export interface Formula {
  readonly inlets: readonly InletType[];
  /** One for each outlet. */
  readonly expressions: readonly Node[];
}

export const nodeOf = (term: Term, type: ValueType, operands: readonly Node[] = []): Node => ({
  ...term,
  type,
  operands,
  depth: 1 + Math.max(0, ...operands.map((operand) => operand.depth)),
  isVector: operands.some((operand) => operand.isVector),
});

/** The type of a result that is an integer only if all its operands are. */
export function commonType(operands: readonly Node[]): NumberType {
  if (operands.some(({ type }) => type === 'float')) return 'float';
  return operands.every(({ type }) => type === 'int') ? 'int' : 'either';
}

export function nodesIn(roots: readonly Node[]): Node[] {
  const nodes = [...roots];
  for (const node of nodes) nodes.push(...node.operands);
  return nodes;
}

export const tablesIn = (roots: readonly Node[]): TableName[] => [
  ...new Set(nodesIn(roots).flatMap((node) => ('table' in node ? [node.table] : []))),
];
