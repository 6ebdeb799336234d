/** Objects that read a table at a position. */
import {
  type Atoms,
  buffer,
  clamp,
  control,
  eq,
  floatOf,
  int,
  MOST_CHANNELS,
  mul,
  portable,
  select,
  signal,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, intOf } from '../../shared/messages.ts';
import { numberSetters } from '../control/notes.ts';
import { controlObject, type Given, type Messages, numberArgument, signalObject } from '../parts/declare.ts';
import { fedWith, printed } from '../parts/examples.ts';
import { fractional, ratioOrZero } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { fractionOf, numbersOf, sendNumbers, wholeWithin, within, wrapNumber } from '../parts/numbers.ts';
import {
  followTable,
  interpolate,
  type Interpolation,
  INTERPOLATION,
  INTERPOLATION_FLAGS,
  INTERPOLATION_MESSAGES,
  interpolationMessages,
  readCycle,
  requireTable,
} from '../parts/tables.ts';
import { shaper } from './shaper.ts';

const READER = {
  flags: { ...INTERPOLATION_FLAGS, '-index': 'As `index 1`.', '-loop': 'As `loop 1`.', '-ch N': 'As `channel`.' },
  args: [
    argument('table', 'symbol', 'Its name. It needs no guard points.'),
    numberArgument('channel', 'As `channel`.'),
  ],
  messages: {
    'set NAME': 'Uses another table.',
    'channel N': 'Reads this channel of a [sample~], from 1.',
    ...INTERPOLATION_MESSAGES,
  },
};
const INDEX_HELP = 'Unless 0, the position counts points, and does not go from 0 to 1.';
const LOOP_HELP = 'Unless 0, the last point leads back to the first.';
const POINTS = '[table points 4]\n[loadbang] -> (; points 0 0 1 0.5 -1)';

const firstChannel = ({ rest, flags }: Given) => wholeWithin(flags.get('ch')?.[0] ?? rest[1], 1, MOST_CHANNELS) - 1;

const signalReader = signalObject({
  name: 'tabreader~',
  help: 'Reads a table at the position that a signal gives, with a choice of interpolation.',
  example: `${POINTS}\n${fedWith('[phasor~ 110]', 'tabreader~ -loop points')}`,
  ...READER,
  inlets: { position: signal('From 0 to 1.') },
  outlets: { out: signal('The value there.') },
  attributes: { index: { help: INDEX_HELP }, loop: { help: LOOP_HELP } },
  create(box, given) {
    let channel = firstChannel(given);
    const { find, set } = followTable(box, symbolOf(given.rest[0]), () => channel);
    const choose = ([next]: Atoms) => {
      channel = wholeWithin(next, 1, MOST_CHANNELS) - 1;
      find();
    };
    return {
      inlets: [{ messages: { set, channel: choose, ...interpolationMessages(box), ...recompiling(box, 'loop') } }],
      prepare: find,
    };
  },
  variant: (box) => ({ kind: INTERPOLATION.of(box), isLoop: isSet(box, 'loop') }),
  kernel({ position, index }, { variant: { kind, isLoop } }) {
    const samples = buffer('table');
    const size = int.toDouble(samples.length);
    const span = isLoop ? size : sub(size, 1);
    const place = clamp(select(eq(index, 0), mul(position, span), position), 0, span);
    return isLoop
      ? readCycle(samples, fractional(ratioOrZero(place, size)), size, kind)
      : interpolate(kind, place, samples.read);
  },
});

/** The cubic from b to c that has the slopes m0 and m1 there. */
const curved = (b: number, c: number, m0: number, m1: number, t: number) =>
  b + t * (m0 + t * (3 * (c - b) - 2 * m0 - m1 + t * (m0 + m1 - 2 * (c - b))));

