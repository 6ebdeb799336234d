/** Envelopes that are read by a phase. */
import {
  abs,
  add,
  type Atoms,
  buffer,
  cell,
  clamp,
  div,
  dual,
  floatOf,
  ge,
  gt,
  int,
  type Int,
  lt,
  min,
  mul,
  type Real,
  select,
  setting,
  signal,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { cosOfTurns, exp, sinOfTurns } from '../../shared/dsp/index.ts';
import { fallingSaw } from '../oscillators/waves.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import { fractional, ratioOrZero, skewedTriangle } from '../parts/kernels.ts';
import { choice, setAndRecompile } from '../parts/modes.ts';
import { numbersOf, times, total } from '../parts/numbers.ts';
import { alongCurve, CURVE_HELP, CURVE_KINDS, curveKindsOf, readCurves, STRAIGHT } from './curves.ts';

/** Each segment is a row of so many numbers. */
const [BEGINS, ENDS, OPENING, CLOSING, SHAPE, BEND, SEGMENT_ROW] = [0, 1, 2, 3, 4, 5, 6];
const LAST_SEGMENT = cell('last segment', 'i32');
const SEARCH_STEPS = cell('search steps', 'i32');

const breakpoints = signalObject({
  name: 'function~',
  help: 'Reads a function of straight or curved segments by a phase from 0 to 1.',
  example: shapingTone('[phasor~ 2]', 'function~ 0 1 1 9 0'),
  flags: { '-curve CURVE': 'As `curve`.' },
  args: [listArgument('function', 'As the list.')],
  inlets: { phase: signal('Where to read, from 0 to 1.') },
  outlets: { out: signal('The level there.') },
  messages: {
    'LEVEL LENGTH LEVEL…': 'Sets the function. The lengths are shares of their sum.',
    'curve CURVE…': `The shape of all segments, or of each. ${CURVE_HELP}`,
  },
  create(box, { rest }) {
    const rows = box.allocate(0);
    let points = [0, 1, 0];
    let curveAt = (_segment: number) => STRAIGHT;
    function write(): void {
      const count = (points.length - 1) >> 1;
      const lengths = times(count, (i) => Math.max(points[2 * i + 1], 0));
      const whole = total(lengths) || 1;
      rows.resize(count * SEGMENT_ROW);
      let begins = 0;
      lengths.forEach((length, i) => {
        const { kind, amount } = curveAt(i);
        const row = [
          begins / whole,
          (begins += length) / whole,
          points[2 * i],
          points[2 * i + 2],
          CURVE_KINDS.indexOf(kind),
          amount,
        ];
        rows.samples.set(row, i * SEGMENT_ROW);
      });
      box.cell(LAST_SEGMENT).set(count - 1);
      setAndRecompile(box, box.cell(SEARCH_STEPS), Math.max(box.cell(SEARCH_STEPS).get(), 32 - Math.clz32(count - 1)));
    }
    function list(atoms: Atoms): void {
      if (atoms.length < 3) return box.warn('a function needs a level, a length and a level');
      points = numbersOf(atoms);
      write();
    }
    function curve(atoms: Atoms): void {
      curveAt = readCurves(box, atoms);
      write();
    }
    box.bind('rows', rows);
    list(rest.length > 0 ? rest : points);
    return { inlets: [{ list, float: (phase) => box.parameter('phase').set(phase), messages: { curve } }] };
  },
  variant: (box) => ({ kinds: curveKindsOf(box), steps: box.cell(SEARCH_STEPS).get() }),
  kernel({ phase }, { variant: { kinds, steps } }) {
    const [rows, x, last] = [buffer('rows'), clamp(phase, 0, 1), setting(LAST_SEGMENT)];
    const fieldOf = (row: Int, field: number) => rows.read(int.add(int.mul(row, SEGMENT_ROW), field));
    // A binary search for the last segment that begins before the phase.
    let row = int.of(0);
    for (let step = steps - 1; step >= 0; step--) {
      const further = int.min(int.add(row, 1 << step), last);
      row = int.select(lt(fieldOf(further, BEGINS), x), further, row);
    }
    const [begins, ends, from, to, kind, amount] = [BEGINS, ENDS, OPENING, CLOSING, SHAPE, BEND].map((field) =>
      fieldOf(row, field),
    );
    return select(
      ge(x, 1),
      fieldOf(last, CLOSING),
      alongCurve(from, to, ratioOrZero(sub(x, begins), sub(ends, begins)), kind, amount, kinds),
    );
  },
});

const WINDOW = choice('window', ['sin', 'hann', 'tri', 'vsaw', 'gauss', 'trap']);
const WINDOW_DEFAULTS: Readonly<Record<string, readonly number[]>> = { vsaw: [0.5], gauss: [0.25], trap: [0.1, 0.9] };
const WINDOW_VALUES = [cell('first value', 'f32'), cell('second value', 'f32')];

const WINDOWS: Record<(typeof WINDOW.words)[number], (x: Real, first: Real, second: Real) => Real> = {
  sin: (x) => sinOfTurns(mul(x, 0.5)),
  hann: (x) => sub(0.5, mul(0.5, cosOfTurns(x))),
  tri: (x) => sub(1, abs(fallingSaw(x))),
  vsaw: (x, peak) => skewedTriangle(x, clamp(peak, 0, 1)),
  /** e^−2(s·(2x − 1))², where s = 1 + 139·width⁴, and never under e⁻⁸. */
  gauss(x, width) {
    const away = min(2, abs(mul(fallingSaw(x), add(1, mul(139, width, width, width, width)))));
    return exp(mul(-2, away, away));
  },
  trap: (x, up, down) => select(lt(x, up), div(x, up), select(gt(x, down), div(sub(1, x), sub(1, down)), 1)),
};

const envelope = signalObject({
  name: 'envelope~',
  help: 'Turns a phase from 0 to 1 into one of six windows.',
  example: shapingTone('[phasor~ 2]', 'envelope~ hann'),
  flags: { '-phase N': 'Starts off the inlet `phase`.' },
  args: [listArgument('window', 'As one of the messages. Default: `sin`.')],
  inlets: { in: signal('Where to read, from 0 to 1.'), phase: dual({ help: 'Added to that, and wrapped.' }) },
  outlets: { out: signal('The window, from 0 to 1.') },
  messages: {
    'sin, hann, tri': 'Half a sine, a raised cosine, or a triangle.',
    'vsaw [PEAK]': 'A triangle with its peak at this phase.',
    'gauss [WIDTH]': 'A bell that is narrower as the number grows.',
    'trap [UP DOWN]': 'Rises until the first phase, and falls from the second.',
  },
  create(box, { rest }) {
    const choose = (word: string) => (values: Atoms) => {
      WINDOW.pick(box, word);
      WINDOW_DEFAULTS[word]?.forEach((fallback, i) => box.cell(WINDOW_VALUES[i]).set(floatOf(values[i], fallback)));
    };
    const messages = Object.fromEntries(WINDOW.words.map((word) => [word, choose(word)]));
    const word = symbolOf(rest[0], 'sin');
    if (!Object.hasOwn(messages, word)) throw new Error(`its windows are ${WINDOW.words.join(', ')}`);
    messages[word](rest.slice(1));
    return { inlets: [{ messages }] };
  },
  variant: WINDOW.of,
  kernel({ in: x, phase }, { variant }) {
    const [first, second] = WINDOW_VALUES.map((key) => setting(key));
    return WINDOWS[variant](fractional(add(clamp(x, 0, 1), phase)), first, second);
  },
});

export const phaseEnvelopes = [breakpoints, envelope];
