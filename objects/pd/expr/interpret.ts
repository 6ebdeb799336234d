/** Turns an expression into closures. `[expr]` runs on these, and so does a signal box that no kernel can express. */
import { flow, type SampleBuffer, type Value } from '../../../runtime/authoring/index.ts';
import { OPERATIONS, resultOf, toInt } from './operations.ts';
import type { Scope } from './scope.ts';
import { TEXT_FUNCTIONS } from './text-functions.ts';
import type { Node } from './tree.ts';

const { and, choose, ge, lengthOf, min, readSample, select, single, sub, trunc, writeSample } = flow;

/** Long sums count towards the limit that ends a runaway. */
const ADDITIONS_PER_STEP = 16;

/** Only `[expr]` is traced, so the signal boxes' results are always numbers. */
export type Run<Result extends Value = number> = () => Result;

/** Where the values of `$f`, `$i`, `$v`, `$x` and `$y` come from. */
export interface Inputs<Result extends Value = number> {
  inlet(index: number): Run<Result>;
  past?(side: 'x' | 'y', port: number, offset: Run<Result>): Run<Result>;
  /** Lets a part of the expression be run less often than the whole. */
  hold?(node: Node, run: Run<Result>): Run<Result>;
}

interface Closure {
  readonly run: Run<Value>;
  /** Whether the value that `run` last gave is an integer. */
  readonly wasInt: () => Value;
  /** In place of `run`, for a symbol. */
  readonly text?: () => string;
}

/** A symbol that is made stops at Pd's length, so a loop cannot double one without end. */
const LONGEST_SYMBOL = 1000;

function closureOf(node: Node, scope: Scope, inputs: Inputs<Value>): Closure {
  const operands = node.operands.map((operand) => closureOf(operand, scope, inputs));
  const { run, wasInt, text } =
    node.kind === 'if'
      ? branch(node, operands)
      : isOnSymbols(node)
        ? onSymbols(node, operands, scope)
        : straight(node, operands, scope, inputs);
  return { run: inputs.hold?.(node, run) ?? run, wasInt, text: node.type === 'symbol' ? text : undefined };
}

export const interpret = <Result extends Value>(expression: Node, scope: Scope, inputs: Inputs<Result>): Run<Result> =>
  closureOf(expression, scope, inputs).run as Run<Result>;

/** For an expression whose type is `symbol`. */
export const interpretText = (expression: Node, scope: Scope, inputs: Inputs<Value>): (() => string) =>
  closureOf(expression, scope, inputs).text!;

const ofOneType = ({ type }: Node, run: Run<Value>): Closure => ({ run, wasInt: () => Number(type === 'int') });

function branch(node: Node, [condition, yes, no]: Closure[]): Closure {
  const text = () => (flow.known(condition.run()) !== 0 ? yes : no).text!();
  if (node.type !== 'either') return { ...ofOneType(node, () => choose(condition.run(), yes.run, no.run)), text };
  const isInt = flow.stored();
  const [runYes, runNo] = [yes, no].map((side) => () => {
    const result = side.run();
    isInt.set(side.wasInt());
    return result;
  });
  return { run: () => choose(condition.run(), runYes, runNo), wasInt: () => isInt.get() };
}

type SymbolNode = Extract<Node, { kind: 'symbol' | 'symbolInlet' | 'textFunction' | 'naming' }>;
type NumberNode = Exclude<Node, SymbolNode | { kind: 'if' }>;

const isOnSymbols = (node: Node): node is SymbolNode =>
  ['symbol', 'symbolInlet', 'textFunction', 'naming'].includes(node.kind);

