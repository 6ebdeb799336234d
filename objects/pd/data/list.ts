/** `[list …]`: any message counts as a list here. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  declared,
  decodeText,
  defineControl,
  floatOf,
  flow,
  type Methods,
  type Receiver,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, asList, channelNamed, intOf, sendTrimmed, toInt } from '../../shared/messages.ts';
import { StoredList } from './stored-list.ts';
import { bytesOfSymbol, symbolOfBytes } from './symbol-bytes.ts';

const STORED = {
  args: [argument('atoms', 'rest', 'The list that is stored at first.')],
  inlets: { in: control('Any message, as a list.'), stored: control('Replaces the stored list.') },
};

function joined(box: Box, left: Atoms<Value>, right: Atoms<Value>): Atoms<Value> {
  box.checkAtomCount(left.length + right.length);
  return left.concat(right);
}

const joiner = (
  name: string,
  aliases: string[],
  help: string,
  join: (box: Box, input: Atoms<Value>, stored: Atoms<Value>) => Atoms<Value>,
) =>
  defineControl({
    name,
    aliases,
    help,
    example: `[loadbang] -> (1 2) -> [${name} a b] -> [print]`,
    ...STORED,
    outlets: { out: control('The joined list.') },
    create(box) {
      const stored = new StoredList(box.args);
      const hot = asList<Value>((atoms) => box.outlets[0].list(join(box, atoms, stored.get())));
      return { inlets: [declared(hot), declared(asList<Value>((atoms) => stored.set(atoms)))] };
    },
  });

const store = defineControl({
  name: 'list store',
  help: 'Holds a list that can be read and edited in parts.',
  example: '[loadbang] -> (append 4, get 1 3) -> [list store 1 2 3] -> [print]',
  ...STORED,
  outlets: {
    out: control('The input with the stored list after it, or what "get" asks for.'),
    missing: control('A bang if "get" asks for more than there is.'),
  },
  messages: {
    'get INDEX [COUNT]': 'Gives one atom, COUNT of them, or with -1 all the rest.',
    'set INDEX ATOMS…': 'Overwrites atoms.',
    'insert INDEX ATOMS…': 'Inserts atoms.',
    'delete INDEX [COUNT]': 'Removes one atom, COUNT of them, or with -1 all the rest.',
    'append ATOMS…': 'Adds at the end.',
    'prepend ATOMS…': 'Adds at the start.',
    'send NAME': 'Sends the list to the receivers of that name.',
  },
  create(box) {
    const [out, missing] = box.outlets;
    let stored: Atom[] = [...box.args];
    const insert = (index: number, atoms: Atoms) => {
      box.checkAtomCount(stored.length + atoms.length);
      box.spend((stored.length - index) >> 6);
      if (atoms.length > 1000) stored = stored.slice(0, index).concat(atoms, stored.slice(index));
      else stored.splice(index, 0, ...atoms);
    };
    const indexed = (action: (index: number, atoms: Atoms) => void) => (atoms: Atoms) => {
      const index = intOf(atoms[0]);
      if (index >= 0 && index < stored.length) action(index, atoms.slice(1));
      else box.warn(`there is no atom ${index}`);
    };
    const messages: Methods['messages'] = {
      append: (atoms) => insert(stored.length, atoms),
      prepend: (atoms) => insert(0, atoms),
      insert([index, ...atoms]) {
        if (intOf(index, -1) < 0) box.warn('"insert" needs an index from 0 up');
        else insert(Math.min(intOf(index), stored.length), atoms);
      },
      set: indexed((index, atoms) =>
        atoms.slice(0, stored.length - index).forEach((atom, i) => (stored[index + i] = atom)),
      ),
      delete: indexed((index, [count]) => {
        box.spend((stored.length - index) >> 6);
        stored.splice(index, intOf(count) < 0 ? stored.length : intOf(count) || 1);
      }),
      get(atoms) {
        const [onset, count] = [intOf(atoms[0]), intOf(atoms[1]) || 1];
        const end = count < 0 ? stored.length : onset + count;
        if (typeof atoms[0] !== 'number') box.warn('"get" needs an index');
        else if (onset < 0 || end > stored.length || onset >= end) missing.bang();
        else out.list(stored.slice(onset, end));
      },
      send: ([name]) => channelNamed(box, name)?.list(stored.slice()),
    };
    return {
      inlets: [
        { list: (atoms) => out.list(joined(box, atoms, stored)), messages },
        asList((atoms) => (stored = [...atoms])),
      ],
    };
  },
});

const split = defineControl({
  name: 'list split',
  help: 'Cuts a list in two.',
  example: '[loadbang] -> (1 2 3) -> [list split 2] -> [print]',
  args: ['count'],
  inlets: { in: control('Any message, as a list.'), count: control('How many atoms go left.') },
  outlets: {
    head: control('The first atoms.'),
    tail: control('The rest.'),
    short: control('A list that is too short.'),
  },
  create({ args, outlets: [head, tail, short] }) {
    const count = flow.fixed(floatOf(args[0]));
    const list = (atoms: Atoms<Value>) => {
      const at = Math.max(0, toInt(count.get()));
      if (atoms.length < at) return short.list(atoms);
      tail.list(atoms.slice(at));
      head.list(atoms.slice(0, at));
    };
    return { inlets: [declared(asList(list)), { float: (value) => count.set(value) }] };
  },
});

const converter = (name: string, help: string, trial: string, methods: (out: Receiver<Value>, box: Box) => Methods) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (${trial}) -> [${name}] -> [print]`,
    inlets: { in: control('What to convert.') },
    outlets: { out: control('The result.') },
    create: (box) => ({ inlets: [methods(box.outlets[0], box)] }),
  });

export const bytesOf = (atoms: Atoms): Uint8Array => Uint8Array.from(atoms, (atom) => intOf(atom));

/** As in C, the text ends at a zero. */
export const textOf = (bytes: Uint8Array): string =>
  decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);

export const lists = [
  joiner('list append', ['list'], 'Adds a stored list after its input.', joined),
  joiner('list prepend', [], 'Adds a stored list before its input.', (box, input, stored) =>
    joined(box, stored, input),
  ),
  store,
  split,
  converter('list trim', "Makes a list's first symbol its selector.", 'list set 5', (out) =>
    declared({
      list: (atoms) => sendTrimmed(out, atoms),
      anything: (selector, atoms) => out.message(selector, atoms),
    }),
  ),
  converter('list length', "Counts a list's atoms.", '1 2 3', (out) =>
    declared(asList<Value>((atoms) => out.float(atoms.length))),
  ),
  converter('list fromsymbol', "Gives a symbol's bytes.", 'symbol rain', (out, box) => ({
    symbol(text) {
      box.spend(10 + text.length);
      out.list(bytesOfSymbol(text));
    },
  })),
  converter('list tosymbol', 'Makes a symbol of bytes.', '104 105', (out, box) => ({
    list(atoms) {
      box.spend(20 + atoms.length);
      out.symbol(symbolOfBytes(bytesOf(atoms)));
    },
  })),
];
