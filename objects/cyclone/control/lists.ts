/** Objects that put messages together and take them apart. */
import {
  type Atom,
  type Atoms,
  control,
  defineControl,
  floatOf,
  type Methods,
  numbered,
  sendAtom,
  sendAtoms,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, asList, intOf } from '../../shared/messages.ts';
import { countOf, flatten } from '../parts.ts';

const affix = (name: string, aliases: string[], where: string, join: (input: Atoms, stored: Atoms) => Atoms) =>
  defineControl({
    name,
    aliases,
    help: `Puts stored atoms ${where} each message.`,
    example: `[loadbang] -> (440) -> [cyclone/${name} pitch] -> [print]`,
    args: [argument('atoms', 'rest', 'What to add.')],
    inlets: { in: control('Anything.') },
    outlets: { out: control('The longer message.') },
    messages: { 'set ATOMS…': `Replaces the atoms${name === 'append' ? ', if any follow' : ''}.` },
    create(box) {
      let stored = box.args;
      function anything(selector: string, atoms: Atoms): void {
        const joined = join(flatten(selector, atoms), stored);
        box.checkAtomCount(joined.length);
        box.spend(joined.length / 8);
        if (stored.length === 0 && joined.length > 0) box.outlets[0].message(selector, atoms);
        else sendAtoms(box.outlets[0], joined);
      }
      return {
        inlets: [
          { anything, messages: { set: (atoms) => (atoms.length > 0 || name === 'prepend') && (stored = atoms) } },
        ],
      };
    },
  });

const iter = defineControl({
  name: 'iter',
  help: 'Sends the atoms of a message one by one.',
  example: '[loadbang] -> (60 64 67) -> [cyclone/iter] -> [print]',
  inlets: { in: control('Anything; a bang repeats the last.') },
  outlets: { out: control('Each atom.') },
  create({ outlets: [out] }) {
    let last: Atoms = [];
    const list = (atoms: Atoms) => (last = atoms).forEach((atom) => sendAtom(out, atom));
    return { inlets: [{ ...asList(list), bang: () => list(last) }] };
  },
});

const join = defineControl({
  name: 'join',
  help: 'Joins the messages at its inlets into one list.',
  example: 'both = [cyclone/join 2 @triggers -1] -> [print]\n[loadbang] -> (a b) -> both.1',
  args: [argument('inlets', 'float', 'How many. Default: 2.')],
  inlets: ([count]) => numbered('in', countOf(count, 2, 255, 2), control('Anything; a bang sends.')),
  outlets: { out: control('The list.') },
  attributes: { triggers: { help: 'The inlets that send the list, from 0; −1 is all.' } },
  messages: { 'set ATOMS…': 'Stores in silence.' },
  create(box) {
    const parts = Array.from({ length: countOf(box.args[0], 2, 255, 2) }, (): Atoms => [0]);
    let hot: Atoms = [0];
    function bang(): void {
      const length = parts.reduce((sum, part) => sum + part.length, 0);
      box.checkAtomCount(length);
      box.spend(length / 8);
      box.outlets[0].list(parts.flat());
    }
    const inlet = (_: unknown, index: number): Methods => ({
      bang,
      ...asList((atoms) => {
        parts[index] = atoms;
        if (hot.includes(index) || hot.includes(-1)) bang();
      }),
      messages: { set: (atoms) => (parts[index] = atoms), ...(index === 0 && { triggers: (atoms) => (hot = atoms) }) },
    });
    return { inlets: parts.map(inlet) };
  },
});

const unjoin = defineControl({
  name: 'unjoin',
  help: 'Cuts a list into groups, one for each outlet.',
  example: '[loadbang] -> (1 2 3 4 5) -> [cyclone/unjoin 2 @outsize 2] -> [print]',
  args: [argument('groups', 'float', 'How many. Default: 2.')],
  inlets: { in: control('Anything.') },
  outlets: ([count]) => ({
    ...numbered('out', countOf(count, 2, 255, 2), control('A group.')),
    rest: control('What is left over.'),
  }),
  attributes: { outsize: { help: 'The atoms in a group.', default: 1 } },
  create({ outlets }) {
    let size = 1;
    function list(atoms: Atoms): void {
      for (let i = outlets.length - 1; i >= 0; i--)
        sendAtoms(outlets[i], atoms.slice(i * size, i === outlets.length - 1 ? undefined : (i + 1) * size));
    }
    return {
      inlets: [
        {
          ...asList(list),
          symbol: (value) => outlets[0].symbol(value),
          messages: { outsize: ([value]) => (size = countOf(value, 1, 2 ** 24)) },
        },
      ],
    };
  },
});