function onSymbols(node: SymbolNode, operands: Closure[], scope: Scope): Closure {
  function value(): number | string {
    flow.giveUpIfTracing();
    if (node.kind === 'symbol') return node.text;
    if (node.kind === 'symbolInlet') return scope.symbols[node.inlet] ?? '';
    if (node.kind === 'naming') {
      scope.symbols[node.place] = operands[0].text!();
      return flow.known(operands[1].run());
    }
    const values = operands.map(({ run, text }) => (text ? text() : flow.known(run())));
    return TEXT_FUNCTIONS.get(node.name)!.apply(values, { scope, isInt: operands.at(0)?.wasInt() === 1 });
  }
  return { ...ofOneType(node, () => Number(value())), text: () => String(value()).slice(0, LONGEST_SYMBOL) };
}

function straight(node: NumberNode, operands: Closure[], scope: Scope, inputs: Inputs<Value>): Closure {
  const typed = node.kind === 'setElement' ? operands.slice(1) : operands;
  const runs = operands.map((operand) => operand.run);
  const run = runOf(node, runs, scope, inputs);
  if (node.type !== 'either') return ofOneType(node, run);
  const isInt = flow.stored();
  return {
    run() {
      const result = run();
      let areAllInts: Value = 1;
      for (const operand of typed) areAllInts = and(areAllInts, operand.wasInt());
      isInt.set(areAllInts);
      return select(areAllInts, toInt(result), result);
    },
    wasInt: () => isInt.get(),
  };
}

/** A formula that stays JavaScript even where the rest is compiled, and is worked out afresh each time. */
function uncompiled(formula: (a: number, b: number) => Value): (a: Value, b: Value) => Value {
  const result = flow.stored();
  const action = (a: number, b: number) => result.set(formula(a, b));
  return (a, b) => {
    flow.outside(action, a, b);
    return result.get();
  };
}

function runOf(node: NumberNode, [first, second]: Run<Value>[], scope: Scope, inputs: Inputs<Value>): Run<Value> {
  switch (node.kind) {
    case 'number':
      return () => node.value;
    case 'inlet': {
      const read = inputs.inlet(node.inlet);
      return node.type === 'int' ? () => toInt(read()) : read;
    }
    case 'param':
      return () => scope.param(node.word);
    case 'past':
      return inputs.past!(node.side, node.port, first);
    case 'operation': {
      const apply = resultOf(OPERATIONS.get(node.name)!, node.operands, node.type);
      return second ? () => apply(first(), second()) : () => apply(first(), 0);
    }
    case 'random': {
      const draw = uncompiled((low, high) => flow.add(low, toInt((high - low) * scope.random())));
      return () => draw(toInt(first()), toInt(second()));
    }
    case 'variable': {
      const variable = scope.variable(node.name);
      return () => variable()?.get() ?? 0;
    }
    case 'setVariable': {
      const variable = scope.variable(node.name);
      return () => {
        const value = first();
        const found = variable();
        found?.set(single(value));
        return found ? value : 0;
      };
    }
    case 'element':
      return () => {
        const index = first();
        const table = scope.table(node.table);
        return table ? readSample(table, indexInto(table, index)) : 0;
      };
    case 'setElement':
      return () => {
        const [index, value, table] = [first(), second(), scope.table(node.table)];
        if (table) writeSample(table, indexInto(table, index), value);
        return table ? value : 0;
      };
    case 'size':
      return () => {
        const table = scope.table(node.table);
        return table ? lengthOf(table) : 0;
      };
    case 'sum':
    case 'average': {
      const total = uncompiled((from, to) => {
        const table = scope.table(node.table);
        if (!table?.length) return 0;
        const { samples } = table;
        const [start, end] = [flow.known(indexInto(table, from)), flow.known(indexInto(table, to)) + 1];
        scope.box.spend(Math.max(0, end - start) / ADDITIONS_PER_STEP);
        let sum = 0;
        for (let i = start; i < end; i++) sum = Math.fround(sum + samples[i]);
        return node.kind === 'sum' ? sum : Math.fround(sum / (end - start));
      });
      return () => total(first?.() ?? 0, second?.() ?? Infinity);
    }
  }
}

const indexInto = (table: SampleBuffer, index: Value): Value =>
  select(ge(index, 1), min(trunc(index), sub(lengthOf(table), 1)), 0);
