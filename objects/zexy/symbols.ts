/** Between lists and symbols. */
import { type Atom, type Atoms, control, defineControl, symbolOf } from '../../runtime/authoring/index.ts';
import { argument, asList } from '../shared/messages.ts';
import { joined } from '../shared/symbols.ts';

const list2symbol = defineControl({
  name: 'list2symbol',
  aliases: ['l2s'],
  help: 'Joins the atoms of a list into one symbol.',
  example: '[loadbang] -> (take 3) -> [zexy/list2symbol -] -> [print]',
  args: [argument('separator', 'any', 'Default: a space.')],
  inlets: { in: control('A list; a bang repeats the last.'), separator: control('A symbol to put between them.') },
  outlets: { out: control('The symbol.') },
  create({ args, outlets: [out] }) {
    let separator = symbolOf(args[0], ' ');
    let last: Atoms = [];
    const list = (atoms: Atoms) => out.symbol(joined((last = atoms), separator));
    return { inlets: [{ ...asList(list), bang: () => list(last) }, { symbol: (text) => void (separator = text) }] };
  },
});

const atomOf = (text: string): Atom => (text === ' ' || Number.isNaN(Number(text)) ? text : Math.fround(Number(text)));

const symbol2list = defineControl({
  name: 'symbol2list',
  aliases: ['s2l'],
  help: 'Splits a symbol into a list.',
  example: '[loadbang] -> (symbol take-3) -> [zexy/symbol2list -] -> [print]',
  args: [argument('separator', 'any', 'Default: a space.')],
  inlets: {
    in: control('A symbol; a bang splits the last again.'),
    separator: control('The symbol to split at. An empty one splits into characters.'),
  },
  outlets: { out: control('The list.') },
  create(box) {
    let [separator, last] = [symbolOf(box.args[0], ' '), ''];
    function symbol(text: string): void {
      last = text;
      box.spend(text.length);
      if (text === '') return box.outlets[0].bang();
      // As in zexy, a separator at the very end leaves a 0.
      const parts = text.split(separator).filter((part, i, all) => part !== '' || i === all.length - 1);
      box.outlets[0].list(parts.map(atomOf));
    }
    return { inlets: [{ symbol, bang: () => symbol(last) }, { symbol: (text) => void (separator = text) }] };
  },
});

const makesymbol = defineControl({
  name: 'makesymbol',
  help: 'Fills the atoms of a list into a format.',
  example: '[loadbang] -> (list rain 3) -> [zexy/makesymbol %s-%s.wav] -> [print]',
  args: [argument('format', 'symbol', 'Each %s stands for an atom. Without one, spaces join the atoms.')],
  inlets: { in: control('A list; a bang repeats the last symbol.'), format: control('A symbol.') },
  outlets: { out: control('The symbol.') },
  create({ args, outlets: [out] }) {
    let [format, last] = [symbolOf(args[0]), symbolOf(args[0])];
    function list(atoms: Atoms): void {
      let next = 0;
      const pieces = format.split(/(%s)/).map((piece) => (piece === '%s' ? (atoms[next++] ?? piece) : piece));
      out.symbol((last = format === '' ? joined(atoms, ' ') : joined(pieces, '')));
    }
    return {
      inlets: [{ ...asList(list), bang: () => out.symbol(last) }, { symbol: (text) => void (last = format = text) }],
    };
  },
});

export const symbols = [list2symbol, symbol2list, makesymbol];
