/** Sums, orders and tables of numbers. */
import {
  type Atoms,
  type Box,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  type Methods,
  symbolOf,
  type Value,
} from '../../runtime/authoring/index.ts';
import { findTable } from '../pd/data/table.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { argument, intOf, withSymbol } from '../shared/messages.ts';

const total = (atoms: Atoms<Value>): Value =>
  atoms.reduce<Value>((sum, atom) => flow.single(flow.add(sum, floatOf(atom))), 0);

const reducing = (name: string, help: string, reduce: (atoms: Atoms<Value>) => Value) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (1 2 6) -> [zexy/${name}] -> [print]`,
    inlets: { in: control('A list.') },
    outlets: { out: control('The result.') },
    create: ({ outlets: [out] }) => ({ inlets: [declared({ list: (atoms) => out.float(reduce(atoms)) })] }),
  });

const minmax = defineControl({
  name: 'minmax',
  help: 'Finds the least and the greatest number of a list.',
  example: '[loadbang] -> (3 1 2) -> [zexy/minmax] -> [print]',
  inlets: { in: control('A list; a bang repeats.') },
  outlets: { min: control('The least.'), max: control('The greatest.') },
  create({ outlets }) {
    let numbers = [0];
    function list(atoms: Atoms): void {
      if (atoms.length > 0) numbers = atoms.map((atom) => floatOf(atom));
      outlets[1].float(numbers.reduce((a, b) => Math.max(a, b)));
      outlets[0].float(numbers.reduce((a, b) => Math.min(a, b)));
    }
    return { inlets: [{ list }] };
  },
});

const sort = defineControl({
  name: 'sort',
  help: 'Sorts a list of numbers.',
  example: '[loadbang] -> (67 60 64) -> [zexy/sort] -> [print]',
  args: ['direction'],
  inlets: { in: control('A list. A symbol counts as 0.'), direction: control('Negative puts the greatest first.') },
  outlets: { out: control('The sorted list.'), places: control('Where each number was, from 0.') },
  create(box) {
    const [held, cold] = heldFloats(box.args, { direction: 1 });
    function list(atoms: Atoms): void {
      box.spend(atoms.length);
      const places = [...atoms.keys()].sort((a, b) => floatOf(atoms[a]) - floatOf(atoms[b]));
      if (held.direction < 0) places.reverse();
      box.outlets[1].list(places);
      box.outlets[0].list(places.map((place) => floatOf(atoms[place])));
    }
    return { inlets: [{ list }, ...cold] };
  },
});

const mavg = defineControl({
  name: 'mavg',
  help: 'Gives the average of the last numbers.',
  example: '[loadbang] -> (3, 6, 9) -> [zexy/mavg 3] -> [print]',
  args: ['count'],
  inlets: { in: control('A float.'), count: control('How many. Default: 2.') },
  outlets: { out: control('The average.') },
  messages: { 'set N': 'Fills its memory with N, or with the average.' },
  create(box) {
    let recent = [0, 0];
    const average = () => Math.fround(recent.reduce((sum, value) => sum + value) / recent.length);
    function resize(count: number): void {
      if (!(count >= 1)) return;
      box.checkAtomCount(count);
      recent = Array<number>(Math.trunc(count)).fill(average());
    }
    function float(value: number): void {
      box.spend(recent.length);
      recent.shift();
      recent.push(value);
      box.outlets[0].float(average());
    }
    resize(floatOf(box.args[0]));
    const set = ([value]: Atoms) => void recent.fill(floatOf(value, average()));
    return { inlets: [{ float, messages: { set } }, { float: resize }] };
  },
});

const onTable = (
  name: string,
  help: string,
  sent: string,
  methods: (box: Box, table: () => Float32Array | undefined) => Methods,
) => ({
  name,
  help,
  example: `[table notes 4]\n[loadbang] -> (${sent}) -> [zexy/${name} notes]`,
  args: [argument('table', 'symbol', "The table's name.")],
  messages: { 'set NAME': 'Picks another table.' },
  create(box: Box) {
    let table = symbolOf(box.args[0]);
    const set = withSymbol(box, (other) => (table = other));
    return { inlets: [{ ...methods(box, () => findTable(box, table)?.samples), messages: { set } }] };
  },
});

const tabdump = defineControl({
  ...onTable('tabdump', 'Gives a table as a list.', 'bang', (box, table) => ({
    list([from, to]) {
      const points = table()?.subarray(intOf(from), to === undefined ? undefined : intOf(to));
      if (!points) return;
      box.checkAtomCount(points.length);
      box.spend(points.length);
      box.outlets[0].list([...points]);
    },
  })),
  inlets: { in: control('A bang, or the first point and the one to stop before.') },
  outlets: { out: control('The list.') },
});

const tabset = defineControl({
  ...onTable('tabset', 'Fills a table from a list.', '60 64 67', (box, table) => ({
    float(value) {
      box.spend(table()?.fill(value).length ?? 0);
    },
    list(atoms) {
      const points = table();
      points?.set(atoms.slice(0, points.length).map((atom) => floatOf(atom)));
    },
  })),
  inlets: { in: control('A list for its first points, or a float for all.') },
  outlets: {},
});

export const numbers = [
  reducing('sum', 'Adds up a list.', total),
  reducing('mean', 'Gives the average of a list.', (atoms) => flow.div(total(atoms), atoms.length || 1)),
  minmax,
  sort,
  mavg,
  tabdump,
  tabset,
];
