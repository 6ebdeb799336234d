/** What [zl] does in each of its modes. */
import { type Atom, type Atoms, type Box, sendAtoms } from '../../../runtime/authoring/index.ts';
import { clamp, intOf, toInt } from '../../shared/messages.ts';
import { wholeNumbers } from '../generators.ts';
import { floatsOf } from '../parts.ts';

/** What a [zl] holds, whatever its mode. */
export class Lists {
  left: Atoms = [];
  right: Atoms = [];
  /** The last number that came on the right. */
  number = 0;

  constructor(
    readonly box: Box,
    public longest: number,
  ) {}

  /** The right outlet goes first, and an empty list is not sent. */
  send(left: Atoms, right: Atoms = []): void {
    sendAtoms(this.box.outlets[1], right);
    sendAtoms(this.box.outlets[0], left.length > this.longest ? left.slice(0, this.longest) : left);
  }

  /** Removes atoms from the front of the left list. */
  take(count: number): Atoms {
    const taken = this.left.slice(0, count);
    this.left = this.left.slice(count);
    return taken;
  }
}

export interface Mode {
  readonly help: string;
  /** What comes on the left is added to what is there. */
  readonly gathers?: boolean;
  run(lists: Lists, isBang: boolean): void;
  takeRight?(lists: Lists): void;
}

/** A mode whose two outputs follow from what it holds. */
const pure = (help: string, outputs: (lists: Lists) => [left: Atoms, right?: Atoms]): Mode => ({
  help,
  run: (lists) => lists.send(...outputs(lists)),
});

const indicesOf = (atoms: Atoms): number[] => atoms.map((_, i) => i);
const indicesWhere = (atoms: Atoms, test: (atom: Atom, index: number) => boolean): number[] =>
  indicesOf(atoms).filter((i) => test(atoms[i], i));
const reordered = (atoms: Atoms, order: number[]): [Atoms, Atoms] => [order.map((i) => atoms[i]), order];

function isIn(atoms: Atoms): (atom: Atom) => boolean {
  const members = new Set(atoms);
  return (atom) => members.has(atom);
}

function without(atoms: Atoms, unwanted: Atoms): Atoms {
  const isUnwanted = isIn(unwanted);
  return atoms.filter((atom) => !isUnwanted(atom));
}

/** Numbers come before symbols. */
export function compareAtoms(a: Atom, b: Atom): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

const picking = (first: number): Mode =>
  pure(
    `The atom at a place counted from ${first}; on the right the others, with a second argument in its place.`,
    ({ left, right, number }) => {
      const place = number - first;
      if (place < 0 || place >= left.length) return [[], left];
      return [[left[place]], [...left.slice(0, place), ...right.slice(1, 2), ...left.slice(place + 1)]];
    },
  );

const holding = (help: string, next: (lists: Lists) => Atoms): Mode => ({
  help,
  gathers: true,
  run(lists, isBang) {
    lists.left = lists.left.slice(0, lists.longest);
    if (!isBang) return lists.send([], [lists.left.length]);
    if (lists.left.length > 0) lists.send(next(lists), [lists.left.length]);
  },
});

const replaceLeft = (lists: Lists) => void (lists.left = lists.right);

