/** The boxes that define tables. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  formatNumber,
  type Methods,
  portable,
  type SampleBuffer,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, hidden, ignoring, intOf, subscription, takeFlags, toInt } from '../../shared/messages.ts';
import { readWords, writeText } from './files.ts';
import { replaySaved } from './saved.ts';
import { ownerOf, POINTER_MESSAGE } from './scalars.ts';
import { newDatum, TableArray } from './structures.ts';

const DEFAULT_SIZE = 100;

const TABLE_MESSAGES = {
  'INDEX VALUES…': 'Writes values from an index on. Like the others here, it is sent to the name.',
  'resize N': 'Changes the length.',
  'const N': 'Fills the table.',
  'sinesum SIZE AMPLITUDES…':
    'Makes one cycle of harmonics from the first on, with three points more for interpolation.',
  'cosinesum SIZE AMPLITUDES…': 'The same with cosines, from the constant term on.',
  'normalize PEAK': 'Scales to a peak, by default 1.',
  'read FILE': 'Reads numbers from a text file.',
  'write FILE': 'Writes a number on each line.',
  'rename NAME': 'Changes the name.',
};

export function findTable(box: Box, name: string): SampleBuffer | undefined {
  const table = box.tables.find(name);
  if (!table) box.warn(`there is no table "${name}"`, suggestion(name, box.tables.names()));
  return table;
}

function writeFrom({ samples }: SampleBuffer, atoms: readonly unknown[]): void {
  const offset = (typeof atoms[0] === 'number' ? toInt(atoms[0]) : 0) - 1;
  for (let i = Math.max(1, -offset); i < atoms.length && offset + i < samples.length; i++) {
    const atom = atoms[i];
    samples[offset + i] = typeof atom === 'number' ? atom : 0;
  }
}

function sumHarmonics(
  box: Box,
  table: SampleBuffer,
  atoms: Atoms,
  wave: (angle: number) => number,
  first: number,
): void {
  if (atoms.length < 2) return box.warn('a size and at least one amplitude must follow');
  // Before Pd 0.55, a cycle began at the table's second point, with a short π and a smaller default size.
  const [usualSize, origin, turn] = box.pdVersion < 55 ? [512, 1, 2 * 3.14159] : [4096, 0, 2 * Math.PI];
  const size = 1 << (31 - Math.clz32(clamp(intOf(atoms[0]) || usualSize, 1, 1 << 30)));
  const amplitudes = atoms.slice(1).map((atom) => floatOf(atom));
  table.resize(size + 3);
  box.spend((size * amplitudes.length) / 4);
  const { samples } = table;
  for (let i = 0; i < samples.length; i++) {
    const phase = ((i - origin) * turn) / size;
    let sum = 0;
    for (let k = 0; k < amplitudes.length; k++)
      if (amplitudes[k] !== 0) sum += amplitudes[k] * wave((first + k) * phase);
    samples[i] = sum;
  }
}

function normalize({ samples }: SampleBuffer, target: number): void {
  const peak = samples.reduce((most, sample) => (Math.abs(sample) > most ? Math.abs(sample) : most), 0);
  const gain = (target > 0 ? target : 1) / peak;
  if (peak > 0) for (let i = 0; i < samples.length; i++) samples[i] *= gain;
}

/** Makes a table that lives as long as its box, and takes messages under its name. */
export function defineTable(box: Box, firstName: string, size: number) {
  const table = box.allocate(size >= 1 ? Math.trunc(size) : DEFAULT_SIZE);
  let undefine = () => {};
  const rename = (name: string) => {
    undefine();
    if (box.tables.count(name) > 0) box.warn(`the table "${name}" is defined more than once`);
    undefine = box.tables.define(name, table);
    listenTo(name);
  };
  const resize = (length: unknown) => table.resize(typeof length === 'number' && length >= 1 ? Math.trunc(length) : 1);
  const onWhole = (action: (atoms: Atoms) => void) => (atoms: Atoms) => {
    action(atoms);
    box.spend(table.length >> 6);
  };
  const methods: Methods = {
    list: (atoms) => writeFrom(table, atoms),
    messages: {
      ...ignoring('bounds xticks yticks xlabel ylabel style width color vis visname keep edit print'),
      resize: onWhole(([length]) => resize(length)),
      const: onWhole(([value]) => table.samples.fill(floatOf(value))),
      normalize([peak]) {
        box.spend(table.length >> 2);
        normalize(table, floatOf(peak));
      },
      sinesum: (atoms) => sumHarmonics(box, table, atoms, portable.sin, 1),
      cosinesum: (atoms) => sumHarmonics(box, table, atoms, portable.cos, 0),
      rename: ([name]) => rename(symbolOf(name)),
      read([name]) {
        const words = readWords(box, symbolOf(name));
        if (!words) return;
        const end = words.findIndex((word) => typeof word !== 'number');
        table.samples.fill(0);
        writeFrom(table, [0, ...(end < 0 ? words : words.slice(0, end))]);
      },
      write([name]) {
        box.checkAtomCount(table.length);
        box.spend(table.length * 4);
        writeText(box, symbolOf(name), Array.from(table.samples, (sample) => `${formatNumber(sample)}\n`).join(''));
      },
    },
  };
  const listenTo = subscription(box, methods);
  rename(firstName);
  for (const words of box.saved) {
    const [head] = words;
    if (typeof head === 'number') writeFrom(table, words);
    else replaySaved(box, methods, words);
  }
  return { table, methods, dispose: () => undefine() };
}

