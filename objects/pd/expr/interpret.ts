/** Turns an expression into closures. `[expr]` runs on these, and so does a signal box that no kernel can express. */
import { OPERATIONS, resultOf, toInt } from './operations.ts';
import type { Scope } from './scope.ts';
import { TEXT_FUNCTIONS } from './text-functions.ts';
import type { Node } from './tree.ts';

/** Long sums count towards the limit that ends a runaway. */
const ADDITIONS_PER_STEP = 16;

export type Run = () => number;

/** Where the values of `$f`, `$i`, `$v`, `$x` and `$y` come from. */
export interface Inputs {
  inlet(index: number): Run;
  past?(side: 'x' | 'y', port: number, offset: Run): Run;
  /** Lets a part of the expression be run less often than the whole. */
  hold?(node: Node, run: Run): Run;
}

interface Closure {
  readonly run: Run;
  /** Whether the value that `run` last gave is an integer. */
  readonly wasInt: () => boolean;
  /** In place of `run`, for a symbol. */
  readonly text?: () => string;
}

/** A symbol that is made stops at Pd's length, so a loop cannot double one without end. */
const LONGEST_SYMBOL = 1000;

function closureOf(node: Node, scope: Scope, inputs: Inputs): Closure {
  const operands = node.operands.map((operand) => closureOf(operand, scope, inputs));
  const closure =
    node.kind === 'if'
      ? branch(operands)
      : isOnSymbols(node)
        ? onSymbols(node, operands, scope)
        : straight(node, operands, scope, inputs);
  return {
    run: inputs.hold?.(node, closure.run) ?? closure.run,
    wasInt: node.type === 'either' ? closure.wasInt : () => node.type === 'int',
    text: node.type === 'symbol' ? closure.text : undefined,
  };
}

export const interpret = (expression: Node, scope: Scope, inputs: Inputs): Run =>
  closureOf(expression, scope, inputs).run;

/** For an expression whose type is `symbol`. */
export const interpretText = (expression: Node, scope: Scope, inputs: Inputs): (() => string) =>
  closureOf(expression, scope, inputs).text!;

function branch([condition, yes, no]: Closure[]): Closure {
  let taken = yes;
  return {
    run: () => (taken = condition.run() !== 0 ? yes : no).run(),
    wasInt: () => taken.wasInt(),
    text: () => (condition.run() !== 0 ? yes : no).text!(),
  };
}

type SymbolNode = Extract<Node, { kind: 'symbol' | 'symbolInlet' | 'textFunction' | 'naming' }>;
type NumberNode = Exclude<Node, SymbolNode | { kind: 'if' }>;

const isOnSymbols = (node: Node): node is SymbolNode =>
  ['symbol', 'symbolInlet', 'textFunction', 'naming'].includes(node.kind);

function onSymbols(node: SymbolNode, operands: Closure[], scope: Scope): Closure {
  function value(): number | string {
    if (node.kind === 'symbol') return node.text;
    if (node.kind === 'symbolInlet') return scope.symbols[node.inlet] ?? '';
    if (node.kind === 'naming') {
      scope.symbols[node.place] = operands[0].text!();
      return operands[1].run();
    }
    const values = operands.map(({ run, text }) => (text ?? run)());
    return TEXT_FUNCTIONS.get(node.name)!.apply(values, { scope, isInt: operands.at(0)?.wasInt() ?? false });
  }
  return { run: () => Number(value()), wasInt: () => false, text: () => String(value()).slice(0, LONGEST_SYMBOL) };
}

function straight(node: NumberNode, operands: Closure[], scope: Scope, inputs: Inputs): Closure {
  const typed = node.kind === 'setElement' ? operands.slice(1) : operands;
  const runs = operands.map((operand) => operand.run);
  const run = runOf(node, runs, scope, inputs);
  if (node.type !== 'either') return { run, wasInt: () => false };
  let isInt = false;
  return {
    run() {
      const result = run();
      isInt = typed.every((operand) => operand.wasInt());
      return isInt ? toInt(result) : result;
    },
    wasInt: () => isInt,
  };
}

function runOf(node: NumberNode, [first, second]: Run[], scope: Scope, inputs: Inputs): Run {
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
    case 'random':
      return () => {
        const [low, high] = [toInt(first()), toInt(second())];
        return low + toInt((high - low) * scope.random());
      };
    case 'variable': {
      const variable = scope.variable(node.name);
      return () => variable()?.value ?? 0;
    }
    case 'setVariable': {
      const variable = scope.variable(node.name);
      return () => {
        const value = first();
        variable()?.set(Math.fround(value));
        return variable() ? value : 0;
      };
    }
    case 'element':
      return () => {
        const [index, samples] = [first(), scope.table(node.table)?.samples];
        return samples?.[indexInto(samples, index)] ?? 0;
      };
    case 'setElement':
      return () => {
        const [index, value, samples] = [first(), second(), scope.table(node.table)?.samples];
        if (samples) samples[indexInto(samples, index)] = value;
        return samples ? value : 0;
      };
    case 'size':
      return () => scope.table(node.table)?.length ?? 0;
    case 'sum':
    case 'average':
      return () => {
        const [from, to, samples] = [first?.() ?? 0, second?.() ?? Infinity, scope.table(node.table)?.samples];
        if (!samples?.length) return 0;
        const [start, end] = [indexInto(samples, from), indexInto(samples, to) + 1];
        scope.box.spend(Math.max(0, end - start) / ADDITIONS_PER_STEP);
        let sum = 0;
        for (let i = start; i < end; i++) sum = Math.fround(sum + samples[i]);
        return node.kind === 'sum' ? sum : Math.fround(sum / (end - start));
      };
  }
}

const indexInto = (samples: Float32Array, index: number): number =>
  index >= 1 ? Math.min(Math.trunc(index), samples.length - 1) : 0;
