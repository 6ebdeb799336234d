/** Turns an expression into closures. `[expr]` runs on these, and so does a signal box that no kernel can express. */
import { OPERATIONS, resultOf, toInt } from './operations.ts';
import type { Scope } from './scope.ts';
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
}

export function interpret(expression: Node, scope: Scope, inputs: Inputs): Run {
  function closureOf(node: Node): Closure {
    const operands = node.operands.map(closureOf);
    const closure = node.kind === 'if' ? branch(operands) : straight(node, operands, scope, inputs);
    return {
      run: inputs.hold?.(node, closure.run) ?? closure.run,
      wasInt: node.type === 'either' ? closure.wasInt : () => node.type === 'int',
    };
  }
  return closureOf(expression).run;
}

function branch([condition, yes, no]: Closure[]): Closure {
  let taken = yes;
  return { run: () => (taken = condition.run() !== 0 ? yes : no).run(), wasInt: () => taken.wasInt() };
}

function straight(node: Exclude<Node, { kind: 'if' }>, operands: Closure[], scope: Scope, inputs: Inputs): Closure {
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

function runOf(node: Exclude<Node, { kind: 'if' }>, [first, second]: Run[], scope: Scope, inputs: Inputs): Run {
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