const unnamedTables = () => ({ count: 0 });

const nameOrNext = (box: Box, name: string): string => name || `table${box.shared(unnamedTables).count++}`;

const savedArray = hidden('#array', 'A table drawn in a graph.', (box) => ({
  dispose: defineTable(box, symbolOf(box.args[0]), floatOf(box.args[1])).dispose,
}));

const table = defineControl({
  name: 'table',
  help: 'Defines a table of numbers.',
  example: '[table wave 515]\n[loadbang] -> (; wave sinesum 512 1 0.5)',
  args: [
    argument('name', 'symbol', 'What other boxes find it by.'),
    argument('size', 'float', `Default: ${DEFAULT_SIZE}.`),
  ],
  inlets: {},
  outlets: {},
  messages: TABLE_MESSAGES,
  create: (box) => ({
    dispose: defineTable(box, nameOrNext(box, symbolOf(box.args[0])), floatOf(box.args[1])).dispose,
  }),
});

const arrayDefine = defineControl({
  name: 'array define',
  aliases: ['array', 'array d'],
  help: 'Defines a table of numbers.',
  example: '[loadbang] -> (const 0.5) -> [array define levels 16]',
  args: [
    argument(
      'name and size',
      'rest',
      `After the flags -k, -yrange LOW HIGH and -pix WIDTH HEIGHT. Default size: ${DEFAULT_SIZE}.`,
    ),
  ],
  inlets: { in: control("A bang sends a pointer. The table's messages work here too.") },
  outlets: { out: control('A pointer to a float-array, whose field z is the table.') },
  messages: { ...TABLE_MESSAGES, ...POINTER_MESSAGE },
  create(box) {
    const { rest } = takeFlags(box, box.args, { '-k': 0, '-yrange': 2, '-pix': 2 });
    const [name, size] = typeof rest[0] === 'string' ? rest : ['', ...rest];
    const { table, methods, dispose } = defineTable(box, nameOrNext(box, symbolOf(name)), floatOf(size));
    const scalar = newDatum('float-array');
    scalar.values.set('z', new TableArray(table));
    const owner = ownerOf(box, scalar, methods.messages);
    return {
      inlets: [{ ...methods, ...owner }],
      dispose() {
        dispose();
        owner.release();
      },
    };
  },
});

export const tables = [table, arrayDefine, savedArray];
