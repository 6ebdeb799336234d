/** Envelopes that follow a gate. */
import {
  add,
  and,
  type Atoms,
  cell,
  control,
  div,
  dual,
  eq,
  feedback,
  floatOf,
  ge,
  gt,
  lt,
  max,
  mul,
  ne,
  not,
  or,
  type Port,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
} from '../../../runtime/authoring/index.ts';
import { type Messages, signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import {
  BANG,
  between,
  decayFactor,
  indicator,
  latch,
  nearest,
  once,
  onset,
  samplesOf,
  withSignOf,
} from '../parts/kernels.ts';
import { choice, CLEAR } from '../parts/modes.ts';
import { noteActivity, statusOutlet } from '../parts/reports.ts';
import { bent, lagging } from './curves.ts';

const [IDLE, ATTACK, DECAY_STAGE, SUSTAIN, RELEASE] = [0, 1, 2, 3, 4];

const HELD_GATE = cell('held gate', 'f32');
const RETRIGGER = cell('retrigger', 'f32');
const SLOPE = choice('slope', ['curve', 'lin', 'lag']);

/** A stage ends on the sample that comes this close to its end, whatever the rounding of its steps. */
const ALMOST_ONE = 1 - 1e-9;

export const duration = (help: string, fallback = 0): Port => dual({ help, unit: 'ms', default: fallback });
export const NORM = { norm: { help: 'Unless 0, every gate counts as 1, or -1 if it is negative.' } };
export const normalised = (gate: Real, norm: Real): Real =>
  select(or(eq(norm, 0), eq(gate, 0)), gate, withSignOf(gate, 1));
export const ENVELOPE_OUTLETS = {
  out: signal('The envelope.'),
  status: control('1 when it starts, and 0 when it has ended.'),
};

const GATED = {
  flags: {
    '-curve N': 'As `curve`.',
    '-lin': 'As `lin`.',
    '-lag': 'As `lag`.',
    '-minsus MS': 'As `minsus`.',
    '-maxsus MS': 'As `maxsus`.',
    '-norm': 'As `norm 1`.',
  },
  outlets: ENVELOPE_OUTLETS,
  attributes: {
    ...NORM,
    curve: { help: 'How much each stage bends. 0 is straight.', default: 1 },
    minsus: { help: 'Unless negative, the least time for which it sustains.', unit: 'ms', default: -1 },
    maxsus: { help: 'Unless negative, the most time for which it sustains.', unit: 'ms', default: -1 },
  },
  messages: {
    'gate N': 'Opens the gate to this level, or closes it with 0.',
    bang: 'Opens the gate for one sample.',
    retrigger: 'Attacks again, if the gate is open.',
    lin: 'Makes the stages straight.',
    lag: 'Gives the stages the shape of [lag~].',
  },
  variant: SLOPE.of,
  create(box: SignalBox): SignalInstance {
    const [held, status] = [box.cell(HELD_GATE), statusOutlet(box, box.outlets[1])];
    let lastLevel = 1;
    function gate(level: number): void {
      held.set(level);
      if (level === 0) return;
      box.cell(RETRIGGER).set((lastLevel = level));
      status.start();
    }
    function curve([bend]: Atoms): void {
      box.parameter('curve').set(floatOf(bend));
      SLOPE.pick(box, 'curve');
    }
    const messages: Messages = {
      ...SLOPE.messages(box),
      curve,
      gate: ([level]) => gate(floatOf(level)),
      retrigger: () => box.cell(RETRIGGER).set(lastLevel),
    };
    return {
      inlets: [{ float: (velocity) => gate(velocity / 127), bang: () => box.cell(BANG).set(lastLevel), messages }],
      prepare: status.prepare,
    };
  },
};

const GATE = signal('The gate: its level is the peak. A float is a velocity, with 127 for 1.');
const MULTIPLIER = dual({ help: 'Multiplies every time.', default: 1 });

type Inputs = Readonly<Record<'gate' | 'attack' | 'release' | 'mul' | keyof typeof GATED.attributes, Real>> &
  Partial<Record<'retrigger' | 'decay' | 'sustain', Real>>;

/** Each stage goes from the level at which it began to its goal, as `progress` goes from 0 to 1. */
function gatedEnvelope(inputs: Inputs, rate: number, slope: (typeof SLOPE.words)[number]): Real {
  const { attack, decay, sustain, release, minsus, maxsus } = inputs;
  const [stageState, progress, sustained, output] = [state(), state('f64'), state('f64'), state()];
  const was = (stage: number) => eq(stageState.value, stage);
  const [held, bang] = [setting(HELD_GATE), once(BANG)];
  const gate = select(ne(inputs.gate, 0), inputs.gate, select(ne(held, 0), held, bang));
  const again = inputs.retrigger
    ? add(once(RETRIGGER), select(onset(inputs.retrigger), inputs.retrigger, 0))
    : once(RETRIGGER);
  const isOpening = onset(gate);
  const isAttacking = or(isOpening, and(ne(again, 0), ne(gate, 0)));
  const peak = latch(isAttacking, normalised(select(isOpening, gate, again), inputs.norm));

  const waited = sustained.set(select(was(SUSTAIN), add(sustained.value, 1), 0));
  const hasWaited = (milliseconds: Real) => gt(waited, add(samplesOf(milliseconds, rate), 1));
  const isLetGo = or(and(eq(gate, 0), or(lt(minsus, 0), hasWaited(minsus))), and(ge(maxsus, 0), hasWaited(maxsus)));
  const isReleasing = and(isLetGo, not(or(was(IDLE), was(RELEASE))));
  const stage = select(isAttacking, ATTACK, select(isReleasing, RELEASE, stageState.value));
  const is = (one: number) => eq(stage, one);

  const past = select(or(isAttacking, isReleasing), 0, progress.value);
  const isBeginning = and(eq(past, 0), not(is(SUSTAIN)));
  const from = latch(isBeginning, output.value);
  const to = latch(isBeginning, select(is(ATTACK), peak, sustain ? select(is(DECAY_STAGE), mul(peak, sustain), 0) : 0));
  const stepFor = (milliseconds: Real) => div(1, max(1, nearest(samplesOf(mul(milliseconds, inputs.mul), rate))));
  const t = add(
    past,
    select(
      is(ATTACK),
      stepFor(attack),
      decay ? select(is(DECAY_STAGE), stepFor(decay), stepFor(release)) : stepFor(release),
    ),
  );
  const isMoving = not(or(is(IDLE), is(SUSTAIN)));
  const isDone = and(isMoving, ge(t, ALMOST_ONE));
  const following = select(is(ATTACK), decay ? DECAY_STAGE : SUSTAIN, select(is(RELEASE), IDLE, SUSTAIN));
  const isOver = eq(stageState.set(select(isDone, following, stage)), IDLE);
  progress.set(select(and(isMoving, not(isDone)), t, 0));
  noteActivity(or(not(isOver), ne(inputs.gate, 0)));

  const share = slope === 'lin' ? single(t) : slope === 'lag' ? lagging(single(t)) : bent(single(t), inputs.curve);
  return output.set(select(and(isMoving, not(isDone)), between(from, to, share), to));
}

const adsr = signalObject({
  name: 'adsr~',
  help: 'An envelope of attack, decay, sustain and release.',
  example: shapingTone('[else/pulse~ 2]', 'adsr~ 10 50 0.5 150'),
  ...GATED,
  args: ['attack', 'decay', 'sustain', 'release', 'curve', 'mul'],
  inlets: {
    gate: GATE,
    retrigger: signal('An impulse attacks again to its level, if the gate is open.'),
    attack: duration('The time to the peak.', 10),
    decay: duration('The time from there to the sustain.', 10),
    sustain: dual({ help: 'The level that is held, over the peak.', default: 1 }),
    release: duration('The time to 0 once the gate closes.', 10),
    mul: MULTIPLIER,
  },
  kernel: (inputs, { rate, variant }) => gatedEnvelope(inputs, rate, variant),
});

const asr = signalObject({
  name: 'asr~',
  help: 'An envelope of attack, sustain and release.',
  example: shapingTone('[else/pulse~ 2]', 'asr~ 10 150'),
  ...GATED,
  args: ['attack', 'release', 'curve', 'mul'],
  inlets: {
    gate: GATE,
    attack: duration('The time to the peak.', 10),
    release: duration('The time to 0 once the gate closes.', 10),
    mul: MULTIPLIER,
  },
  kernel: (inputs, { rate, variant }) => gatedEnvelope(inputs, rate, variant),
});

const decay = signalObject({
  name: 'decay~',
  help: 'Jumps to the level of each trigger, and dies away exponentially.',
  example: shapingTone('[else/pulse~ 2]', 'decay~ 400'),
  flags: { '-norm': 'As `norm 1`.' },
  args: ['time'],
  inlets: {
    trigger: signal('It triggers on leaving 0. So do a bang and a float, whose level counts only with `norm`.'),
    time: duration('The time to fall by 60 dB.', 1000),
  },
  outlets: { out: signal('The envelope.') },
  attributes: NORM,
  messages: CLEAR,
  create(box) {
    let level = 1;
    const bang = () => box.cell(BANG).set(level);
    const float = (value: number) => box.cell(BANG).set((level = value));
    return { inlets: [{ bang, float, messages: { clear: () => box.clearState() } }] };
  },
  kernel({ trigger, time, norm }, { rate }) {
    // ELSE 1.0 RC-15 reads `norm` the other way round for a float.
    const level = select(onset(trigger), normalised(trigger, norm), normalised(once(BANG), indicator(eq(norm, 0))));
    return feedback((last) => select(ne(level, 0), level, mul(last, decayFactor(samplesOf(time, rate)))), 'f64');
  },
});

export const gatedEnvelopes = [adsr, asr, decay];
