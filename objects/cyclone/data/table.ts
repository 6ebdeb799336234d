import { type Box, control, defineControl, floatOf, type Methods, symbolOf } from '../../../runtime/authoring/index.ts';
import { readWords, writeText } from '../../pd/data/files.ts';
import { argument, channelNamed, clamp, ignoring, intOf, toInt, withSymbol } from '../../shared/messages.ts';
import { uniformStream } from '../generators.ts';
import { atomsOf, byFloat, countOf, floatsOf, onFloat, replaySaved, startingFile, withFile } from '../parts.ts';
import { Cursor } from './collection.ts';

const DEFAULT_SIZE = 128;

interface Numbers {
  values: Int32Array;
}

const namedTables = () => new Map<string, Numbers>();

function resize(box: Box, numbers: Numbers, size: number): void {
  box.checkAtomCount(size);
  box.spend(size / 64);
  const old = numbers.values;
  (numbers.values = new Int32Array(size)).set(old.subarray(0, size));
}

function readInto(box: Box, numbers: Numbers, name: string): void {
  const words = readWords(box, name);
  if (!words) return;
  const values = floatsOf(atomsOf(words));
  if (words[0] !== 'table' || values.length === 0) box.warn(`${name} is not the word "table" and then numbers`);
  else numbers.values = Int32Array.from(values);
}

function tableNamed(box: Box, name: string): Numbers {
  const named = box.shared(namedTables);
  const known = named.get(name);
  if (known) return known;
  const numbers = { values: new Int32Array(DEFAULT_SIZE) };
  if (name) named.set(name, numbers);
  const file = startingFile(box, name);
  if (file) readInto(box, numbers, file);
  return numbers;
}

/** The first index at which the running sum reaches a share of the whole. */
function quantileOf(values: Int32Array, share: number): number {
  let rest = Math.round(share * values.reduce((sum, value) => sum + value, 0));
  const index = values.findIndex((value) => (rest -= value) <= 0);
  return index < 0 ? values.length - 1 : index;
}

export const table = defineControl({
  name: 'table',
  aliases: ['Table'],
  help: 'Stores whole numbers by index, and picks indices with those as weights.',
  example: '[loadbang] -> (set 0 60 64 67, 1) -> [cyclone/table] -> [print]',
  args: [argument('name', 'symbol', 'Boxes of one name share their numbers, which start as the file of that name.')],
  inlets: {
    in: control('An index sends its number; a list of an index and a number stores; a bang picks an index.'),
    value: control('A number for the next index to store.'),
  },
  outlets: { out: control('The answer.') },
  attributes: {
    size: { help: `How many numbers it holds. Default: ${DEFAULT_SIZE}.` },
    name: { help: 'As the argument.', fixed: true },
    embed: { help: 'Has Pd save the numbers in the patch. They are loaded here too.' },
  },
  messages: {
    'set INDEX NUMBERS…': 'Stores numbers from an index on.',
    'const N, clear': 'Fills it with a number, or with 0.',
    'load, normal': 'Stores each float at the next index from 0, and stops that.',
    cancel: 'Forgets the number in the right inlet.',
    'next, prev, goto INDEX': 'Steps through the numbers.',
    'dump [FIRST LAST]': 'Sends the numbers one by one.',
    'length, sum, min, max': 'Sends that.',
    'inv N': 'Sends the first index whose number is at least N.',
    'fquantile SHARE, quantile N':
      'Sends the index at which the running sum reaches a share, or N / 32768, of the whole.',
    'send NAME INDEX': 'Sends a number to the receivers of a name.',
    'refer NAME, name NAME': 'Shares the numbers of another [table].',
    'read FILE, write FILE': 'Loads or saves the word "table" and the numbers.',
  },
  create(box) {
    const [out] = box.outlets;
    const [cursor, stream] = [new Cursor(), uniformStream(box)];
    let numbers = tableNamed(box, symbolOf(box.attribute('name') ?? box.args[0]));
    let [pending, loadAt]: (number | undefined)[] = [];
    const inside = (index: number) => clamp(toInt(index), 0, numbers.values.length - 1);
    /** For what goes through every number. */
    function all(): Int32Array {
      box.spend(numbers.values.length / 4);
      return numbers.values;
    }
    function float(index: number): void {
      if (loadAt !== undefined) numbers.values[loadAt++] = index;
      else if (pending === undefined) out.float(numbers.values[inside(index)]);
      else [numbers.values[inside(index)], pending] = [pending, undefined];
    }
    const step = (by: number) => out.float(numbers.values[cursor.step(by, numbers.values.length)]);
    const refer = withSymbol(box, (name) => (numbers = tableNamed(box, name)));
    const messages: Methods['messages'] = {
      ...ignoring('open wclose embed flags'),
      set: ([first, ...rest]) => rest.forEach((atom, i) => (numbers.values[intOf(first) + i] = floatOf(atom))),
      size: ([size]) => resize(box, numbers, countOf(size, DEFAULT_SIZE, Infinity)),
      const: byFloat((value) => all().fill(value)),
      clear: () => all().fill(0),
      load: () => (loadAt = 0),
      normal: () => (loadAt = undefined),
      cancel: () => (pending = undefined),
      next: () => step(1),
      prev: () => step(-1),
      goto: byFloat((index) => cursor.set(inside(index))),
      dump([first, last]) {
        for (const value of all().slice(inside(floatOf(first)), inside(floatOf(last, 2 ** 30)) + 1)) out.float(value);
      },
      length: () => out.float(numbers.values.length),
      sum: () => out.float(all().reduce((sum, value) => sum + value, 0)),
      min: () => out.float(all().reduce((a, b) => Math.min(a, b))),
      max: () => out.float(all().reduce((a, b) => Math.max(a, b))),
      inv([least]) {
        const index = all().findIndex((value) => value >= intOf(least));
        out.float(index < 0 ? numbers.values.length - 1 : index);
      },
      fquantile: byFloat((share) => out.float(quantileOf(all(), share))),
      quantile: byFloat((part) => out.float(quantileOf(all(), part / 32768))),
      send: ([name, index]) => channelNamed(box, name)?.float(numbers.values[inside(floatOf(index))]),
      refer,
      name: refer,
      read: withFile(box, (name) => readInto(box, numbers, name)),
      write: withFile(box, (name) => writeText(box, name, `table ${all().join(' ')}\n`)),
    };
    replaySaved(box, { messages });
    const bang = () => out.float(quantileOf(all(), stream.next()));
    return { inlets: [{ bang, float, messages }, onFloat((value) => (pending = value))] };
  },
});
