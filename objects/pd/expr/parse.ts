import { type Atoms, flow, suggestion, type Word } from '../../../runtime/authoring/index.ts';
import { ALL_FUNCTIONS, checkCount, checkNumbers, ifCall, TABLE_FUNCTIONS, tableCall, textCall } from './calls.ts';
import { OPERATIONS, resultOf } from './operations.ts';
import { TEXT_FUNCTIONS } from './text-functions.ts';
import { type Token, tokensOf } from './tokens.ts';
import { commonType, type Dialect, type Formula, type InletType, type Node, nodeOf, nodesIn } from './tree.ts';
import type { NumberType, TableName, Term, ValueType } from './tree.ts';

const MAX_PORTS = 100;
/** Expressions are walked by recursion, so this keeps them inside the stack. */
const MAX_DEPTH = 500;

/** C's binary operators, from the loosest to the tightest. */
const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap((marks, level) =>
    marks.split(' ').map((mark) => [mark, level] as const),
  ),
);
const UNARY = new Map(Object.entries({ '-': 'negate', '!': '!', '~': '~' }));

const DOLLARS: Record<Dialect, string> = { expr: 'fis', 'expr~': 'vfis', 'fexpr~': 'xyfis' };
const END: Token = { kind: 'end', text: '' };

const constant = (value: number, type: NumberType = 'int') => nodeOf({ kind: 'number', value }, type);
const describe = (token: Token) => (token === END ? 'the end' : `"${token.text}"`);

/** Throws an `Error` in words for the patch's author. */
export const parseFormula = (dialect: Dialect, args: Atoms, words: readonly Word[] = []): Formula =>
  new Parser(dialect, tokensOf(args, words)).formula();

