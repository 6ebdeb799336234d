import {
  type Atoms,
  declared,
  defineControl,
  flow,
  isFloat,
  type Methods,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { storing } from '../../shared/messages.ts';
import { ALL_FUNCTIONS } from './calls.ts';
import { type Inputs, interpret, interpretText } from './interpret.ts';
import { parseFormula } from './parse.ts';
import { portsOfDialect, symbolInlet } from './ports.ts';
import { Scope } from './scope.ts';

export const expr = defineControl({
  name: 'expr',
  help: 'Works out expressions of floats ($f1), integers ($i1), symbols ($s1, "text"), tables (name[index], $s1[index]) and [value] variables.',
  example: '[loadbang] -> (3 4) -> [expr sqrt($f1*$f1 + $f2*$f2)] -> [print distance]',
  ...portsOfDialect('expr'),
  args: [
    {
      name: 'expressions',
      type: 'rest',
      help: `Parted by semicolons, with C's operators, = to assign, and the functions ${ALL_FUNCTIONS.join(', ')}.`,
    },
  ],
  messages: { bang: 'Sends the results again, from the last expression to the first.' },
  create(box) {
    const { inlets, expressions } = parseFormula('expr', box.args, box.words);
    const scope = new Scope(box);
    const values = inlets.map(() => flow.stored());
    const inputs: Inputs<Value> = { inlet: (index) => () => values[index].get() };
    const senders = expressions.map((node, i) => {
      const out = box.outlets[i];
      if (node.type === 'symbol') {
        const text = interpretText(node, scope, inputs);
        return () => out.symbol(text());
      }
      const run = interpret(node, scope, inputs);
      return () => out.float(run());
    });

    function send(): void {
      for (let i = senders.length - 1; i >= 0; i--) flow.step(senders[i]);
    }
    function list(atoms: Atoms<Value>): void {
      for (const [index, atom] of atoms.slice(0, inlets.length).entries()) {
        const wantsName = inlets[index] === 's';
        if (wantsName) flow.giveUpIfTracing();
        if (wantsName && typeof atom === 'string') scope.symbols[index] = atom;
        else if (!wantsName && isFloat(atom)) values[index].set(flow.single(atom));
        else box.warn(`$${inlets[index]}${index + 1} takes ${wantsName ? 'a symbol' : 'a number'}`);
      }
      send();
    }
    function float(value: Value): void {
      values[0].set(value);
      send();
    }
    const hot: Methods = inlets[0] === 's' ? { list } : declared({ bang: send, float, list });
    const cold = (index: number): Methods =>
      inlets[index] === 's' ? symbolInlet(scope, index) : storing(values[index]);
    return { inlets: inlets.map((_, index) => (index === 0 ? hot : cold(index))) };
  },
});