const typesOf = (args: Atoms): Atoms => (args.length > 0 ? args : ['i', 'i']);

function coerced(type: Atom, atom: Atom): Atom {
  if (type === 'i') return intOf(atom);
  return type === 'f' || typeof type === 'number' ? floatOf(atom) : symbolOf(atom);
}

const pak = defineControl({
  name: 'pak',
  help: 'Joins atoms into a list, and sends it whichever inlet changes.',
  example: 'pair = [cyclone/pak f 200] -> [print]\n[loadbang] -> (50) -> pair.1',
  args: [argument('types', 'rest', 'One for each inlet: f, i, or a number or a symbol to start from. Default: i i.')],
  inlets: (args) => numbered('in', typesOf(args).length, control('Atoms for this inlet and those after it.')),
  outlets: { out: control('The list.') },
  messages: { 'set ATOMS…': 'Stores in silence.' },
  create({ args, outlets: [out] }) {
    const types = typesOf(args);
    const slots = types.map((type) => coerced(type, type));
    const bang = () => out.list(slots.slice());
    function inlet(_: unknown, first: number): Methods {
      function set(atoms: Atoms): void {
        const end = Math.min(slots.length, first + atoms.length);
        for (let i = first; i < end; i++) slots[i] = coerced(types[i], atoms[i - first]);
      }
      function list(atoms: Atoms): void {
        set(atoms);
        bang();
      }
      return { ...asList(list), messages: { set } };
    }
    return { inlets: types.map(inlet) };
  },
});

const substitute = defineControl({
  name: 'substitute',
  help: 'Replaces one atom by another in each message.',
  example: '[loadbang] -> (play soft) -> [cyclone/substitute soft loud] -> [print]',
  args: [
    argument('old', 'any', 'The atom to look for.'),
    argument('new', 'any', 'What takes its place.'),
    argument('once', 'any', 'With any third argument, only the first is replaced.'),
  ],
  inlets: { in: control('Anything.'), pair: control('The old atom and the new one.') },
  outlets: { out: control('A changed message.'), unchanged: control('Any other.') },
  messages: { 'set OLD NEW': 'At the right inlet, sets both.' },
  create({ args, outlets }) {
    let [wanted, replacement] = [args.at(0), args.at(1)];
    const set = (atoms: Atoms) => void ([wanted = wanted, replacement = replacement] = atoms);
    function anything(selector: string, atoms: Atoms): void {
      const input = flatten(selector, atoms);
      const first = wanted === undefined ? -1 : input.indexOf(wanted);
      if (first < 0) return outlets[1].message(selector, atoms);
      const isReplaced = (atom: Atom, i: number) => (args.length > 2 ? i === first : atom === wanted);
      const changed = input.map((atom, i) => (isReplaced(atom, i) ? (replacement ?? atom) : atom));
      if (input === atoms && typeof atoms[0] !== 'number') outlets[0].list(changed);
      else sendAtoms(outlets[0], changed);
    }
    return {
      inlets: [{ anything }, { ...asList(set), messages: { set } }],
    };
  },
});

const match = defineControl({
  name: 'match',
  help: 'Watches a stream of atoms for a sequence, and sends it when it has come.',
  example: '[loadbang] -> (5, 60, 62, 7) -> [cyclone/match 60 nn] -> [print]',
  args: [argument('sequence', 'rest', 'The atoms, with nn for any number.')],
  inlets: { in: control('Anything, atom by atom.') },
  outlets: { out: control('The atoms that matched.') },
  messages: { 'set ATOMS…': 'Replaces the sequence.', clear: 'Forgets what has come.' },
  create(box) {
    let sequence = box.args;
    let recent: Atom[] = [];
    const fits = (wanted: Atom, i: number) =>
      wanted === recent[i] || (wanted === 'nn' && typeof recent[i] === 'number');
    function take(atom: Atom): void {
      box.spend(1 + sequence.length / 8);
      if (recent.push(atom) > sequence.length) recent.shift();
      if (sequence.every(fits)) sendAtoms(box.outlets[0], recent.slice());
    }
    const set = (atoms: Atoms) => void ([sequence, recent] = [atoms, []]);
    return { inlets: [{ ...asList((atoms) => atoms.forEach(take)), messages: { set, clear: () => set(sequence) } }] };
  },
});

export const lists = [
  affix('append', ['Append'], 'after', (input, stored) => (input.length > 0 ? [...input, ...stored] : [])),
  affix('prepend', [], 'before', (input, stored) => [...stored, ...(input.length > 0 ? input : ['bang'])]),
  iter,
  join,
  unjoin,
  pak,
  substitute,
  match,
];
