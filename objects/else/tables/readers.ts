/** Objects that read a table at a position. */
import {
  abs,
  add,
  and,
  type Atoms,
  buffer,
  clamp,
  control,
  eq,
  floatOf,
  gt,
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
import {
  controlObject,
  type Given,
  listArgument,
  type Messages,
  numberArgument,
  signalObject,
} from '../parts/declare.ts';
import { fedWith, onTone, printed } from '../parts/examples.ts';
import { fractional, ratioOrZero, withoutDc, wrapBetween } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { fractionOf, isOn, numbersOf, sendNumbers, wholeWithin, within, wrapNumber } from '../parts/numbers.ts';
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

const CURVE_POINTS = 8193;
const SHAPER_HIGH_PASS_HZ = 5;

const shaper = signalObject({
  name: 'shaper~',
  help: 'Passes a signal through a transfer function: a table, or a sum of Chebyshev polynomials.',
  example: onTone('shaper~ 1 0.5 0.3'),
  flags: { '-clip': 'As `clip 1`.', '-dc N': 'As `dc`.', '-norm N': 'As `norm`.', '-filter N': 'As `filter`.' },
  args: [listArgument('function', 'The name of a table, or the level of each harmonic. Default: 1.')],
  inlets: { in: signal('The signal. A list sets the levels of the harmonics.') },
  outlets: { out: signal('The shaped signal.') },
  attributes: {
    clip: { help: 'With 0, an input beyond ±1 wraps round. Otherwise it is clipped.' },
    filter: { help: 'Unless 0, DC is taken out.', default: 1 },
  },
  messages: {
    'set NAME': 'Uses a table.',
    'dc N': 'Added to the polynomials.',
    'norm N': 'Unless 0, as at first, their sum is scaled to fill -1 to 1.',
  },
  create(box, { rest }) {
    const own = box.allocate(CURVE_POINTS);
    let [name, levels, offset, isNormalised] = [
      symbolOf(rest[0]),
      typeof rest[0] === 'number' ? numbersOf(rest) : [1],
      0,
      true,
    ];
    const find = () => box.bind('table', name ? requireTable(box, name) : own);
    // T(k + 1) = 2x·T(k) − T(k − 1)
    function sumAt(x: number): number {
      let [sum, before, term] = [offset, 1, x];
      for (const level of levels) [sum, before, term] = [sum + level * term, term, 2 * x * term - before];
      return sum;
    }
    function redraw(): void {
      const { samples } = own;
      box.spend(levels.length * 64);
      samples.forEach((_, i) => (samples[i] = sumAt((2 * i) / (CURVE_POINTS - 1) - 1)));
      const [low, high] = [Math.min(...samples), Math.max(...samples)];
      if (isNormalised && high > low) samples.forEach((y, i) => (samples[i] = (2 * (y - low)) / (high - low) - 1));
    }
    const list = (atoms: Atoms) => {
      [name, levels] = ['', numbersOf(atoms)];
      redraw();
      find();
    };
    const messages: Messages = {
      set: ([next]) => {
        name = symbolOf(next);
        find();
      },
      dc: ([next]) => {
        offset = floatOf(next);
        redraw();
      },
      norm: ([flag]) => {
        isNormalised = isOn(flag);
        redraw();
      },
    };
    redraw();
    return { inlets: [{ list, float: (level) => list([level]), messages }], prepare: find };
  },
  kernel({ in: x, clip, filter }, { rate }) {
    const samples = buffer('table');
    const share = mul(add(select(and(eq(clip, 0), gt(abs(x), 1)), wrapBetween(x, -1, 1), clamp(x, -1, 1)), 1), 0.5);
    const y = interpolate('spline', mul(share, sub(int.toDouble(samples.length), 1)), samples.read);
    return select(eq(filter, 0), y, withoutDc(y, 1 - (2 * Math.PI * SHAPER_HIGH_PASS_HZ) / rate));
  },
});

export const tableReaders = [signalReader, floatReader, wholeTable, shaper];