export const MODES: Readonly<Record<string, Mode>> = {
  change: {
    help: 'Passes a list that differs from the last; on the right, whether it did.',
    run(lists) {
      const { left, right } = lists;
      const isSame = left.length === right.length && left.every((atom, i) => atom === right[i]);
      lists.right = left;
      lists.send(isSame ? [] : left, [isSame ? 0 : 1]);
    },
  },
  compare: pure(
    '1 if the two lists are the same, or else 0; on the right, the place where they part.',
    ({ left, right }) => {
      const place =
        left.length === right.length
          ? left.findIndex((atom, i) => atom !== right[i])
          : Math.min(left.length, right.length);
      return left.length === 0 ? [[]] : place < 0 ? [[1]] : [[0], [place]];
    },
  ),
  delace: pure('Deals the atoms to the two outlets in turn.', ({ left }) => [
    left.filter((_, i) => i % 2 === 0 && i + 1 < left.length),
    left.filter((_, i) => i % 2 === 1),
  ]),
  ecils: pure('The last N atoms on the right, and the others on the left.', ({ left, number }) => {
    const cut = clamp(left.length - number, 0, left.length);
    return [left.slice(0, cut), left.slice(cut)];
  }),
  filter: pure('Drops the atoms of the right list; on the right, the places of those kept.', ({ left, right }) => {
    const isUnwanted = isIn(right);
    return reordered(
      left,
      indicesWhere(left, (atom) => !isUnwanted(atom)),
    );
  }),
  group: {
    help: 'Gathers atoms into lists of N; a bang sends what there is.',
    gathers: true,
    run(lists, isBang) {
      const size = Math.min(lists.number, lists.longest);
      if (size <= 0) lists.left = [];
      else if (isBang) lists.send(lists.take(lists.longest));
      else while (lists.left.length >= size) lists.send(lists.take(size));
    },
  },
  indexmap: pure('The atoms at the places that the right list gives, from 0.', ({ left, right }) => [
    left.length > 0 ? right.map((place) => left[clamp(intOf(place), 0, left.length - 1)]) : [],
  ]),
  iter: {
    help: 'Sends a list in pieces of N.',
    run(lists) {
      const { left, number } = lists;
      for (let i = 0; number > 0 && i < left.length; i += number) lists.send(left.slice(i, i + number));
    },
  },
  join: pure('The left list and then the right one.', ({ left, right }) => [[...left, ...right]]),
  lace: pure('Atoms of the two lists in turn.', ({ left, right }) => [
    left.slice(0, right.length).flatMap((atom, i) => [atom, right[i]]),
  ]),
  len: pure('The number of atoms.', ({ left }) => [[left.length]]),
  lookup: pure('The atoms of the right list at the places that the left one gives, from 0.', ({ left, right }) => [
    floatsOf(left).flatMap((place) => right[toInt(place)] ?? []),
  ]),
  median: pure('The median of the numbers.', ({ left }) => {
    const sorted = floatsOf(left).sort((a, b) => a - b);
    const { length } = sorted;
    return [length > 0 ? [Math.fround((sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2)] : []];
  }),
  mth: picking(0),
  nth: picking(1),
  queue: holding('Keeps atoms; a bang sends the oldest, and on the right how many are left.', (lists) => lists.take(1)),
  reg: { ...pure('Stores a list; the right inlet does so in silence.', ({ left }) => [left]), takeRight: replaceLeft },
  rev: pure('The list backwards.', ({ left }) => [[...left].reverse()]),
  rot: pure('Moves the last N atoms to the front.', ({ left, number }) => {
    const cut = -(number % left.length);
    return [[...left.slice(cut), ...left.slice(0, cut)]];
  }),
  scramble: {
    ...pure('Shuffles the list; on the right, where each atom was.', ({ left, box }) => {
      const [order, draw] = [indicesOf(left), wholeNumbers(box)];
      for (let i = order.length - 1; i > 0; i--) {
        const other = draw() % i;
        [order[i], order[other]] = [order[other], order[i]];
      }
      return reordered(left, order);
    }),
    takeRight: replaceLeft,
  },
  sect: pure('The atoms that both lists have; a bang on the right if there are none.', ({ left, right, box }) => {
    const common = [...new Set(left)].filter(isIn(right));
    if (common.length === 0) box.outlets[1].bang();
    return [common];
  }),
  slice: pure('The first N atoms, and on the right the others.', ({ left, number }) => [
    left.slice(0, Math.max(0, number)),
    left.slice(Math.max(0, number)),
  ]),
  sort: pure('Sorts, downwards if N is −1; on the right, where each atom was.', ({ left, number }) =>
    reordered(
      left,
      indicesOf(left).sort((a, b) => (number === -1 ? -1 : 1) * (compareAtoms(left[a], left[b]) || a - b)),
    ),
  ),
  stack: holding('Keeps atoms; a bang sends the newest, and on the right how many are left.', (lists) => {
    const newest = lists.left.slice(-1);
    lists.left = lists.left.slice(0, -1);
    return newest;
  }),
  stream: {
    ...pure('The last N atoms, newest first if N is negative; on the right, whether there are enough.', (lists) => {
      const { number } = lists;
      const left = (lists.left = lists.left.slice(-lists.longest));
      if (number === 0 || left.length < Math.abs(number)) return [[], [0]];
      return [number > 0 ? left.slice(-number) : left.slice(number).reverse(), [1]];
    }),
    gathers: true,
    takeRight: (lists) => void (lists.left = []),
  },
  sub: {
    help: 'Each place, from 1, where the right list occurs; on the right, how many there are.',
    run(lists) {
      const { left, right } = lists;
      if (right.length === 0) return;
      lists.box.spend((left.length * right.length) / 8);
      const places = indicesWhere(left, (_, start) => right.every((atom, i) => atom === left[start + i]));
      lists.send([], [places.length]);
      for (const place of places) lists.send([place + 1]);
    },
  },
  sum: pure('The sum of the numbers.', ({ left }) => [[floatsOf(left).reduce((sum, x) => Math.fround(sum + x), 0)]]),
  swap: pure('Exchanges the atoms at each pair of places in the right list, from 0.', ({ left, right }) => {
    const swapped = [...left];
    for (let i = 0; i + 1 < right.length; i += 2) {
      const [a, b] = [intOf(right[i]), intOf(right[i + 1])];
      if (a in swapped && b in swapped) [swapped[a], swapped[b]] = [swapped[b], swapped[a]];
    }
    return [swapped];
  }),
  thin: pure('Drops repeated atoms.', ({ left }) => [[...new Set(left)]]),
  union: pure('The left list, and the atoms that only the right one has.', ({ left, right }) => [
    [...left, ...without(right, left)],
  ]),
  unique: pure('Drops the atoms of the right list.', ({ left, right }) => [without(left, right)]),
};
