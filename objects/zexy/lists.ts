/** Objects that take lists apart and put them together. */
import {
  type Atom,
  type Atoms,
  control,
  declared,
  defineControl,
  floatOf,
  type Methods,
  numbered,
  type Receiver,
  sendAtom,
  type Value,
} from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { argument, asList, intOf, sendTrimmed } from '../shared/messages.ts';

const drip = defineControl({
  name: 'drip',
  help: 'Sends the atoms of a list one by one, at once or at an interval.',
  example: '[loadbang] -> (60 64 67) -> [zexy/drip 50] -> [print]',
  args: ['interval', argument('flush', 'symbol', '`flush` sends what is left of a list when the next one comes.')],
  inlets: { in: control('A list.'), interval: control('In milliseconds. Negative, the default, means at once.') },
  outlets: { out: control('Each atom.') },
  create(box) {
    const [out] = box.outlets;
    const [held, cold] = heldFloats(box.args, { interval: -1 });
    /** The next atom is the last. */
    let waiting: Atom[] = [];
    function next(): void {
      const atom = waiting.pop();
      if (waiting.length > 0) clock.delay(held.interval);
      if (atom !== undefined) sendAtom(out, atom);
    }
    const clock = box.clock(next);
    function list(atoms: Atoms): void {
      if (atoms.length === 0) return out.bang();
      box.spend(atoms.length);
      const left = waiting.splice(0).reverse();
      if (box.args[1] === 'flush') for (const atom of left) sendAtom(out, atom);
      if (held.interval < 0) return atoms.forEach((atom) => sendAtom(out, atom));
      waiting = [...atoms].reverse();
      next();
    }
    return { inlets: [asList(list), ...cold] };
  },
});

const repack = defineControl({
  name: 'repack',
  help: 'Gathers atoms into lists of one length.',
  example: '[loadbang] -> (1 2 3 4) -> [zexy/repack 2] -> [print]',
  args: ['length'],
  inlets: { in: control('Anything. A bang sends what has gathered.'), length: control('Default: 2.') },
  outlets: { out: control('A list.') },
  create(box) {
    const gathered: Atom[] = [];
    let length = 2;
    const bang = () => box.outlets[0].list(gathered.splice(0));
    function resize(value: number): void {
      if (value >= 1) length = Math.trunc(value);
      while (gathered.length >= length) box.outlets[0].list(gathered.splice(0, length));
    }
    function list(atoms: Atoms): void {
      box.checkAtomCount(gathered.length + atoms.length);
      for (const atom of atoms) if (gathered.push(atom) >= length) bang();
    }
    resize(floatOf(box.args[0]));
    return { inlets: [{ ...asList(list), bang }, { float: resize }] };
  },
});

const onList = (
  name: string,
  aliases: string[],
  help: string,
  send: (out: Receiver<Value>, atoms: Atoms<Value>) => void,
) =>
  defineControl({
    name,
    aliases,
    help,
    example: `[loadbang] -> (notes 60.5 64) -> [zexy/${name}] -> [print]`,
    inlets: { in: control('Anything.') },
    outlets: { out: control('The result.') },
    create: ({ outlets: [out] }) => ({ inlets: [declared(asList<Value>((atoms) => send(out, atoms)))] }),
  });

const list2int = defineControl({
  name: 'list2int',
  aliases: ['l2i'],
  help: 'Drops the fraction of each number in a message.',
  example: '[loadbang] -> (60.5 64.2) -> [zexy/list2int] -> [print]',
  inlets: { in: control('Anything.') },
  outlets: { out: control('The message.') },
  create({ outlets: [out] }) {
    const whole = (atom: Atom) => (typeof atom === 'number' ? intOf(atom) : atom);
    return { inlets: [{ anything: (selector, atoms) => out.message(selector, atoms.map(whole)) }] };
  },
});

const lister = defineControl({
  name: 'lister',
  aliases: ['l'],
  help: 'Stores a list.',
  example: '[loadbang] -> [zexy/lister 60 64 67] -> [print]',
  args: [argument('list', 'rest', 'The first list.')],
  inlets: { in: control('A list is stored and sent; a bang sends it again.'), list: control('Stores a list.') },
  outlets: { out: control('The list.') },
  create({ args, outlets: [out] }) {
    let stored = args;
    const hot: Methods = { bang: () => out.list(stored), list: (atoms) => out.list((stored = atoms)) };
    return { inlets: [hot, { list: (atoms) => void (stored = atoms) }] };
  },
});

const glue = defineControl({
  name: 'glue',
  help: 'Joins two lists.',
  example: '[loadbang] -> (60 64) -> [zexy/glue 67] -> [print]',
  args: [argument('tail', 'rest', 'The first tail.')],
  inlets: { head: control('A list; a bang repeats the last.'), tail: control('Stores the list to put after it.') },
  outlets: { out: control('The joined list.') },
  create(box) {
    let [head, tail]: Atoms[] = [[], box.args];
    function list(atoms: Atoms): void {
      head = atoms;
      box.checkAtomCount(head.length + tail.length);
      box.outlets[0].list([...head, ...tail]);
    }
    return { inlets: [{ bang: () => list(head), list }, { list: (atoms) => void (tail = atoms) }] };
  },
});

const niagara = defineControl({
  name: 'niagara',
  help: 'Splits a message in two.',
  example: '[loadbang] -> (60 64 67) -> [zexy/niagara 2] -> [print]',
  args: ['point'],
  inlets: { in: control('Anything.'), point: control('How many atoms go left; if negative, how many go right.') },
  outlets: { left: control('The first part.'), right: control('The rest.') },
  create({ args, outlets: [left, right] }) {
    const [held, cold] = heldFloats(args, { point: 0 });
    function split(atoms: Atoms, send: (to: Receiver<Value>, part: Atoms) => void): void {
      const [head, rest] = [atoms.slice(0, held.point), atoms.slice(held.point)];
      if (rest.length > 0) send(right, rest);
      if (head.length > 0) send(left, head);
    }
    const hot: Methods = {
      list: (atoms) => split(atoms, (to, part) => to.list(part)),
      anything: (selector, atoms) => split([selector, ...atoms], sendTrimmed),
    };
    return { inlets: [hot, ...cold] };
  },
});

const packel = defineControl({
  name: 'packel',
  help: 'Picks atoms from a list.',
  example: '[loadbang] -> (60 64 67) -> [zexy/packel -1] -> [print]',
  args: [argument('places', 'rest', 'One for each outlet.')],
  inlets: (args) => ({
    in: control('A list.'),
    ...numbered('place', args.length || 1, control('From 1; if negative, from the end. 0 is the whole list.')),
  }),
  outlets: (args) => numbered('out', args.length || 1, control('The atom.')),
  create({ args, outlets }) {
    const places = outlets.map((_, i) => intOf(args[i]));
    function list(atoms: Atoms): void {
      for (let i = outlets.length - 1; i >= 0; i--) {
        const atom = atoms.at(places[i] > 0 ? places[i] - 1 : places[i]);
        if (places[i] === 0) outlets[i].list(atoms);
        else if (atom !== undefined) sendAtom(outlets[i], atom);
      }
    }
    const cold = places.map((_, i): Methods => ({ float: (value) => void (places[i] = intOf(value)) }));
    return { inlets: [asList(list), ...cold] };
  },
});

export const lists = [
  drip,
  repack,
  lister,
  glue,
  niagara,
  packel,
  list2int,
  onList('length', [], 'Counts the atoms of a message.', (out, atoms) => out.float(atoms.length)),
  onList('any2list', ['a2l'], 'Makes a list of any message.', (out, atoms) => out.list(atoms)),
];
