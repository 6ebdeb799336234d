/** The messages that change a [coll] and send nothing. */
import { type Atom, type Atoms, type Box, floatOf, symbolOf } from '../../../runtime/authoring/index.ts';
import { intOf, toInt } from '../../shared/messages.ts';
import { compareAtoms } from '../control/zl-modes.ts';
import { byFloat } from '../parts.ts';
import { type Address, addressOf, type Collection, type Entry } from './collection.ts';

export const EDIT_MESSAGES = {
  'store ADDRESS ATOMS…': 'Stores a message under a number or a symbol.',
  'nstore NUMBER SYMBOL ATOMS…': 'Stores it under both.',
  'merge ADDRESS ATOMS…': 'Adds atoms to the end of a message.',
  'insert NUMBER ATOMS…':
    'Raises that number and the greater ones, and stores. insert2 raises them only if the number is taken.',
  'nsub ADDRESS N ATOM': 'Replaces the Nth atom, from 1.',
  'remove ADDRESS': 'Removes an entry.',
  'delete ADDRESS': 'Removes it and lowers the greater numbers.',
  'assoc SYMBOL NUMBER, deassoc SYMBOL NUMBER': 'Gives an entry a symbol too, or takes it away.',
  'subsym NEW OLD': 'Changes a symbol.',
  'swap ADDRESS ADDRESS': 'Exchanges two addresses.',
  'renumber [FIRST]': 'Numbers the entries in their order.',
  'renumber2 [N], separate N': 'Raises the numbers from N on.',
  'sort ORDER N': 'Sorts upwards (−1) or downwards (1) by the Nth atom, from 0, or by address (−1).',
  clear: 'Removes everything.',
};

export const asAddress = (atom: Atom | undefined): Address | undefined =>
  typeof atom === 'number' ? toInt(atom) : typeof atom === 'string' ? atom : undefined;

export function editMessages(box: Box, current: () => Collection) {
  const addressed = (action: (address: Address, rest: Atoms) => unknown) => (atoms: Atoms) => {
    const address = asAddress(atoms[0]);
    if (address === undefined) box.warn('the message needs an address');
    else action(address, atoms.slice(1));
  };
  const existing = (action: (entry: Entry, rest: Atoms) => unknown) =>
    addressed((address, rest) => {
      const entry = current().find(address);
      if (entry) action(entry, rest);
    });
  const raiseFrom = byFloat((first) => current().renumber(box, (number) => (number >= first ? number + 1 : number)));
  const insert = ([number, ...data]: Atoms) => current().insert(box, intOf(number), data);
  return {
    store: addressed((address, data) => current().store(box, address, data)),
    nstore([first, second, ...data]: Atoms) {
      const [number, symbol] = typeof first === 'number' ? [first, second] : [second, first];
      if (typeof number !== 'number' || typeof symbol !== 'string') box.warn('nstore needs a number and a symbol');
      else current().label(box, current().store(box, toInt(number), data), symbol);
    },
    merge: addressed((address, more) => {
      const data = [...(current().find(address)?.data ?? []), ...more];
      box.spend(data.length / 8);
      current().store(box, address, data);
    }),
    insert,
    insert2: ([number, ...data]: Atoms) =>
      current().find(intOf(number)) ? insert([number, ...data]) : current().store(box, intOf(number), data),
    nsub: existing((entry, rest) => {
      const data = [...entry.data];
      box.spend(data.length / 8);
      for (let i = 0; i + 1 < rest.length; i += 2)
        if (intOf(rest[i]) - 1 in data) data[intOf(rest[i]) - 1] = rest[i + 1];
      entry.data = data;
    }),
    remove: existing((entry) => current().remove(box, entry)),
    delete: existing((entry) => {
      const { number = Infinity } = entry;
      current().remove(box, entry);
      current().renumber(box, (other) => (other > number ? other - 1 : other));
    }),
    assoc: ([symbol, number]: Atoms) =>
      existing((entry) => current().label(box, entry, symbolOf(symbol)))([intOf(number)]),
    deassoc: ([, number]: Atoms) => existing((entry) => current().label(box, entry, undefined))([intOf(number)]),
    subsym: ([symbol, old]: Atoms) =>
      existing((entry) => current().label(box, entry, symbolOf(symbol)))([symbolOf(old)]),
    swap: existing((first, rest) =>
      existing((second) => {
        [first.number, first.symbol, second.number, second.symbol] = [
          second.number,
          second.symbol,
          first.number,
          first.symbol,
        ];
        current().reindex(box);
      })(rest),
    ),
    renumber([first]: Atoms) {
      let next = intOf(first);
      current().renumber(box, () => next++);
    },
    renumber2: raiseFrom,
    separate: raiseFrom,
    sort([order, by]: Atoms) {
      const [sign, place] = [floatOf(order, -1) < 0 ? 1 : -1, intOf(by)];
      const keyOf = (entry: Entry) => (place < 0 ? addressOf(entry) : (entry.data[place] ?? entry.data.at(-1) ?? 0));
      box.spend(8 * current().entries.length);
      current().entries = [...current().entries].sort((a, b) => sign * compareAtoms(keyOf(a), keyOf(b)));
    },
    clear: () => current().clear(),
  };
}
