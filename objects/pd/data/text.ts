/** `[text …]`: lines of atoms, kept under a name. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  type Ports,
  Registry,
  SEMI,
  suggestion,
  symbolOf,
  type Word,
} from '../../../runtime/authoring/index.ts';
import { withDollarsOf } from '../../shared/loose-dollars.ts';
import { argument, ignoring, NO_ATOMS, subscription, takeFlags, toInt } from '../../shared/messages.ts';
import { clientOf, inletsAfterSource, SOURCE_HELP, sourceInlet } from './client.ts';
import { replaySaved } from './saved.ts';
import { ownerOf, POINTER_MESSAGE } from './scalars.ts';
import { newDatum } from './structures.ts';
import { type Line, literalAtom, literalWord, meaningOf, spellingOf, TextBuffer } from './text-buffer.ts';

const allTexts = () => new Registry<TextBuffer>();

export const textClient = (box: Box) =>
  clientOf(box, 'text', (name) => {
    const texts = box.shared(allTexts);
    return texts.find(name) ?? void box.warn(`there is no text "${name}"`, suggestion(name, texts.names()));
  });

export const SCORE = '[loadbang] -> (set 60 loud \\; 64 soft \\;) -> [text define score]\n';

/** Lines in the order of `sort`: by their words from `key` on, with numbers before symbols. */
function compareLines(a: Line, b: Line, key: number): number {
  const rankOf = (word: Word) => (typeof word === 'number' ? 0 : typeof word === 'string' ? 1 : 2);
  for (let i = key; ; i++) {
    const [left, right] = [a.words.at(i), b.words.at(i)];
    if (left === undefined || right === undefined) return Number(left !== undefined) - Number(right !== undefined);
    if (rankOf(left) !== rankOf(right)) return rankOf(left) - rankOf(right);
    if (left !== right && typeof left !== 'object') return left < right ? -1 : 1;
  }
}

function sort(box: Box, text: TextBuffer, atoms: Atoms): void {
  const { flags } = takeFlags(box, atoms, { '-k': 1, '-r': 0, '-u': 0 });
  const [key, order] = [Math.max(0, toInt(floatOf(flags.get('-k')?.[0]))), flags.has('-r') ? -1 : 1];
  box.spend(text.lines.length * 4);
  for (const line of text.lines) line.end ??= SEMI;
  text.lines.sort((a, b) => order * compareLines(a, b, key));
  if (flags.has('-u'))
    text.lines = text.lines.filter((line, i, all) => i === 0 || compareLines(all[i - 1], line, 0) !== 0);
}

const define = defineControl({
  name: 'text define',
  aliases: ['text', 'text d'],
  help: 'Holds lines of atoms under a name.',
  example: SCORE.trim(),
  args: [argument('name', 'rest', 'After -k if the patch keeps the contents.')],
  inlets: { in: control('A bang sends a pointer.') },
  outlets: {
    out: control('A pointer to a scalar of the template text, whose field t is the text.'),
    updated: control('Reports edits by hand in Pd, and is silent here.'),
  },
  messages: {
    'set WORDS…': 'Replaces the contents.',
    clear: 'Empties the text.',
    'read [-c] FILE': 'Reads a file; with -c, each line of it is a message.',
    'write [-c] FILE': 'Writes a file; with -c, without semicolons.',
    'sort [-k FIELD] [-r] [-u]': 'Sorts the lines: from a field on, in reverse, without repeats.',
    ...POINTER_MESSAGE,
  },
  create(box) {
    const name = symbolOf(takeFlags(box, box.args, { '-k': 0 }).rest[0]);
    const text = new TextBuffer();
    const onFile = (action: 'read' | 'write') => (atoms: Atoms) => {
      const { flags, rest } = takeFlags(box, atoms, { '-c': 0 });
      if (typeof rest[0] === 'string') text[action](box, rest[0], flags.has('-c'));
      else box.warn(`"${action}" needs a file's name`);
    };
    const scalar = newDatum('text');
    scalar.values.set('t', text);
    const owner = ownerOf(box, scalar, {
      ...ignoring('click close'),
      set: (atoms) => text.replace(box, atoms.map(meaningOf)),
      addline: (atoms) => text.add(box, atoms.map(meaningOf)),
      notify: () => box.outlets[1].message('updated', NO_ATOMS),
      clear: () => text.clear(),
      read: onFile('read'),
      write: onFile('write'),
      sort: (atoms) => sort(box, text, atoms),
    });
    for (const words of box.saved) {
      const singles = words.slice(1).map((word) => (typeof word === 'number' ? Math.fround(word) : word));
      if (words[0] === 'set') text.replace(box, singles);
      else replaySaved(box, owner, words);
    }
    subscription(box, owner)(name);
    const undefine = name ? box.shared(allTexts).define(name, text) : undefined;
    return {
      inlets: [owner],
      dispose() {
        undefine?.();
        owner.release();
      },
    };
  },
});

interface Operation {
  readonly help: string;
  /** What the example sends it. */
  readonly trial: string;
  readonly input: string;
  /** Its other float inlets, which its arguments start off. */
  readonly settings?: Readonly<Record<string, readonly [initial: number, help: string]>>;
  readonly outlets?: Ports;
  /** By kind of message. */
  readonly bang?: (box: Box, text: TextBuffer) => void;
  readonly float?: (box: Box, text: TextBuffer, value: number, settings: number[]) => void;
  readonly list?: (box: Box, text: TextBuffer, atoms: Atoms, settings: number[]) => void;
}

