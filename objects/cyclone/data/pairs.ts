/** Objects that store pairs of numbers. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { readWords, writeText } from '../../pd/data/files.ts';
import { findTable } from '../../pd/data/table.ts';
import { argument, ignoring, intOf, toInt } from '../../shared/messages.ts';
import { atomsOf, byFloat, floatsOf, onFloat, replaySaved, startingFile, withFile } from '../parts.ts';

type Pair = readonly [x: number, y: number];

/** In order of x, which is whole and occurs once. */
class Pairs {
  all: Pair[] = [];

  constructor(private readonly box: Box) {}

  /** The place of the first pair whose x is at least this. */
  placeOf(x: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.all[middle][0] < x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  store([x, y]: Pair): void {
    const place = this.placeOf(x);
    this.box.spend((this.all.length - place) / 64);
    this.all.splice(place, this.all[place]?.[0] === x ? 1 : 0, [x, y]);
    this.box.checkAtomCount(4 * this.all.length);
  }

  remove(x: number): Pair | undefined {
    const place = this.placeOf(x);
    this.box.spend((this.all.length - place) / 64);
    return this.all[place]?.[0] === x ? this.all.splice(place, 1)[0] : undefined;
  }

  /** For going through them while they may change. */
  copy(): Pair[] {
    this.box.spend(this.all.length);
    return [...this.all];
  }
}

const PAIR_INLETS = {
  in: control('An x sends its y, or stores the y that the right inlet has had; a list is both.'),
  y: control('A y for the next x.'),
};

/** The two inlets' floats: `look` gets an x that comes with no y. */
function pairInlets(pairs: Pairs, look: (x: number) => void): [Methods['float'], Methods] {
  let pending: number | undefined;
  function float(x: number): void {
    if (pending === undefined) return look(toInt(x));
    pairs.store([toInt(x), pending]);
    pending = undefined;
  }
  return [float, onFloat((y) => (pending = toInt(y)))];
}

const offer = defineControl({
  name: 'offer',
  help: 'Stores pairs of whole numbers, each to be asked for once.',
  example: '[loadbang] -> (60 72, 60) -> [cyclone/offer] -> [print]',
  inlets: PAIR_INLETS,
  outlets: { out: control('The y, whose pair is then gone. A bang sends every y.') },
  messages: { clear: 'Removes every pair.' },
  create(box) {
    const pairs = new Pairs(box);
    const send = (pair: Pair | undefined) => pair && box.outlets[0].float(pair[1]);
    const [float, cold] = pairInlets(pairs, (x) => send(pairs.remove(x)));
    const bang = () => pairs.copy().forEach(send);
    return { inlets: [{ float, bang, messages: { clear: () => (pairs.all = []) } }, cold] };
  },
});

const clipboard = () => ({ pairs: [] as Pair[] });

function editing(box: Box, pairs: Pairs): Methods['messages'] {
  const board = box.shared(clipboard);
  let [from, to] = [0, 0];
  let before: Pair[] | undefined;
  const isSelected = ([x]: Pair) => x >= from && x < to;
  const copy = () => void (board.pairs = pairs.copy().filter(isSelected));
  return {
    select: ([first, count]) => ([from, to] = [intOf(first), intOf(first) + intOf(count)]),
    copy,
    cut() {
      copy();
      before = pairs.all;
      pairs.all = before.filter((pair) => !isSelected(pair));
    },
    paste() {
      before = pairs.copy();
      box.spend(board.pairs.length);
      for (const pair of board.pairs) pairs.store(pair);
    },
    undo: () => ([pairs.all, before] = [before ?? pairs.all, undefined]),
  };
}

const funbuff = defineControl({
  name: 'funbuff',
  help: 'Stores a function as pairs of whole numbers.',
  example: '[loadbang] -> (set 0 0 100 50, interp 40) -> [cyclone/funbuff] -> [print]',
  args: [argument('file', 'symbol', 'A file to start from.')],
  inlets: PAIR_INLETS,
  outlets: {
    out: control('The y at that x, or at the nearest one below it.'),
    step: control('With next, how far x has moved.'),
    end: control('A bang when next has no more.'),
  },
  attributes: { embed: { help: 'Has Pd save the pairs in the patch. They are loaded here too.' } },
  messages: {
    'set X Y…': 'Stores pairs.',
    'delete X [Y], clear': 'Removes one pair, or all.',
    'next, goto X': 'Steps through the pairs.',
    'interp X': 'Sends the y on the straight line between two pairs.',
    'interptab X TABLE': 'The same, along the curve in a table.',
    'find Y': 'Sends each x that has this y.',
    'min, max': 'Sends the least or greatest y.',
    dump: 'Sends each y from the middle outlet, and its x from the left one.',
    'select X WIDTH, copy, cut, paste, undo': 'Edits through a clipboard that all boxes share.',
    'read FILE, write FILE': 'Loads or saves the word "funbuff" and the pairs.',
  },
  create(box) {
    const [out, stepOutlet, endOutlet] = box.outlets;
    const pairs = new Pairs(box);
    let [place, step, hasJumped] = [0, 0, true];
    function send(y: number): void {
      stepOutlet.float(step);
      out.float(y);
    }
    const [float, cold] = pairInlets(pairs, (x) => {
      const below = pairs.placeOf(x + 1) - 1;
      if (below < 0) return;
      [place, hasJumped] = [below, false];
      send(pairs.all[below][1]);
    });
    function set(atoms: Atoms): void {
      if (atoms.length % 2 === 1) return box.warn('the numbers must come in pairs');
      for (let i = 0; i < atoms.length; i += 2) pairs.store([intOf(atoms[i]), intOf(atoms[i + 1])]);
    }
    function interpolate(x: number, bend: (share: number) => number): void {
      const above = pairs.placeOf(toInt(x) + 1);
      const [left = pairs.all[above], right] = [pairs.all[above - 1], pairs.all[above]];
      if (!left) return;
      const share = right && right !== left ? bend((toInt(x) - left[0]) / (right[0] - left[0])) : 0;
      send(share ? left[1] + share * (right[1] - left[1]) : left[1]);
    }
    const extreme = (pick: (a: number, b: number) => number) => () =>
      pairs.all.length > 0 && send(pairs.copy().reduce((best, [, y]) => pick(best, y), pairs.all[0][1]));
    const read = withFile(box, (name) => {
      const words = readWords(box, name);
      if (!words) return;
      pairs.all = [];
      set(floatsOf(atomsOf(words)));
    });
    const messages: Methods['messages'] = {
      ...ignoring('embed'),
      ...editing(box, pairs),
      set,
      read,
      write: withFile(box, (name) => writeText(box, name, `funbuff ${pairs.copy().flat().join(' ')}\n`)),
      clear: () => (pairs.all = []),
      delete: ([x, y]) => (y === undefined || pairs.all[pairs.placeOf(intOf(x))]?.[1] === y) && pairs.remove(intOf(x)),
      goto: ([x]) => ([place, hasJumped] = [pairs.placeOf(intOf(x)), true]),
      next() {
        const pair = pairs.all[place];
        if (!pair) return endOutlet.bang();
        step = hasJumped || place === 0 ? 0 : pair[0] - pairs.all[place - 1][0];
        [place, hasJumped] = [place + 1, false];
        send(pair[1]);
      },
      interp: byFloat((x) => interpolate(x, (share) => share)),
      interptab([x, name]) {
        const curve = findTable(box, symbolOf(name));
        if (curve) interpolate(floatOf(x), (share) => curve.samples[Math.floor(share * (curve.length - 1))]);
      },
      find: ([wanted]) => pairs.copy().forEach(([x, y]) => y === wanted && out.float(x)),
      min: extreme(Math.min),
      max: extreme(Math.max),
      dump() {
        for (const [x, y] of pairs.copy()) {
          stepOutlet.float(y);
          out.float(x);
        }
      },
      print: () => box.post(`funbuff: ${pairs.all.length} pairs`),
    };
    if (symbolOf(box.args[0])) read([startingFile(box, symbolOf(box.args[0])) ?? box.args[0]]);
    replaySaved(box, { messages });
    return { inlets: [{ float, bang: () => messages.print([]), messages }, cold] };
  },
});

export const pairs = [offer, funbuff];