function valueBetween(
  kind: Interpolation,
  [a, b, c, d]: readonly number[],
  t: number,
  [tension, bias]: readonly number[],
): number {
  const leaning = (p: number, q: number, r: number) =>
    ((1 - tension) * ((q - p) * (1 + bias) + (r - q) * (1 - bias))) / 2;
  const formulas: Record<Interpolation, () => number> = {
    none: () => b,
    lin: () => b + (c - b) * t,
    cos: () => b + ((c - b) * (1 - portable.cos(Math.PI * t))) / 2,
    spline: () => curved(b, c, (c - a) / 2, (d - b) / 2, t),
    cubic: () => curved(b, c, c - a, d - b, t),
    hermite: () => curved(b, c, leaning(a, b, c), leaning(b, c, d), t),
    lagrange: () => b + t * (c - b - ((1 - t) / 6) * ((d - a - 3 * (c - b)) * t + d + 2 * a - 3 * b)),
  };
  return formulas[kind]();
}

const floatReader = controlObject({
  name: 'tabreader',
  help: 'Reads a table at a position, with a choice of interpolation.',
  example: `${POINTS}\n[loadbang] -> [delay 1] -> (0.4) -> [else/tabreader points] -> [print]`,
  ...READER,
  inlets: { position: control('From 0 to 1.') },
  outlets: { out: control('The value there.') },
  messages: { ...READER.messages, 'index N': INDEX_HELP, 'loop N': LOOP_HELP },
  create(box, given) {
    const settings = { index: 0, loop: 0, channel: firstChannel(given) + 1 };
    let [name, kind, shape] = [symbolOf(given.rest[0]), 'spline' as Interpolation, [0, 0]];
    function float(position: number): void {
      const samples = requireTable(box, name, wholeWithin(settings.channel, 1, MOST_CHANNELS) - 1)?.samples;
      if (!samples?.length) return;
      const span = samples.length - (settings.loop ? 0 : 1);
      const place = within(settings.index ? position : position * span, 0, span);
      const at = (i: number) => samples[settings.loop ? wrapNumber(i, 0, span) : within(i, 0, span)];
      sendNumbers(box.outlets[0], [
        valueBetween(
          kind,
          [-1, 0, 1, 2].map((k) => at(Math.floor(place) + k)),
          fractionOf(place),
          shape,
        ),
      ]);
    }
    const choosing = (word: Interpolation) => (values: Atoms) =>
      void ([kind, shape] = [word, [floatOf(values[0]), floatOf(values[1])]]);
    const messages: Messages = {
      ...numberSetters(settings),
      ...Object.fromEntries(INTERPOLATION.words.map((word) => [word, choosing(word)])),
      set: ([next]) => void (name = symbolOf(next)),
    };
    return { inlets: [{ float, messages }] };
  },
});

const wholeTable = controlObject({
  name: 'buffer',
  help: 'Reads or replaces a whole table as a list.',
  example: `[table points 4]\n${printed('1 2 3', 'buffer points')}`,
  args: [argument('table', 'symbol', 'Its name.')],
  inlets: {
    in: control('A bang sends the table. A list replaces it, and sends it.'),
    set: control('A list replaces it.'),
  },
  outlets: { out: control('The table.') },
  messages: { 'set INDEX N…': 'Writes values from an index on.', 'name NAME': 'Uses another table.' },
  create(box) {
    let name = symbolOf(box.args[0]);
    function bang(): void {
      const found = requireTable(box, name);
      if (!found) return;
      box.checkAtomCount(found.length);
      box.spend(found.length);
      box.outlets[0].list([...found.samples]);
    }
    function replace(atoms: Atoms): void {
      const found = atoms.length > 0 ? requireTable(box, name) : undefined;
      found?.resize(atoms.length);
      found?.samples.set(numbersOf(atoms));
    }
    function set([index, ...atoms]: Atoms): void {
      const part = requireTable(box, name)?.samples.subarray(Math.max(intOf(index), 0));
      part?.set(numbersOf(atoms.slice(0, part.length)));
    }
    const messages: Messages = { set, name: ([next]) => void (name = symbolOf(next)) };
    return {
      inlets: [
        {
          list: (atoms) => {
            replace(atoms);
            bang();
          },
          messages,
        },
        { list: replace },
      ],
    };
  },
});

export const tableReaders = [signalReader, floatReader, wholeTable, shaper];