/** Unlike `toInt`, it lets a huge number stand for the end. */
const countOf = (value: number): number => (value > 0x7fffffff ? 0x7fffffff : toInt(value));

function operation(name: string, { help, trial, input, settings = {}, outlets = {}, bang, float, list }: Operation) {
  const entries = Object.entries(settings);
  return defineControl({
    name: `text ${name}`,
    help,
    example: `${SCORE}at 10ms: (${trial}) -> [text ${name} score]${Object.keys(outlets).length > 0 ? ' -> [print]' : ''}`,
    args: [argument('text', 'rest', `${[SOURCE_HELP, ...Object.keys(settings)].join('; then ')}.`)],
    inletOfArgument: inletsAfterSource(1, entries.length),
    inlets: {
      in: control(input),
      ...Object.fromEntries(entries.map(([port, [, text]]) => [port, control(text)])),
      ...sourceInlet,
    },
    outlets,
    create(box) {
      const client = textClient(box);
      const values = entries.map(([, [initial]], i) => countOf(floatOf(client.args[i], initial)));
      const withText = (action: (text: TextBuffer) => void) => {
        const text = client.find();
        if (text) action(text);
      };
      const hot: Methods = {
        bang: bang && (() => withText((text) => bang(box, text))),
        float: float && ((value) => withText((text) => float(box, text, toInt(value), values))),
        list: list && ((atoms) => withText((text) => list(box, text, atoms, values))),
      };
      const stores = values.map((_, i) => ({ float: (value: number) => void (values[i] = countOf(value)) }));
      return { inlets: [hot, ...stores, client.inlet] };
    },
  });
}

const get = operation('get', {
  help: 'Gives a line of a text, or some of its fields.',
  trial: '1',
  input: 'Which line, from 0.',
  settings: { field: [-1, 'The first field; -1 for the whole line.'], count: [1, 'How many fields.'] },
  outlets: {
    out: control('The atoms.'),
    ending: control('0 for a semicolon, 1 for a comma, 2 if there is no such line.'),
  },
  float(box, { lines }, index, [field, count]) {
    const [out, ending] = box.outlets;
    const line = lines[index] as Line | undefined;
    const send = (words: readonly Word[]) => withDollarsOf(words, () => out.list(words.map(literalAtom)));
    if (field < 0) {
      const words = line?.words.slice() ?? [];
      ending.float(line ? Number(line.end?.kind === 'comma') : 2);
      send(words);
    } else if (!line || count < 0 || field + count > line.words.length)
      box.warn(`line ${index} has no ${count} fields from ${field} on`);
    else send(line.words.slice(field, field + count));
  },
});

const set = operation('set', {
  help: 'Replaces a line of a text, or some of its fields, or adds a line.',
  trial: '62 soft',
  input: 'The atoms.',
  settings: {
    line: [0, 'Which line; past the last, a new one.'],
    field: [-1, 'The first field; -1 for the whole line.'],
  },
  list(box, text, atoms, [index, field]) {
    const words = atoms.map(literalWord);
    const line = text.lines[index] as Line | undefined;
    if (index < 0 || (!line && field >= 0)) box.warn(`there is no line ${index}`);
    else if (!line)
      text.add(box, text.lines.length > 0 && !text.lines.at(-1)?.end ? [SEMI, ...words, SEMI] : [...words, SEMI]);
    else if (field < 0) text.splice(box, index, 1, ...(words.length > 0 || line.end ? [{ words, end: line.end }] : []));
    else if (field >= line.words.length) box.warn(`line ${index} has no field ${field}`);
    else words.slice(0, line.words.length - field).forEach((word, i) => (line.words[field + i] = word));
  },
});

const insert = operation('insert', {
  help: 'Inserts a line into a text.',
  trial: '62 soft',
  input: 'The atoms.',
  settings: { line: [0, 'The line to insert before.'] },
  list(box, text, atoms, [index]) {
    const words = atoms.map(literalWord);
    if (index < 0) box.warn(`there is no line ${index}`);
    else if (index < text.lines.length) text.splice(box, index, 0, { words, end: SEMI });
    else text.add(box, [...words, SEMI]);
  },
});

const remove = operation('delete', {
  help: 'Deletes a line of a text.',
  trial: '0',
  input: 'Which line; -1 for all.',
  float(box, text, index) {
    if (index < 0) text.clear();
    else if (index < text.lines.length) text.splice(box, index, 1);
    else box.warn(`there is no line ${index}`);
  },
});

const size = operation('size', {
  help: 'Counts the lines of a text, or the fields of a line.',
  trial: 'bang',
  input: 'A bang counts lines; a float picks a line to measure.',
  outlets: { out: control('The count; -1 if there is no such line.') },
  bang: (box, { lines }) => box.outlets[0].float(lines.length),
  float: (box, { lines }, index) => box.outlets[0].float(lines[index]?.words.length ?? -1),
});

const tolist = operation('tolist', {
  help: 'Gives a whole text as one list, with its semicolons and commas as symbols.',
  trial: 'bang',
  input: 'A bang.',
  outlets: { out: control('The list.') },
  bang(box, text) {
    const atoms = text.words().map(spellingOf);
    box.spend(atoms.length);
    box.outlets[0].list(atoms);
  },
});

const fromlist = operation('fromlist', {
  help: 'Replaces a text by a list such as text tolist gives.',
  trial: '1 2 \\; 3 4 \\;',
  input: 'The list.',
  list: (box, text, atoms) => text.replace(box, atoms.map(meaningOf)),
});

export const texts = [define, get, set, insert, remove, size, tolist, fromlist];
