/** Objects that decide where a message goes. */
import {
  type Atoms,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  forwardingTo,
  isFloat,
  type Methods,
  numbered,
  sendAtom,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, sendTrimmed, storing, typeOf } from '../../shared/messages.ts';
import { storedAtom, storingAtom } from './stored-atom.ts';

const { ge, lt, match, ne, repeat, stored, sub, when } = flow;

/** The ports of `route` and `select`, which have an inlet for the key if there is only one. */
const keyed = (input: string, match: string) => ({
  args: [argument('keys', 'rest', 'Floats or symbols. Default: 0.')],
  inletOfArgument: (_: number, args: Atoms) => (args.length === 1 ? 1 : undefined),
  inlets: (args: Atoms) => ({ in: control(input), ...(args.length < 2 && { key: control('Replaces the only key.') }) }),
  outlets: (args: Atoms) => ({
    ...numbered('match', args.length || 1, control(match)),
    rest: control('What matches no key.'),
  }),
});

/** The keys as they stand, and the inlet that replaces a lone one. */
function keysOf(args: Atoms): [current: () => Atoms<Value>, inlet?: Methods] {
  if (args.length > 1) return [() => args];
  const [start = 0] = args;
  const key = storedAtom(typeOf(start), start);
  return [() => [key.get()], storingAtom(typeOf(start), key)];
}

const route = defineControl({
  name: 'route',
  help: 'Sends each message to the outlet that its first word picks, without that word.',
  example: '[loadbang] -> (cutoff 800) -> [route cutoff] -> [print]',
  ...keyed('Any message. The keys bang, float, symbol and list match by type.', 'The rest of the message.'),
  create({ args, outlets }) {
    const [keys, keyInlet] = keysOf(args);
    const rest = outlets.at(-1)!;
    function byType(atoms: Atoms<Value>): void {
      const index = keys().indexOf(atoms.length > 1 ? 'list' : atoms.length === 0 ? 'bang' : typeOf(atoms[0]));
      if (index < 0) rest.list(atoms);
      else if (atoms.length > 1) sendTrimmed(outlets[index], atoms);
      else if (atoms.length === 1) sendAtom(outlets[index], atoms[0]);
      else outlets[index].bang();
    }
    function list(atoms: Atoms<Value>): void {
      const head = atoms.length > 0 ? atoms[0] : undefined;
      if (!isFloat(head)) return byType(atoms);
      match(
        head,
        keys(),
        (index) => sendTrimmed(outlets[index], atoms.slice(1)),
        () => byType(atoms),
      );
    }
    function anything(selector: string, atoms: Atoms<Value>): void {
      const index = keys().indexOf(selector);
      if (index >= 0) sendTrimmed(outlets[index], atoms);
      else rest.message(selector, atoms);
    }
    return { inlets: [declared({ list, anything }), keyInlet] };
  },
});

const select = defineControl({
  name: 'select',
  aliases: ['sel'],
  help: 'Bangs the outlet whose key equals the input.',
  example: '[loadbang] -> (2) -> [select 2] -> [print two]',
  ...keyed('A float or a symbol.', 'A bang.'),
  create({ args, outlets }) {
    const [keys, keyInlet] = keysOf(args);
    const rest = outlets.at(-1)!;
    const bangAt = (index: number) => outlets[index].bang();
    const float = (value: Value) => match(value, keys(), bangAt, () => rest.float(value));
    function symbol(value: string): void {
      const index = keys().indexOf(value);
      if (index >= 0) bangAt(index);
      else rest.symbol(value);
    }
    return { inlets: [declared({ float, symbol }), keyInlet] };
  },
});

const moses = defineControl({
  name: 'moses',
  help: 'Parts numbers at a threshold.',
  example: '[loadbang] -> (3) -> [moses 10] -> [print small]',
  args: ['threshold'],
  inlets: { in: control('A float.'), threshold: control('The lowest number that goes right.') },
  outlets: { below: control('Numbers under the threshold.'), above: control('All others.') },
  create({ args, outlets: [below, above] }) {
    const threshold = stored(floatOf(args[0]));
    const float = (value: Value) =>
      when(
        lt(value, threshold.get()),
        () => below.float(value),
        () => above.float(value),
      );
    return { inlets: [declared({ float }), storing(threshold)] };
  },
});

