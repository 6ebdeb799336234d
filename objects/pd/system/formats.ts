/** Objects that turn messages into text or bytes, and back. */
import {
  type Atoms,
  control,
  defineControl,
  encodeText,
  type Methods,
  messagesOf,
  sendAtoms,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, formatAtom, withSymbol } from '../../shared/messages.ts';
import { bytesOf, textOf } from '../data/list.ts';
import { conversionsOf, printf } from './printf.ts';

const makefilename = defineControl({
  name: 'makefilename',
  help: "Writes a number or a symbol into a pattern, as C's printf does.",
  example: '[loadbang] -> (7) -> [makefilename take-%03d.wav] -> [print]',
  args: [argument('format', 'symbol', 'With one conversion such as %d, %s or %.2f. Default: file.%d.')],
  inlets: { in: control('A float or a symbol.') },
  outlets: { out: control('The symbol.') },
  messages: { 'set FORMAT': 'Changes the format.' },
  create(box) {
    let format = symbolOf(box.args[0]) || 'file.%d';
    const fill = (value: number | string | undefined) => {
      box.spend(30);
      if (conversionsOf(format).length > 1) box.warn('a format may have only one conversion');
      else box.outlets[0].symbol(value === undefined ? format : printf(format, value, box.pdVersion >= 56));
    };
    const hot: Methods = {
      bang: () => fill(conversionsOf(format)[0] === 's' ? undefined : 0),
      float: fill,
      symbol: fill,
      messages: { set: withSymbol(box, (other) => (format = other)) },
    };
    return { inlets: [hot] };
  },
});

const fudiformat = defineControl({
  name: 'fudiformat',
  help: "Turns a message into the bytes of Pd's text form.",
  example: '[loadbang] -> (pitch 60) -> [fudiformat] -> [print]',
  args: [argument('flag', 'rest', '-u leaves out the final semicolon.')],
  inlets: { in: control('Any message.') },
  outlets: { out: control('A list of bytes.') },
  create(box) {
    const ending = box.args[0] === '-u' ? '' : ';\n';
    const anything = (selector: string, atoms: Atoms) => {
      const text = [selector, ...atoms].map(formatAtom).join(' ') + ending;
      box.checkAtomCount(text.length);
      box.spend(text.length);
      box.outlets[0].list(Array.from(encodeText(text)));
    };
    return { inlets: [{ anything }] };
  },
});

const fudiparse = defineControl({
  name: 'fudiparse',
  help: "Reads messages from the bytes of Pd's text form.",
  example: '[loadbang] -> (104 105 32 49 59) -> [fudiparse] -> [print]',
  inlets: { in: control('A list of bytes.') },
  outlets: { out: control('Each message.') },
  create(box) {
    const list = (atoms: Atoms) => {
      box.spend(20 + atoms.length);
      for (const message of messagesOf(textOf(bytesOf(atoms)))) sendAtoms(box.outlets[0], message);
    };
    return { inlets: [{ list }] };
  },
});

export const formats = [makefilename, fudiformat, fudiparse];