class Parser {
  private readonly inlets: (InletType | undefined)[];
  private position = 0;
  private nesting = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly tokens: readonly Token[],
  ) {
    this.inlets = [dialect === 'expr' ? undefined : (DOLLARS[dialect][0] as InletType)];
  }

  formula(): Formula {
    const expressions: Node[] = [];
    while (this.next !== END) {
      expressions.push(this.expression());
      if (this.next !== END && !this.accept(';')) throw this.missing('an operator');
    }
    if (expressions.length === 0) expressions.push(constant(0));
    if (expressions.length > MAX_PORTS) throw new Error(`a box can hold at most ${MAX_PORTS} expressions`);
    if (this.dialect !== 'expr' && expressions.some(({ type }) => type === 'symbol')) {
      throw new Error(`${this.dialect} gives signals, so its result cannot be a symbol`);
    }
    for (const node of nodesIn(expressions)) {
      if (node.kind === 'past' && node.side === 'y' && node.port >= expressions.length) {
        throw new Error(`$y${node.port + 1} is the result of expression ${node.port + 1}, and there is none`);
      }
    }
    return { inlets: Array.from(this.inlets, (type) => type ?? 'f'), expressions };
  }

  private get next(): Token {
    return this.tokens[this.position] ?? END;
  }

  private accept(mark: string): boolean {
    const isThere = this.next.text === mark;
    if (isThere) this.position++;
    return isThere;
  }

  private expect(mark: string): void {
    if (!this.accept(mark)) throw this.missing(`"${mark}"`);
  }

  private missing(what: string): Error {
    const after = this.position > 0 ? ` after ${describe(this.tokens[this.position - 1])}` : '';
    return new Error(`expected ${what}${after}, but found ${describe(this.next)}`);
  }

  private checkDepth(depth: number): void {
    if (depth > MAX_DEPTH) throw new Error(`the expression is more than ${MAX_DEPTH} operations deep`);
  }

  private node(term: Term, type: ValueType, operands: readonly Node[]): Node {
    checkNumbers(operands);
    const node = nodeOf(term, type, operands);
    this.checkDepth(node.depth);
    return node;
  }

  private nested(parse: () => Node): Node {
    this.checkDepth(++this.nesting);
    const node = parse();
    this.nesting--;
    return node;
  }

  private expression(): Node {
    const target = this.nested(() => this.binary(0));
    if (!this.accept('=')) return target;
    const value = this.nested(() => this.expression());
    if (target.kind === 'variable') return this.node({ kind: 'setVariable', name: target.name }, value.type, [value]);
    if (target.kind !== 'element') {
      throw new Error('only a variable or a table element can stand before "="; to compare, write "=="');
    }
    return this.node({ kind: 'setElement', table: target.table }, value.type, [target.operands[0], value]);
  }

  private binary(loosest: number): Node {
    let left = this.unary();
    for (;;) {
      const { text } = this.next;
      const level = PRECEDENCE.get(text);
      if (level === undefined || level < loosest) return left;
      this.position++;
      left = this.operation(text, [left, this.nested(() => this.binary(level + 1))]);
    }
  }

  private unary(): Node {
    const name = UNARY.get(this.next.text);
    if (name === undefined) return this.primary();
    this.position++;
    return this.operation(name, [this.nested(() => this.unary())]);
  }

  /** Constants are worked out here, so that the offset of `$x1[-1]` is a number. */
  private operation(name: string, operands: readonly Node[]): Node {
    const operation = OPERATIONS.get(name)!;
    const type = operation.keepsInts ? commonType(operands) : 'float';
    const values = operands.flatMap((operand) => (operand.kind === 'number' ? [operand.value] : []));
    if (values.length < operands.length) return this.node({ kind: 'operation', name }, type, operands);
    return constant(flow.known(resultOf(operation, operands, type)(values[0], values[1] ?? 0)), type);
  }

  private primary(): Node {
    if (this.accept('(')) return this.closedBy(')');
    const token = this.next;
    if (token.kind === 'mark' || token.kind === 'end') throw this.missing('a number, a name or "("');
    this.position++;
    if (token.kind === 'number') return constant(token.value, token.isInt ? 'int' : 'float');
    if (token.kind === 'param') return nodeOf({ kind: 'param', word: token.word }, 'float');
    if (token.kind === 'quoted') return this.quoted(token.text.slice(1, -1));
    if (token.kind === 'dollar') return this.dollar(token.text);
    if (this.accept('(')) return this.call(token.text);
    return this.accept('[') ? this.element(token.text) : nodeOf({ kind: 'variable', name: token.text }, 'float');
  }

  private closedBy(mark: string): Node {
    const inside = this.expression();
    this.expect(mark);
    return inside;
  }

  private element(table: TableName): Node {
    return this.node({ kind: 'element', table }, 'float', [this.closedBy(']')]);
  }

  private dollar(text: string): Node {
    // An argument that the abstraction was not given.
    if (/^\$\d/.test(text)) return this.accept('[') ? this.element(text) : constant(0);
    const [letter, port] = this.port(text);
    if (letter === 's')
      return this.accept('[') ? this.element(port) : nodeOf({ kind: 'symbolInlet', inlet: port }, 'symbol');
    if (letter === 'x' || letter === 'y') {
      const offset = this.accept('[') ? this.closedBy(']') : constant(letter === 'x' ? 0 : -1);
      return this.node({ kind: 'past', side: letter, port }, 'float', [offset]);
    }
    return { ...nodeOf({ kind: 'inlet', inlet: port }, letter === 'i' ? 'int' : 'float'), isVector: letter === 'v' };
  }

  /** Reads `$f2` or the like, which settles that inlet's type. */
  private port(text: string): [letter: string, port: number] {
    const letter = text[1].toLowerCase();
    const letters = [...DOLLARS[this.dialect]];
    if (!letters.includes(letter)) {
      throw new Error(`${text} means nothing in ${this.dialect}, which has ${letters.map((l) => `$${l}1`).join(', ')}`);
    }
    const number = Number(text.slice(2) || ('xy'.includes(letter) ? 1 : 0));
    if (number < 1 || number > MAX_PORTS) throw new Error(`${text} needs a number from 1 to ${MAX_PORTS}`);
    if (letter !== 'y') {
      const type = (this.inlets[number - 1] ??= letter as InletType);
      if (type !== letter) throw new Error(`inlet ${number} is $${type}${number}, so it cannot also be ${text}`);
    }
    return [letter, number - 1];
  }

  private call(name: string): Node {
    if (!ALL_FUNCTIONS.includes(name)) {
      throw new Error([`there is no function "${name}"`, suggestion(name, ALL_FUNCTIONS)].filter(Boolean).join('. '));
    }
    const operands = this.next.text === ')' ? [] : [this.expression()];
    while (this.accept(',')) operands.push(this.expression());
    this.expect(')');
    const node = this.callOf(name, operands);
    this.checkDepth(node.depth);
    return node;
  }

  private callOf(name: string, operands: readonly Node[]): Node {
    if (TABLE_FUNCTIONS.has(name)) return tableCall(name, operands, MAX_PORTS + this.position);
    if (TEXT_FUNCTIONS.has(name)) return textCall(name, operands);
    if (name === 'if') return ifCall(operands);
    checkCount(name, operands.length, name === 'random' ? 2 : OPERATIONS.get(name)!.apply.length);
    if (name === 'random') return this.node({ kind: 'random' }, commonType(operands), operands);
    return this.operation(name, operands);
  }

  /** `"$s1"` is the older way to write `$s1`. */
  private quoted(text: string): Node {
    return /^\$s\d+$/i.test(text) ? this.dollar(text) : nodeOf({ kind: 'symbol', text }, 'symbol');
  }
}