const spigot = defineControl({
  name: 'spigot',
  help: 'Lets messages through, or not.',
  example: '[loadbang] -> [spigot 1] -> [print]',
  args: ['open'],
  inlets: { in: control('Anything.'), open: control('0 closes; any other number opens.') },
  outlets: { out: control('The input, while open.') },
  create({ args, outlets: [out] }) {
    const isOpen = stored(floatOf(args[0]));
    const gate = declared({
      bang: () => when(isOpen.get(), () => out.bang()),
      float: (value) => when(isOpen.get(), () => out.float(value)),
      symbol: (value) => when(isOpen.get(), () => out.symbol(value)),
      pointer: (value) => when(isOpen.get(), () => out.pointer(value)),
      list: (atoms) => when(isOpen.get(), () => out.list(atoms)),
      anything: (selector, atoms) => when(isOpen.get(), () => out.message(selector, atoms)),
    });
    return { inlets: [gate, storing(isOpen)] };
  },
});

const change = defineControl({
  name: 'change',
  help: 'Passes a number only if it differs from the last one.',
  example: '[loadbang] -> (1, 1, 2) -> [change] -> [print]',
  args: [argument('last', 'float', 'The number to compare the first one with.')],
  inlets: { in: control('A float; a bang repeats the last one.') },
  outlets: { out: control('Each new number.') },
  messages: { 'set N': 'Stores a number without sending it.' },
  create({ args, outlets: [out] }) {
    const last = stored(floatOf(args[0]));
    const hot = declared({
      bang: () => out.float(last.get()),
      float: (value) =>
        when(ne(value, last.get()), () => {
          last.set(value);
          out.float(value);
        }),
      messages: { set: ([value]) => last.set(floatOf(value)) },
    });
    return { inlets: [hot] };
  },
});

const until = defineControl({
  name: 'until',
  help: 'Bangs a number of times at once, or until it is stopped.',
  example: '[loadbang] -> (3) -> [until] -> [print]',
  inlets: { in: control('A float is the count; a bang runs until stopped.'), stop: control('A bang stops the loop.') },
  outlets: { out: control('A bang for each turn.') },
  create(box) {
    const [out] = box.outlets;
    const left = stored();
    function turn(): void {
      left.set(sub(left.get(), 1));
      box.spend(1);
      out.bang();
    }
    function run(count: Value): void {
      left.set(count);
      repeat(() => ge(left.get(), 1), turn);
    }
    return { inlets: [declared({ bang: () => run(Infinity), float: run }), declared({ bang: () => left.set(0) })] };
  },
});

const send = defineControl({
  name: 'send',
  aliases: ['s'],
  help: 'Sends messages to every receiver of a name.',
  example: '[loadbang] -> (440) -> [send pitch]\n[receive pitch] -> [print]',
  args: [argument('name', 'symbol', 'Without it, the right inlet sets the name.')],
  inlets: ([name]) => ({ in: control('Anything.'), ...(!name && { name: control('A symbol picks the name.') }) }),
  outlets: {},
  create(box) {
    const channel = flow.fixed(box.channel(symbolOf(box.args[0])));
    const forward = declared({
      bang: () => channel.get().bang(),
      float: (value) => channel.get().float(value),
      symbol: (value) => channel.get().symbol(value),
      pointer: (value) => channel.get().pointer(value),
      list: (atoms) => channel.get().list(atoms),
      anything: (selector, atoms) => channel.get().message(selector, atoms),
    });
    return { inlets: [forward, declared({ symbol: (name) => channel.set(box.channel(name)) })] };
  },
});

const receive = defineControl({
  name: 'receive',
  aliases: ['r'],
  help: 'Gives what is sent to a name, from the patch or from outside.',
  example: '[receive pitch] -> [print]\n[loadbang] -> (; pitch 440)',
  args: [argument('name', 'symbol', 'The name to listen to.')],
  inlets: {},
  outlets: { out: control('Each message.') },
  create(box) {
    box.listen(symbolOf(box.args[0]), forwardingTo(box.outlets[0]));
    return {};
  },
});

export const routing = [route, select, moses, spigot, change, until, send, receive];
