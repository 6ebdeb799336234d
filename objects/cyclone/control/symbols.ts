/** Objects that make symbols, and take them apart. */
import {
  type Atom,
  type Atoms,
  control,
  defineControl,
  encodeText,
  floatOf,
  type Methods,
  numbered,
  sendAtoms,
} from '../../../runtime/authoring/index.ts';
import { printf } from '../../pd/system/printf.ts';
import { argument, asList, formatAtom, intOf } from '../../shared/messages.ts';
import { floatsOf } from '../parts.ts';

const LONGEST_SYMBOL = 2048;
const SEPARATOR = { separator: { help: 'What stands between atoms. Default: a space.', fixed: true } };
const SEPARATOR_MESSAGE = { 'separator [TEXT]': 'Sets the separator.' };

const textOf = (atom: Atom): string => (typeof atom === 'string' ? atom : formatAtom(atom));

const tosymbol = defineControl({
  name: 'tosymbol',
  help: 'Turns a whole message into one symbol.',
  example: '[loadbang] -> (take 3) -> [cyclone/tosymbol @separator -] -> [print]',
  inlets: { in: control('Anything; a bang passes.') },
  outlets: { out: control('The symbol.') },
  attributes: SEPARATOR,
  messages: SEPARATOR_MESSAGE,
  create(box) {
    const [out] = box.outlets;
    let between = textOf(box.attribute('separator') ?? ' ');
    function list(atoms: Atoms): void {
      box.spend(10 + atoms.length);
      out.symbol(atoms.slice(0, LONGEST_SYMBOL).map(textOf).join(between).slice(0, LONGEST_SYMBOL));
    }
    const separator = ([text = '']: Atoms) => void (between = text === '"' ? ' ' : textOf(text));
    return { inlets: [{ ...asList(list), bang: () => out.bang(), messages: { separator } }] };
  },
});

/** The atom that a piece of text would be in a message box. */
function atomOf(text: string): Atom {
  return /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Math.fround(Number(text)) : text;
}

const fromsymbol = defineControl({
  name: 'fromsymbol',
  help: 'Splits a symbol into a message.',
  example: '[loadbang] -> (symbol take-3) -> [cyclone/fromsymbol @separator -] -> [print]',
  inlets: { in: control('A symbol; a bang or a float passes.') },
  outlets: { out: control('The message.') },
  attributes: SEPARATOR,
  messages: SEPARATOR_MESSAGE,
  create(box) {
    const [out] = box.outlets;
    let between = textOf(box.attribute('separator') ?? ' ');
    function symbol(text: string): void {
      box.spend(10 + text.length);
      const pieces = [...between].reduce((parts, mark) => parts.flatMap((part) => part.split(mark)), [text]);
      sendAtoms(out, pieces.filter(Boolean).map(atomOf));
    }
    const hot: Methods = {
      bang: () => out.bang(),
      symbol,
      list: ([head]) => (typeof head === 'string' ? symbol(head) : out.float(floatOf(head))),
      anything: symbol,
      messages: { separator: ([text = ' ']) => (between = text === '"' ? ' ' : textOf(text)) },
    };
    return { inlets: [hot] };
  },
});

const spell = defineControl({
  name: 'spell',
  help: 'Sends the bytes of a message, one by one.',
  example: '[loadbang] -> (hi 5) -> [cyclone/spell] -> [print]',
  args: [
    argument('least', 'float', 'A shorter message is padded to this length.'),
    argument('padding', 'float', 'The byte that pads, and that parts atoms. Default: 32.'),
  ],
  inlets: { in: control('Symbols and whole numbers.') },
  outlets: { out: control('Each byte.') },
  create(box) {
    const [least, padding] = [intOf(box.args[0]), intOf(box.args[1]) || 32];
    function list(atoms: Atoms): void {
      if (floatsOf(atoms).some((value) => !Number.isInteger(value))) return box.warn('numbers must be whole');
      const bytes = atoms.flatMap((atom, i) => [...(i > 0 ? [padding] : []), ...encodeText(String(atom))]);
      box.spend(Math.max(least, bytes.length));
      for (let i = 0; i < Math.max(least, bytes.length); i++) box.outlets[0].float(bytes[i] ?? padding);
    }
    return { inlets: [{ ...asList(list), bang() {} }] };
  },
});

/** Stands for a space inside one argument, which does not part atoms. */
const INNER_SPACE = '\uffff';

/** A format in pieces: those at odd places are its conversions. */
function piecesOf(args: Atoms): string[] {
  const format =
    args[0] === 'symout'
      ? args.slice(1).map(textOf).join(' ')
      : args.map((atom) => textOf(atom).replaceAll(' ', INNER_SPACE)).join(' ');
  const pieces = [''];
  for (const [token] of format.matchAll(/%%|%[-+ #0]*\d*(?:\.\d*)?[hl]?[cdiouxXeEfFgGs]|[^%]+|%/g)) {
    if (token[0] === '%' && token.length > 1 && token !== '%%') pieces.push(token.replace('F', 'f'), '');
    else pieces[pieces.length - 1] += token === '%%' ? '%' : token;
  }
  return pieces;
}

const sprintf = defineControl({
  name: 'sprintf',
  help: "Writes numbers and symbols into a message, as C's printf does.",
  example: '[loadbang] -> (rain 7) -> [cyclone/sprintf open %s-%02d.wav] -> [print]',
  args: [argument('format', 'rest', 'Each conversion has an inlet. After a first word symout, it makes one symbol.')],
  inlets: (args) =>
    numbered('in', Math.max(1, piecesOf(args).length >> 1), (i) =>
      control(`Atoms for this conversion and those after it.${i ? '' : ' They, or a bang, send the message.'}`),
    ),
  outlets: { out: control('The message.') },
  create(box) {
    const pieces = piecesOf(box.args);
    const conversions = pieces.filter((_, i) => i % 2);
    const values = conversions.map((conversion): Atom =>
      conversion.endsWith('s') ? '' : conversion.endsWith('c') ? 32 : 0,
    );
    function bang(): void {
      box.spend(30 * pieces.length);
      if (values.some((value, i) => typeof value !== 'number' && !/[sc]$/.test(conversions[i])))
        return box.warn('a symbol has come where the format has a number');
      const text = pieces.map((piece, i) => (i % 2 ? converted(piece, values[i >> 1]) : piece)).join('');
      if (box.args[0] === 'symout') box.outlets[0].symbol(text);
      else
        sendAtoms(
          box.outlets[0],
          text
            .split(/\s+/)
            .filter(Boolean)
            .map((word) => atomOf(word.replaceAll(INNER_SPACE, ' '))),
        );
    }
    const inlet = (_: unknown, first: number) =>
      asList((atoms) => {
        atoms.slice(0, values.length - first).forEach((atom, i) => (values[first + i] = atom));
        if (first === 0) bang();
      });
    return { inlets: Array.from({ length: Math.max(1, values.length) }, inlet) };
  },
});

function converted(conversion: string, value: Atom): string {
  if (typeof value === 'number') return printf(conversion, value);
  return printf(conversion, conversion.endsWith('c') ? textOf(value).charCodeAt(0) : textOf(value));
}

export const symbols = [tosymbol, fromsymbol, spell, sprintf];
