/** The ports of a box follow from its expressions. */
import {
  type Atoms,
  control,
  dual,
  type Methods,
  numbered,
  type Port,
  type Ports,
  signal,
} from '../../../runtime/authoring/index.ts';
import { parseFormula } from './parse.ts';
import type { Scope } from './scope.ts';
import type { Dialect, Formula, InletType } from './tree.ts';

/** Named by the number that `$f1` and the like give them. */
export const inletName = (index: number): string => `in${index + 1}`;

/** A faulty box has the ports of an empty one. Creating it reports the fault. */
function formulaOrEmpty(dialect: Dialect, args: Atoms): Formula {
  try {
    return parseFormula(dialect, args);
  } catch {
    return parseFormula(dialect, []);
  }
}

function inletOf(dialect: Dialect, type: InletType, index: number): Port {
  const dollar = `$${type}${index + 1}`;
  if (type === 's') return control(`The symbol ${dollar}, such as a table's name.`);
  if (type === 'v' || type === 'x') return signal(`The signal ${dollar}.`);
  const help = `The number ${dollar}.`;
  return dialect === 'expr' ? control(help) : dual({ help });
}

export const portsOfDialect = (dialect: Dialect) => ({
  args: [{ name: 'expressions', type: 'rest', help: 'Expressions in the style of C, parted by semicolons.' }] as const,
  inlets(args: Atoms): Ports {
    const { inlets } = formulaOrEmpty(dialect, args);
    return Object.fromEntries(inlets.map((type, index) => [inletName(index), inletOf(dialect, type, index)]));
  },
  outlets(args: Atoms): Ports {
    const port = (dialect === 'expr' ? control : signal)('The result. Each expression has an outlet.');
    return numbered('out', formulaOrEmpty(dialect, args).expressions.length, port, 1);
  },
});

export const symbolInlet = (scope: Scope, index: number, onChange?: () => void): Methods => ({
  symbol(name) {
    scope.symbols[index] = name;
    onChange?.();
  },
});
