/** Objects that decide where a message goes. */
import {
  type Atom,
  type Atoms,
  type NamedReceivers,
  control,
  defineControl,
  floatOf,
  forwardingTo,
  type Methods,
  numbered,
  sendAtom,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, sendTrimmed, typeOf } from '../../shared/messages.ts';

const keysOf = (args: Atoms): Atom[] => (args.length > 0 ? [...args] : [0]);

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

const keyInlet = (keys: Atom[]): Methods => ({ [typeOf(keys[0])]: (key: Atom) => void (keys[0] = key) });

const route = defineControl({
  name: 'route',
  help: 'Sends each message to the outlet that its first word picks, without that word.',
  example: '[loadbang] -> (cutoff 800) -> [route cutoff] -> [print]',
  ...keyed('Any message. The keys bang, float, symbol and list match by type.', 'The rest of the message.'),
  create({ args, outlets }) {
    const keys = keysOf(args);
    const rest = outlets[keys.length];
    const list = (atoms: Atoms) => {
      const byValue = typeof atoms[0] === 'number' ? keys.indexOf(atoms[0]) : -1;
      if (byValue >= 0) return sendTrimmed(outlets[byValue], atoms.slice(1));
      const byType = keys.indexOf(atoms.length > 1 ? 'list' : atoms.length === 0 ? 'bang' : typeOf(atoms[0]));
      if (byType < 0) rest.list(atoms);
      else if (atoms.length > 1) sendTrimmed(outlets[byType], atoms);
      else if (atoms.length === 1) sendAtom(outlets[byType], atoms[0]);
      else outlets[byType].bang();
    };
    const anything = (selector: string, atoms: Atoms) => {
      const index = keys.indexOf(selector);
      if (index >= 0) sendTrimmed(outlets[index], atoms);
      else rest.message(selector, atoms);
    };
    return { inlets: [{ list, anything }, keyInlet(keys)] };
  },
});

const select = defineControl({
  name: 'select',
  aliases: ['sel'],
  help: 'Bangs the outlet whose key equals the input.',
  example: '[loadbang] -> (2) -> [select 2] -> [print two]',
  ...keyed('A float or a symbol.', 'A bang.'),
  create({ args, outlets }) {
    const keys = keysOf(args);
    const test = (atom: Atom) => {
      const index = keys.indexOf(atom);
      if (index >= 0) outlets[index].bang();
      else sendAtom(outlets[keys.length], atom);
    };
    return { inlets: [{ float: test, symbol: test }, keyInlet(keys)] };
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
    let threshold = floatOf(args[0]);
    return {
      inlets: [
        { float: (value) => (value < threshold ? below : above).float(value) },
        { float: (value) => void (threshold = value) },
      ],
    };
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
    let isOpen = floatOf(args[0]) !== 0;
    const gate: Methods = {
      bang: () => isOpen && out.bang(),
      float: (value) => isOpen && out.float(value),
      symbol: (value) => isOpen && out.symbol(value),
      pointer: (value) => isOpen && out.pointer(value),
      list: (atoms) => isOpen && out.list(atoms),
      anything: (selector, atoms) => isOpen && out.message(selector, atoms),
    };
    return { inlets: [gate, { float: (value) => void (isOpen = value !== 0) }] };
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
    let last = floatOf(args[0]);
    const hot: Methods = {
      bang: () => out.float(last),
      float: (value) => value !== last && out.float((last = value)),
      messages: { set: ([value]) => void (last = floatOf(value)) },
    };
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
    let left = 0;
    const run = (count: number) => {
      for (left = count; left >= 1;) {
        left--;
        box.spend(1);
        out.bang();
      }
    };
    return { inlets: [{ bang: () => run(Infinity), float: run }, { bang: () => void (left = 0) }] };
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
    let channel: NamedReceivers = box.channel(symbolOf(box.args[0]));
    const forward: Methods = {
      bang: () => channel.bang(),
      float: (value) => channel.float(value),
      symbol: (value) => channel.symbol(value),
      pointer: (value) => channel.pointer(value),
      list: (atoms) => channel.list(atoms),
      anything: (selector, atoms) => channel.message(selector, atoms),
    };
    return { inlets: [forward, { symbol: (name) => void (channel = box.channel(name)) }] };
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
