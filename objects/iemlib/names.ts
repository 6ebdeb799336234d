/** The names of files, taken apart and put together. */
import { type Atom, type Atoms, control, defineControl, sendAtoms } from '../../runtime/authoring/index.ts';
import { argument, asList, intOf } from '../shared/messages.ts';
import { joined } from '../shared/symbols.ts';

/** Words for the characters that a message cannot hold. */
const CHARACTERS = new Map(
  Object.entries({ space: ' ', backslash: '\\', leftbrace: '{', rightbrace: '}', dollar: '$', comma: ',', semi: ';' }),
);

function separatorOf(atom: Atom | undefined): string {
  if (typeof atom === 'number') return String.fromCharCode((intOf(atom) + 48) & 0xff);
  return typeof atom === 'string' ? (atom.length === 1 ? atom : (CHARACTERS.get(atom) ?? '')) : '';
}

const separated = (fallback: string) => ({
  args: [argument('separator', 'any', `One character. Default: ${fallback}.`)],
  messages: { 'separator C': `Sets it to a character, to none, or to one of: ${[...CHARACTERS.keys()].join(', ')}.` },
});

const splitfilename = defineControl({
  name: 'splitfilename',
  help: 'Splits a path at its last separator.',
  example: '[loadbang] -> (symbol takes/rain.wav) -> [iemlib/splitfilename] -> [print]',
  ...separated('a slash'),
  inlets: { in: control('A symbol.') },
  outlets: { folder: control('What is before it, or all if there is none.'), name: control('What is after it.') },
  create({ args, outlets: [folder, name] }) {
    let separator = separatorOf(args[0] ?? '/');
    function symbol(path: string): void {
      const at = separator && path.includes(separator) ? path.lastIndexOf(separator) : path.length;
      name.symbol(path.slice(at + 1));
      folder.symbol(path.slice(0, at));
    }
    return { inlets: [{ symbol, messages: { separator: ([atom]) => void (separator = separatorOf(atom)) } }] };
  },
});

const mergefilename = defineControl({
  name: 'mergefilename',
  help: 'Joins the atoms of a message into one symbol.',
  example: '[loadbang] -> (takes rain.wav) -> [iemlib/mergefilename /] -> [print]',
  ...separated('none'),
  inlets: { in: control('Anything.') },
  outlets: { out: control('The symbol.') },
  create({ args, outlets: [out] }) {
    let separator = separatorOf(args[0]);
    const messages = { separator: ([atom]: Atoms) => void (separator = separatorOf(atom)) };
    return { inlets: [{ ...asList((atoms) => out.symbol(joined(atoms, separator))), messages }] };
  },
});

const stripfilename = defineControl({
  name: 'stripfilename',
  help: 'Cuts characters off a symbol.',
  example: '[loadbang] -> (symbol rain.wav) -> [iemlib/stripfilename -4] -> [print]',
  args: [argument('count', 'float', 'How many to cut from the start; if negative, from the end.')],
  inlets: { in: control('A symbol.') },
  outlets: { out: control('What is left.') },
  messages: { 'set N': 'Changes the count.' },
  create({ args, outlets: [out] }) {
    let count = intOf(args[0]);
    const symbol = (text: string) => out.symbol(count < 0 ? text.slice(0, count) : text.slice(count));
    return { inlets: [{ symbol, messages: { set: ([atom]) => void (count = intOf(atom)) } }] };
  },
});

const unsymbol = defineControl({
  name: 'unsymbol',
  help: 'Makes a symbol the selector of a message.',
  example: '[loadbang] -> (symbol stop) -> [iemlib/unsymbol] -> [print]',
  inlets: { in: control('A symbol.') },
  outlets: { out: control('The message.') },
  create: ({ outlets: [out] }) => ({ inlets: [{ symbol: (text) => sendAtoms(out, [text]) }] }),
});

export const names = [splitfilename, mergefilename, stripfilename, unsymbol];
