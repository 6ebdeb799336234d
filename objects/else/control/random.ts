/** Random numbers on a bang. */
import { type Atoms, control, floatOf, sendAtoms, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, asList, ignoring } from '../../shared/messages.ts';
import { controlObject, type Messages, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { foldNumber, sendNumbers, times, wholeWithin, within, wrapNumber } from '../parts/numbers.ts';
import { RandomStream, SEED_FLAG, SEED_MESSAGE } from '../parts/random.ts';
import { requireTable } from '../parts/tables.ts';
import { numberInlets } from './math.ts';

const uniform = (name: string, kind: string, scale: (unit: number, low: number, high: number) => number) =>
  controlObject({
    name,
    help: `Gives random ${kind} between two limits.`,
    example: printed('bang', `${name} 1 6`),
    flags: { ...SEED_FLAG, '-n N': 'As `n`.' },
    args: [numberArgument('min', 'Default: 0.'), numberArgument('max', 'Default: 1.')],
    inlets: { in: control('A bang draws.'), min: control('The lowest.'), max: control('The highest.') },
    outlets: { out: control('A float, or a list.') },
    messages: { ...SEED_MESSAGE, 'n N': 'How many it gives at a time.' },
    create(box, { rest }) {
      const [random, limits] = [new RandomStream(box), [floatOf(rest[0]), floatOf(rest[1], 1)]];
      let count = 1;
      function bang(): void {
        box.checkAtomCount(count);
        box.spend(count);
        sendNumbers(
          box.outlets[0],
          times(count, () => scale(random.unit(), Math.min(...limits), Math.max(...limits))),
        );
      }
      const n = ([wanted]: Atoms) => void (count = wholeWithin(wanted, 1, Infinity));
      return { inlets: [{ bang, messages: { seed: random.seed, n } }, ...numberInlets(limits)] };
    },
  });

const brown = controlObject({
  name: 'brown',
  help: 'A random walk that is reflected at 0 and 127.',
  example: printed('bang, bang', 'brown'),
  flags: SEED_FLAG,
  args: [numberArgument('step', 'The largest step, as a share of half the range. Default: 0.125.')],
  inlets: { in: control('A bang steps, and a float sets the largest step.') },
  outlets: { out: control('Where it is.') },
  messages: SEED_MESSAGE,
  create(box, { rest }) {
    const random = new RandomStream(box);
    let [step, place] = [floatOf(rest[0], 0.125), 0];
    function bang(): void {
      place = foldNumber(place + within(step, 0, 1) * random.bipolar(), -1, 1);
      sendNumbers(box.outlets[0], [63.5 * (place + 1)]);
    }
    return { inlets: [{ bang, float: (next) => void (step = next), messages: { seed: random.seed } }] };
  },
});

const drunkard = controlObject({
  name: 'drunkard',
  help: 'A random walk that wraps round at its limits.',
  example: printed('bang, bang', 'drunkard 5'),
  flags: { ...SEED_FLAG, '-p N': 'As `p`.' },
  args: [
    numberArgument('step', 'Default: 1.'),
    numberArgument('min', 'Default: 0.'),
    numberArgument('max', 'Default: 127.'),
  ],
  inlets: {
    in: control('A bang steps, and a float jumps there.'),
    min: control('One limit.'),
    max: control('The other.'),
  },
  outlets: { out: control('Where it is.') },
  messages: {
    ...SEED_MESSAGE,
    'set N': 'Jumps without sending.',
    'step N': 'The largest step.',
    'p N': 'The percentage of steps that go up. Default: 70.',
  },
  create(box, { rest }) {
    const [random, limits] = [new RandomStream(box), [floatOf(rest[1]), floatOf(rest[2], 127)]];
    let [step, upwards, place] = [floatOf(rest[0], 1), 70, 0];
    const float = (value: number) => sendNumbers(box.outlets[0], [(place = wrapNumber(value, limits[0], limits[1]))]);
    const bang = () => float(place + step * random.unit() * (100 * random.unit() < upwards ? 1 : -1));
    const messages: Messages = {
      seed: random.seed,
      set: ([value]) => void (place = floatOf(value)),
      step: ([value]) => void (step = floatOf(value)),
      p: ([value]) => void (upwards = floatOf(value)),
    };
    return { inlets: [{ bang, float, messages }, ...numberInlets(limits)] };
  },
});

const distribution = controlObject({
  name: 'rand.dist',
  help: 'Gives random numbers whose chances are the values of a table.',
  example: `[table odds 4]\n[loadbang] -> (; odds 0 1 0 0 3)\n[loadbang] -> [delay 1] -> [else/rand.dist odds 0 3] -> [print]`,
  flags: SEED_FLAG,
  args: [
    argument('table', 'symbol', 'Its name.'),
    numberArgument('min', 'Default: 0.'),
    numberArgument('max', 'Default: 127.'),
  ],
  inlets: {
    in: control('A bang draws. A float from 0 to 127 gives that quantile.'),
    min: control("The number for the table's first point."),
    max: control('The number for its last.'),
  },
  outlets: { out: control('The number.') },
  messages: { ...SEED_MESSAGE, 'set NAME': 'Uses another table.' },
  create(box, { rest }) {
    const [random, ends] = [new RandomStream(box), [floatOf(rest[1]), floatOf(rest[2], 127)]];
    let name = symbolOf(rest[0]);
    function quantile(share: number): void {
      const odds = requireTable(box, name)?.samples;
      if (!odds) return;
      box.spend(odds.length >> 4);
      let left = share * odds.reduce((sum, odd) => sum + Math.max(odd, 0), 0);
      const index = odds.findIndex((odd) => (left -= Math.max(odd, 0)) < 0);
      sendNumbers(box.outlets[0], [ends[0] + (ends[1] - ends[0]) * (index < 0 ? 1 : index / (odds.length - 1 || 1))]);
    }
    const messages: Messages = { seed: random.seed, set: ([next]) => void (name = symbolOf(next)) };
    return {
      inlets: [
        { bang: () => quantile(random.unit()), float: (value) => quantile(value / 127), messages },
        ...numberInlets(ends),
      ],
    };
  },
});

const markov = controlObject({
  name: 'markov',
  help: 'Learns which messages follow which, and makes up sequences like them.',
  example: printed('learn 60, learn 62, learn 60, learn 64, create, bang, bang', 'markov'),
  flags: SEED_FLAG,
  args: [
    numberArgument('order', 'As the third inlet. Default: 1.'),
    numberArgument('savestate', 'Unless 0, ELSE saves its memory with the patch.'),
  ],
  inlets: {
    in: control('A bang gives the next.'),
    learn: control('Any message is learnt.'),
    order: control('How many messages decide the next.'),
  },
  outlets: { out: control('The messages.') },
  messages: {
    'learn MESSAGE': 'As the second inlet.',
    create: 'Makes the chain from all that it has learnt, and goes to its start.',
    'reset, random': 'Goes to the start, or to a random place.',
    clear: 'Forgets everything.',
    'order N': 'As the third inlet.',
    ...SEED_MESSAGE,
  },
  create(box, { rest }) {
    const random = new RandomStream(box);
    let [order, place, size] = [wholeWithin(rest[0], 1, 64), 0, 0];
    let [learnt, chain, alike] = [[] as Atoms[], [] as Atoms[], [] as number[][]];
    const pick = (count: number) => Math.floor(random.unit() * count);
    function learn(atoms: Atoms): void {
      box.checkAtomCount((size += atoms.length));
      if (atoms.length > 0) learnt.push([...atoms]);
    }
    // Places that follow the same run of messages can stand in for each other. The sequence counts as a loop.
    function create(): void {
      const byContext = new Map<string, number[]>();
      [chain, place] = [[...learnt], 0];
      box.spend(chain.length * order);
      alike = chain.map((_, i) => {
        const context = JSON.stringify(times(order, (k) => chain[wrapNumber(i - k, 0, chain.length)]));
        const places = byContext.get(context) ?? [];
        byContext.set(context, places);
        places.push(i);
        return places;
      });
    }
    function bang(): void {
      if (chain.length === 0) return;
      const [atoms, places] = [chain[place], alike[place]];
      place = (places[pick(places.length)] + 1) % chain.length;
      sendAtoms(box.outlets[0], atoms);
    }
    const setOrder = ([next]: Atoms) => void (order = wholeWithin(next, 1, 64));
    const messages: Messages = {
      ...ignoring('savestate'),
      learn,
      create,
      seed: random.seed,
      order: setOrder,
      reset: () => void (place = 0),
      random: () => void (place = pick(chain.length)),
      clear: () => void ([learnt, chain, size] = [[], [], 0]),
    };
    return { inlets: [{ bang, messages }, asList(learn), { list: setOrder }] };
  },
});

export const randomObjects = [
  uniform('rand.f', 'numbers', (unit, low, high) => low + (high - low) * unit),
  uniform(
    'rand.i',
    'whole numbers',
    (unit, low, high) => Math.trunc(low) + Math.floor(unit * (Math.trunc(high) - Math.trunc(low) + 1)),
  ),
  brown,
  drunkard,
  distribution,
  markov,
];
