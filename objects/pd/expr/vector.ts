import { defineSignal, type Routine, type Setup, type SignalBox } from '../../../runtime/authoring/index.ts';
import { type Inputs, interpret } from './interpret.ts';
import { fitsKernel, traceExpression } from './kernel.ts';
import { parseFormula } from './parse.ts';
import { inletName, portsOfDialect } from './ports.ts';
import { SignalScope } from './signal-box.ts';
import type { Node } from './tree.ts';

/** Each expression in turn does a whole block. As in Pd, a part with no signal in it runs once for the block. */
function routineOf(expressions: readonly Node[], scope: SignalScope, { connected }: Setup): Routine {
  let blocks: readonly Float32Array[] = [];
  let [sample, blockCount] = [0, 0];
  const varying = new Set<Node>();
  const inputs: Inputs = {
    inlet(index) {
      const block = scope.blockOf(index);
      return () => blocks[block][sample];
    },
    hold(node, run) {
      const isFed = node.kind === 'inlet' && connected[inletName(node.inlet)];
      if (node.isVector || isFed || node.operands.some((operand) => varying.has(operand))) varying.add(node);
      if (varying.has(node) || node.kind === 'number') return run;
      let [held, heldFor] = [0, -1];
      return () => {
        if (heldFor !== blockCount) [held, heldFor] = [run(), blockCount];
        return held;
      };
    },
  };
  const runs = expressions.map((node) => interpret(node, scope, inputs));
  return (ins, outs) => {
    blocks = ins;
    blockCount++;
    for (let i = 0; i < runs.length; i++) {
      for (sample = 0; sample < outs[i].length; sample++) outs[i][sample] = runs[i]();
    }
  };
}

const formulaOf = (box: SignalBox) => parseFormula('expr~', box.args, box.words);

export const vectorExpr = defineSignal({
  name: 'expr~',
  help: 'Works out expressions of signals ($v1), with all that [expr] has.',
  example: '[osc~ 110] -> [expr~ tanh($v1 * 4) * 0.2] => [dac~]',
  ...portsOfDialect('expr~'),
  create(box) {
    const formula = formulaOf(box);
    const scope = new SignalScope(box, formula);
    const isCompiled = fitsKernel(formula.expressions);
    return {
      inlets: scope.inlets,
      prepare(setup) {
        scope.prepare(isCompiled);
        return isCompiled ? undefined : routineOf(formula.expressions, scope, setup);
      },
      dispose: () => scope.dispose(),
    };
  },
  variant: (box) => ({ expressions: formulaOf(box).expressions, isExact: box.isExact }),
  kernel: (inputs, { variant }) => variant.expressions.map((node) => traceExpression(node, inputs, variant.isExact)),
});
