/** `[array …]`: work on a table, or on a range of it. */
import { type Box, control, defineControl, floatOf, type Methods, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, clamp, toInt } from '../../shared/messages.ts';
import { RandomStream, seedSequence } from '../control/random.ts';
import { clientOf, inletsAfterSource, SOURCE_HELP, sourceInlet } from './client.ts';
import { setValue, TableArray, valueOf } from './structures.ts';
import { findTable } from './table.ts';

const arrayClient = (box: Box) =>
  clientOf(box, 'array', (name) => {
    const table = findTable(box, name);
    return table && new TableArray(table);
  });

/** The points that a box works on. In an array of a data structure, they are one float field of its elements. */
class Range {
  onset: number;
  count: number;
  readonly setOnset = (value: number): void => void (this.onset = value);
  readonly setCount = (value: number): void => void (this.count = value);
  readonly client;
  private readonly field: string;

  constructor(private readonly box: Box) {
    this.client = arrayClient(box);
    this.onset = floatOf(this.client.args[0]);
    this.count = floatOf(this.client.args[1], -1);
    this.field = symbolOf(this.client.flags.get('-f')?.[1], 'y');
  }

  read(): { values: Float32Array; start: number } | undefined {
    const found = this.locate(this.count);
    if (!found) return undefined;
    const { array, start, length } = found;
    this.box.spend(length >> 3);
    if (array instanceof TableArray) return { start, values: array.table.samples.subarray(start, start + length) };
    return {
      start,
      values: new Float32Array(length).map((_, i) => valueOf(this.box, array.at(start + i), this.field, 'float') ?? 0),
    };
  }

  write(values: readonly number[]): void {
    const found = this.locate(values.length);
    if (!found) return;
    const { array, start, length } = found;
    if (array instanceof TableArray) array.table.samples.set(values.slice(0, length), start);
    else for (let i = 0; i < length; i++) setValue(this.box, array.at(start + i), this.field, values[i]);
  }

  private locate(count: number) {
    const array = this.client.find();
    if (!array || valueOf(this.box, array.at(0), this.field, 'float') === undefined) return undefined;
    const start = clamp(toInt(this.onset), 0, array.length);
    return {
      array,
      start,
      length: toInt(count) < 0 ? array.length - start : Math.min(toInt(count), array.length - start),
    };
  }
}

const RANGE_ARGUMENTS = [
  argument(
    'table and range',
    'rest',
    `${SOURCE_HELP} and optionally -f TEMPLATE FIELD of the elements; then the onset and the count.`,
  ),
];
const COUNT = control('How many points; -1 for all the rest.');
const ONSET = control('The first point.');

const exampleOf = (name: string, input = ''): string =>
  `[table weights 8]\n[loadbang] -> ${input}[array ${name} weights] -> [print]`;

type Report = (values: Float32Array, start: number) => void;

/** A box that reports on its range when it gets a bang or an onset. */
const reporter = (
  name: string,
  help: string,
  outlets: Record<string, string>,
  make: (box: Box) => Methods & { report: Report },
  messages?: Record<string, string>,
) =>
  defineControl({
    name: `array ${name}`,
    help,
    example: exampleOf(name),
    args: RANGE_ARGUMENTS,
    inletOfArgument: (index, args) => inletsAfterSource(0, 2)(index, args) || undefined,
    inlets: { in: control('A bang reports; a float sets the first point before that.'), count: COUNT, ...sourceInlet },
    outlets: Object.fromEntries(Object.entries(outlets).map(([port, text]) => [port, control(text)])),
    messages,
    create(box) {
      const range = new Range(box);
      const { report, ...methods } = make(box);
      const float = (onset: number) => {
        range.onset = onset;
        const found = range.read();
        if (found) report(found.values, found.start);
      };
      return {
        inlets: [{ ...methods, bang: () => float(range.onset), float }, { float: range.setCount }, range.client.inlet],
      };
    },
  });

