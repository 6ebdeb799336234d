/** Objects that choose where a message goes, and how often. */
import {
  type Atoms,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  forwardingTo,
  numbered,
  type Value,
} from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { argument, storing } from '../shared/messages.ts';

export const PORT_WORDS = [argument('ports', 'rest', 'Any words, one for each port. There are at least two ports.')];

export const portCount = (args: Atoms): number => Math.max(2, args.length);

const demultiplex = defineControl({
  name: 'demultiplex',
  aliases: ['demux'],
  help: 'Passes messages to one of its outlets.',
  example: '[loadbang] -> (hello) -> [zexy/demultiplex a b c] -> [print]',
  args: PORT_WORDS,
  inlets: { in: control('Anything.'), choice: control('The outlet, from 0. One that it lacks means the first.') },
  outlets: (args) => numbered('out', portCount(args), control('The message.')),
  create({ outlets }) {
    let chosen = outlets[0];
    return {
      inlets: [
        { float: (value) => chosen.float(value), anything: (selector, atoms) => chosen.message(selector, atoms) },
        { float: (index) => void (chosen = outlets[Math.trunc(index)] ?? outlets[0]) },
      ],
    };
  },
});

const multiplex = defineControl({
  name: 'multiplex',
  aliases: ['mux'],
  help: 'Passes the messages of one of its inlets.',
  example: '[loadbang] -> (hello) -> [zexy/multiplex a b c] -> [print]',
  args: PORT_WORDS,
  inlets: (args) => ({
    ...numbered('in', portCount(args), control('Anything.')),
    choice: control('The inlet, from 0.'),
  }),
  outlets: { out: control('The message.') },
  create({ args, outlets: [out] }) {
    const choice = flow.stored();
    const inlets = Array.from({ length: portCount(args) }, (_, index) => {
      const ifChosen = (send: () => void) => flow.when(flow.eq(flow.trunc(choice.get()), index), send);
      return declared({
        float: (value: Value) => ifChosen(() => out.float(value)),
        anything: (selector, atoms) => ifChosen(() => out.message(selector, atoms)),
      });
    });
    return { inlets: [...inlets, storing(choice)] };
  },
});

const repeat = defineControl({
  name: 'repeat',
  help: 'Sends each message several times.',
  example: '[loadbang] -> (hello) -> [zexy/repeat 3] -> [print]',
  args: ['times'],
  inlets: { in: control('Anything.'), times: control('How often; a negative number means once. Default: 2.') },
  outlets: { out: control('The message.') },
  create(box) {
    const [held, cold] = heldFloats([floatOf(box.args[0], 2)], { times: 2 });
    function anything(selector: string, atoms: Atoms): void {
      for (let left = held.times < 0 ? 1 : held.times; left >= 1; left--) {
        box.spend(1);
        box.outlets[0].message(selector, atoms);
      }
    }
    return { inlets: [{ anything }, ...cold] };
  },
});

const segregate = defineControl({
  name: 'segregate',
  help: 'Sorts messages by their type.',
  example: '[loadbang] -> [zexy/segregate] -> [print]',
  inlets: { in: control('Anything.') },
  outlets: {
    bang: control('Bangs.'),
    float: control('Floats.'),
    symbol: control('Symbols.'),
    list: control('Lists.'),
    pointer: control('Pointers.'),
    other: control('All else.'),
  },
  create: ({ outlets: [bang, float, symbol, list, pointer, other] }) => ({
    inlets: [
      declared({
        bang: () => bang.bang(),
        float: (value) => float.float(value),
        symbol: (value) => symbol.symbol(value),
        list: (atoms) => list.list(atoms),
        pointer: (value) => pointer.pointer(value),
        anything: (selector, atoms) => other.message(selector, atoms),
      }),
    ],
  }),
});

const nop = defineControl({
  name: 'nop',
  help: 'Passes messages on.',
  example: '[loadbang] -> [zexy/nop] -> [print]',
  inlets: { in: control('Anything.') },
  outlets: { out: control('The message.') },
  create: ({ outlets: [out] }) => ({ inlets: [forwardingTo(out)] }),
});

export const routing = [demultiplex, multiplex, repeat, segregate, nop];
