/** [envgen~]: messages write its segments as rows of a table, and the kernel steps from row to row. */
import {
  add,
  and,
  type Atoms,
  buffer,
  cell,
  div,
  double,
  dual,
  eq,
  floatOf,
  ge,
  int,
  type Int,
  max,
  mul,
  ne,
  not,
  or,
  previous,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
} from '../../../runtime/authoring/index.ts';
import { intOf } from '../../shared/messages.ts';
import { type Given, listArgument, type Messages, signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import { BANG, indicator, latch, nearest, once, onset } from '../parts/kernels.ts';
import { isOn, numbersOf, times } from '../parts/numbers.ts';
import { noteActivity, statusOutlet } from '../parts/reports.ts';
import { alongCurve, type Curve, CURVE_HELP, CURVE_KINDS, curveKindsOf, readCurves, STRAIGHT } from './curves.ts';
import { ENVELOPE_OUTLETS, NORM, normalised } from './gated.ts';

/** The fields of a row. Without `JUMPS`, a segment starts from the level where the last one stopped. */
const [JUMPS, FROM, TO, TIME, KIND, AMOUNT, NEXT, HOLDS, ROW] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
/** Values of `HOLDS`. */
const [SUSTAINS, HAS_ENDED] = [1, 2];
const MOST_SEGMENTS = 1024;

const CURRENT_ROW = cell('!row', 'i32', { observed: true });
const [ATTACK_ROW, RETRIGGER_ROW, RELEASE_ROW] = ['attack', 'retrigger', 'release'].map((name) =>
  cell(`!${name} row`, 'i32'),
);
const [GAIN, LEVEL, GOAL, LET_GO, PAUSED] = ['gain', 'level', 'goal', 'let go', 'paused'].map((name) =>
  cell(name, 'f32'),
);

interface Segment {
  readonly time: number;
  readonly to: number;
  readonly curve: Curve;
}

interface Program {
  readonly points: readonly number[];
  readonly curve: (segment: number) => Curve;
  readonly suspoint: number;
  readonly retrigger: number;
  readonly legato: boolean;
  readonly loop: boolean;
}

/** Rows for segments in turn, then one that holds. A segment that takes no time is the jump with which the next begins. */
function rowsOf(segments: readonly Segment[], start: number | undefined, first: number, holds: number): number[][] {
  const rows: number[][] = [];
  let jump = start;
  function addRow({ time, to, curve }: Segment, hold: number): void {
    const next = first + rows.length + (hold ? 0 : 1);
    rows.push([
      Number(jump !== undefined),
      jump ?? 0,
      to,
      time,
      CURVE_KINDS.indexOf(curve.kind),
      curve.amount,
      next,
      hold,
    ]);
    jump = undefined;
  }
  for (const segment of segments) {
    if (segment.time > 0) addRow(segment, 0);
    else jump = segment.to;
  }
  addRow({ time: 0, to: 0, curve: STRAIGHT }, holds);
  return rows;
}

/** The rows of a whole envelope from row `first` on, and those at which it attacks, retriggers and releases. */
function layOut({ points, curve, suspoint, retrigger, legato, loop }: Program, first: number) {
  const odd = points.length % 2;
  const start = odd && !legato ? points[0] : undefined;
  const segments = times(points.length >> 1, (i) => ({
    time: points[odd + 2 * i],
    to: points[odd + 2 * i + 1],
    curve: curve(i),
  }));
  const isSustained = suspoint > 0 && suspoint <= segments.length;
  const rows = rowsOf(
    isSustained ? segments.slice(0, suspoint) : segments,
    start,
    first,
    isSustained ? SUSTAINS : HAS_ENDED,
  );
  if (loop) Object.assign(rows.at(-1)!, { [NEXT]: first, [HOLDS]: 0, [TO]: NaN });
  const release = isSustained ? first + rows.length : -1;
  if (isSustained) rows.push(...rowsOf(segments.slice(suspoint), undefined, release, HAS_ENDED));
  const isRamped = start !== undefined && retrigger > 0;
  if (isRamped) rows.push([0, 0, start, retrigger, 0, 0, first, 0]);
  return { rows, entries: [first, isRamped ? first + rows.length - 1 : first, release] };
}

function createEnvgen(box: SignalBox, { rest, flags }: Given): SignalInstance {
  const [rows, status] = [box.allocate(ROW), statusOutlet(box, box.outlets[1])];
  let program: Program = {
    points: [0, 0],
    curve: () => STRAIGHT,
    suspoint: 0,
    retrigger: 0,
    legato: false,
    loop: false,
  };
  let [gain, isStale, half] = [1, true, 0];

  // The rows that are playing must stay as they are, so a new envelope goes in the other half of the table.
  function write(): void {
    const size = MOST_SEGMENTS + 4;
    const playing = box.cell(CURRENT_ROW).get();
    if (playing > 0) half = playing > size ? 0 : 1;
    const first = 1 + half * size;
    const laid = layOut(program, first);
    if (rows.length < (first + laid.rows.length) * ROW) rows.resize((first + laid.rows.length) * ROW);
    rows.samples.set(laid.rows.flat(), first * ROW);
    [ATTACK_ROW, RETRIGGER_ROW, RELEASE_ROW].forEach((key, i) => box.cell(key).set(laid.entries[i]));
    box.spend(laid.rows.length);
  }
  function change(changes: Partial<Program>): void {
    program = { ...program, ...changes };
    if (!isStale) write();
  }
  function list(atoms: Atoms): void {
    if (atoms.length > 2 * MOST_SEGMENTS + 1) box.warn(`it has at most ${MOST_SEGMENTS} segments`);
    change({ points: numbersOf(atoms.slice(0, 2 * MOST_SEGMENTS + 1)) });
  }
  function attack(): void {
    box.cell(BANG).set(gain);
    box.cell(LET_GO).set(0);
    box.cell(PAUSED).set(0);
    status.start();
  }
  function float(level: number): void {
    if (level === 0) return box.cell(LET_GO).set(1);
    gain = level;
    attack();
  }
  const messages: Messages = {
    attack,
    release: () => float(0),
    set: list,
    setgain: ([level]) => void (gain = floatOf(level)),
    pause: () => box.cell(PAUSED).set(1),
    resume: () => box.cell(PAUSED).set(0),
    curve: (atoms) => change({ curve: readCurves(box, atoms) }),
    suspoint: ([point]) => change({ suspoint: intOf(point) }),
    retrigger: ([time]) => change({ retrigger: floatOf(time) }),
    legato: ([flag]) => change({ legato: isOn(flag) }),
    loop: ([flag]) => change({ loop: isOn(flag) }),
  };

  rows.samples[HOLDS] = HAS_ENDED;
  box.bind('rows', rows);
  if (rest.length > 1) list(rest);
  box.cell(LEVEL).set(floatOf(flags.get('init')?.[0], rest.length === 1 ? floatOf(rest[0]) : 0));
  isStale = false;
  write();
  return { inlets: [{ bang: attack, float, list, messages }], prepare: status.prepare };
}

export const envgen = signalObject({
  name: 'envgen~',
  help: 'An envelope of any number of segments.',
  example: shapingTone('[else/pulse~ 2]', 'envgen~ 10 1 50 0.4 300 0'),
  flags: {
    '-init N': 'The level before the first trigger.',
    '-curve CURVE': 'As `curve`.',
    '-retrigger MS': 'As `retrigger`.',
    '-suspoint N': 'As `suspoint`.',
    '-mul N': 'Starts off the inlet `mul`.',
    '-legato': 'As `legato 1`.',
    '-loop': 'As `loop 1`.',
    '-samps': 'As `samps 1`.',
    '-norm': 'As `norm 1`.',
  },
  args: [listArgument('envelope', 'As the list. One number is the level before the first trigger.')],
  inlets: {
    gate: signal('Leaving 0 attacks, scaled by the level; returning releases. So does a float.'),
    again: signal('An impulse attacks again, scaled by its level.'),
    mul: dual({ help: 'Multiplies every time.', default: 1 }),
  },
  outlets: ENVELOPE_OUTLETS,
  attributes: { ...NORM, samps: { help: 'Unless 0, times are in samples.' } },
  messages: {
    '[START] MS LEVEL…': 'Sets the segments, without playing them.',
    'bang, attack': 'Attacks with the last gain.',
    release: 'Goes on from the sustain point.',
    'setgain N': 'Sets the gain of the next attack.',
    'curve CURVE…': `The shape of all segments, or of each. ${CURVE_HELP}`,
    'suspoint N': 'Holds after so many segments until the gate closes.',
    'retrigger MS': 'The time to go back to START, when it is attacked while it runs.',
    'legato N': 'Unless 0, START is left out.',
    'loop N': 'Unless 0, it repeats.',
    'pause, resume': 'Holds it where it is, and lets it go on.',
  },
  create: createEnvgen,
  variant: curveKindsOf,
  kernel({ gate, again, mul: factor, norm, samps }, { rate, variant: kinds }) {
    const [rowState, elapsed, level, goal, rows] = [
      state(CURRENT_ROW),
      state('f64'),
      state(LEVEL),
      state(GOAL),
      buffer('rows'),
    ];
    const fieldOf = (row: Int, field: number) => rows.read(int.add(int.mul(row, ROW), field));
    const trigger = select(onset(gate), gate, select(onset(again), again, once(BANG)));
    const isAttacking = ne(trigger, 0);
    const isLetGo = or(ne(once(LET_GO), 0), and(eq(gate, 0), ne(previous(gate), 0)));
    const wasRunning = ne(fieldOf(rowState.value, HOLDS), HAS_ENDED);
    const isReleasing = and(isLetGo, wasRunning, int.ge(setting(RELEASE_ROW), 0));
    const attackRow = int.select(wasRunning, setting(RETRIGGER_ROW), setting(ATTACK_ROW));
    const row = int.select(isAttacking, attackRow, int.select(isReleasing, setting(RELEASE_ROW), rowState.value));
    const field = (index: number) => fieldOf(row, index);

    const gainState = state(GAIN);
    const gain = gainState.set(select(isAttacking, normalised(trigger, norm), gainState.value));
    const count = select(or(isAttacking, isReleasing), 0, elapsed.value);
    const from = latch(eq(count, 0), select(eq(field(JUMPS), 0), level.value, mul(gain, field(FROM))));
    const isHolding = ne(field(HOLDS), 0);
    // The row that closes a loop has no goal of its own.
    const to = goal.set(select(or(isHolding, ne(field(TO), field(TO))), from, mul(gain, field(TO))));
    const length = max(1, nearest(mul(double(mul(field(TIME), factor)), select(eq(samps, 0), double(rate / 1000), 1))));
    const levelAt = (samples: Real) =>
      alongCurve(from, to, single(div(samples, length)), field(KIND), field(AMOUNT), kinds);

    const next = add(count, indicator(eq(setting(PAUSED), 0)));
    const isDone = and(ge(next, length), not(isHolding));
    rowState.set(int.select(isDone, int.truncate(field(NEXT)), row));
    elapsed.set(select(isDone, 0, next));
    const output = select(eq(count, 0), from, level.value);
    level.set(select(or(isDone, isHolding), to, levelAt(next)));
    noteActivity(ne(field(HOLDS), HAS_ENDED));
    return output;
  },
});