const extreme = (name: string, word: string, sign: number) =>
  reporter(
    name,
    `Finds the ${word} point of a table.`,
    { value: 'Its value.', index: 'Its index.' },
    ({ outlets }) => ({
      report(values, start) {
        let [best, index] = [-1e30, -1];
        for (let i = 0; i < values.length; i++)
          if (sign * values[i] > best) [best, index] = [sign * values[i], start + i];
        outlets[1].float(index);
        outlets[0].float(sign * best);
      },
    }),
  );

/** The index at which the running sum of the positive values passes a share of their total. */
function quantileOf(values: Float32Array, share: number): number {
  let left = share * values.reduce((sum, value) => (value > 0 ? sum + value : sum), 0);
  let index = 0;
  while (index < values.length - 1 && !((left -= values[index] > 0 ? values[index] : 0) < 0)) index++;
  return index;
}

const seeds = seedSequence(584926371, -1);

const random = reporter(
  'random',
  "Picks an index, with the table's values as weights.",
  { out: 'The index, counted from the onset.' },
  (box) => {
    const stream = new RandomStream(box, seeds);
    return {
      report: (values) => box.outlets[0].float(quantileOf(values, Math.fround(stream.next()))),
      messages: { seed: ([value]) => stream.seed(floatOf(value)) },
    };
  },
  { 'seed N': 'Restarts the generator.' },
);

const quantile = defineControl({
  name: 'array quantile',
  help: "Finds the index below which a share of the table's weight lies.",
  example: exampleOf('quantile', '(0.5) -> '),
  args: RANGE_ARGUMENTS,
  inletOfArgument: inletsAfterSource(1, 2),
  inlets: { share: control('From 0 to 1.'), onset: ONSET, count: COUNT, ...sourceInlet },
  outlets: { out: control('The index, counted from the onset.') },
  create(box) {
    const range = new Range(box);
    const float = (share: number) => {
      const found = range.read();
      if (found) box.outlets[0].float(quantileOf(found.values, share));
    };
    return { inlets: [{ float }, { float: range.setOnset }, { float: range.setCount }, range.client.inlet] };
  },
});

const set = defineControl({
  name: 'array set',
  help: 'Writes a list into a table.',
  example: '[table weights 8]\n[loadbang] -> (1 2 3) -> [array set weights]',
  args: RANGE_ARGUMENTS,
  inletOfArgument: inletsAfterSource(1, 1),
  inlets: { in: control('The values.'), onset: ONSET, ...sourceInlet },
  outlets: {},
  create(box) {
    const range = new Range(box);
    return {
      inlets: [
        { list: (atoms) => range.write(atoms.map((atom) => floatOf(atom))) },
        { float: range.setOnset },
        range.client.inlet,
      ],
    };
  },
});

const size = defineControl({
  name: 'array size',
  help: 'Gives or changes the length of a table.',
  example: exampleOf('size'),
  args: [argument('table', 'rest', `${SOURCE_HELP}.`)],
  inlets: { in: control('A bang reports; a float resizes.'), ...sourceInlet },
  outlets: { out: control('The length.') },
  create(box) {
    const client = arrayClient(box);
    const bang = () => {
      const array = client.find();
      if (array) box.outlets[0].float(array.length);
    };
    return {
      inlets: [
        { bang, float: (length) => client.find()?.resize(box, length >= 1 ? Math.trunc(length) : 1) },
        client.inlet,
      ],
    };
  },
});

export const arrays = [
  size,
  reporter('get', "Gives a table's points as a list.", { out: 'The list.' }, (box) => ({
    report(values) {
      box.checkAtomCount(values.length);
      box.spend(values.length);
      box.outlets[0].list(Array.from(values));
    },
  })),
  set,
  reporter('sum', "Adds up a table's points.", { out: 'The sum.' }, ({ outlets: [out] }) => ({
    report: (values) => out.float(values.reduce((sum, value) => sum + value, 0)),
  })),
  extreme('max', 'highest', 1),
  extreme('min', 'lowest', -1),
  quantile,
  random,
];
