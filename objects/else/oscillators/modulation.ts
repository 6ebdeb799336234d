/** Sines that modulate each other, or themselves. */
import {
  add,
  cell,
  clamp,
  div,
  double,
  dual,
  eq,
  feedback,
  mul,
  neg,
  type Num,
  previous,
  type Real,
  select,
  signal,
  state,
} from '../../../runtime/authoring/index.ts';
import { sinOfTurns, tan, TWO_PI } from '../../shared/dsp/index.ts';
import { signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { fractional } from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { FREQUENCY_INLET, markedPhase, PHASE_INLETS, syncByFloat } from './phase.ts';

const RATIO = dual({ help: "The modulator's frequency over the carrier's.", default: 1 });
const OUT = { out: signal('The wave.') };

/** A phase that moves on after it has been read. */
export function running(step: Num): Real {
  const held = state('f64');
  held.set(fractional(add(held.value, step)));
  return held.value;
}

/** sin 2π∫(f + index·m·sin 2π∫m), where m = f·ratio */
const fm = signalObject({
  name: 'fm~',
  help: 'A sine whose frequency is modulated by another.',
  example: heard('fm~ 220 2 3'),
  args: ['freq', 'ratio', 'index'],
  inlets: {
    freq: FREQUENCY_INLET,
    ratio: RATIO,
    index: dual({ help: "The deviation over the modulator's frequency." }),
  },
  outlets: OUT,
  kernel({ freq, ratio, index }, { rate }) {
    const step = div(double(freq), rate);
    const modulator = mul(step, ratio);
    return sinOfTurns(running(add(step, mul(modulator, index, sinOfTurns(running(modulator))))));
  },
});

/** sin 2π(f·t + index·sin 2π(ratio·f·t + phase)) */
const pm = signalObject({
  name: 'pm~',
  help: 'A sine whose phase is modulated by another.',
  example: heard('pm~ 220 2 0.5'),
  args: ['freq', 'ratio', 'index', 'phase'],
  inlets: {
    freq: FREQUENCY_INLET,
    ratio: RATIO,
    index: dual({ help: 'The deviation, in turns.' }),
    phase: dual({ help: "Added to the modulator's phase, in turns." }),
  },
  outlets: OUT,
  kernel({ freq, ratio, index, phase }, { rate }) {
    const step = div(double(freq), rate);
    return sinOfTurns(add(running(step), mul(index, sinOfTurns(add(running(mul(step, ratio)), phase)))));
  },
});

/** y = sin 2π(phase + feedback·(y₁ + y₂) / 2) */
const fbsine = signalObject({
  name: 'fbsine~',
  help: 'A sine that modulates its own phase.',
  example: heard('fbsine~ 110 0.15'),
  args: ['freq', 'feedback', 'phase', 'filter'],
  inlets: { freq: FREQUENCY_INLET, feedback: dual({ help: 'The deviation, in turns.' }), ...PHASE_INLETS },
  outlets: OUT,
  attributes: { filter: { help: 'Unless 0, the mean of the last two samples is fed back.', default: 1 } },
  create(box) {
    const { sync, prepare } = syncByFloat(box);
    return { inlets: [undefined, undefined, sync], prepare };
  },
  kernel(inputs, setup) {
    return feedback((y1) => {
      const back = select(eq(inputs.filter, 0), y1, mul(add(y1, previous(y1)), 0.5));
      const pushed = { ...inputs, phase: add(inputs.phase, mul(inputs.feedback, back)) };
      return sinOfTurns(markedPhase(pushed, { ...setup, variant: { midi: false, soft: false } }).phase);
    });
  },
});

const CROSSED = {
  args: ['freq1', 'index1', 'freq2', 'index2'],
  inlets: {
    freq1: dual({ help: 'The frequency of the first.', unit: 'Hz' }),
    index1: dual({ help: 'How far the first modulates the second.' }),
    freq2: dual({ help: 'The frequency of the second.', unit: 'Hz' }),
    index2: dual({ help: 'How far the second modulates the first.' }),
  },
  outlets: { first: signal('The first wave.'), second: signal('The second wave.') },
} as const;

const MODULATED = choice('modulated', ['fm', 'pm']);

const xmod = signalObject({
  name: 'xmod~',
  help: 'Two sines that modulate each other.',
  example: heard('xmod~ 150 400 305 350'),
  ...CROSSED,
  flags: { '-pm': 'As `pm`.' },
  messages: { fm: 'Modulates the frequencies, by indexes in Hz.', pm: 'Modulates the phases, by indexes in turns.' },
  create: (box) => ({ inlets: [{ messages: MODULATED.messages(box) }] }),
  variant: MODULATED.of,
  kernel({ freq1, index1, freq2, index2 }, { rate, variant }) {
    const [first, second] = [state(), state()];
    const sine = (freq: Real, push: Real) =>
      variant === 'fm'
        ? sinOfTurns(running(div(double(add(freq, push)), rate)))
        : sinOfTurns(add(running(div(double(freq), rate)), push));
    return [first.set(sine(freq1, mul(index2, second.value))), second.set(sine(freq2, mul(index1, first.value)))];
  },
});

/** Each is y += k·x, then x −= k·y, clipped to ±1, where k = tan ω + 2π·index·(the other's x) / rate. */
const xmod2 = signalObject({
  name: 'xmod2~',
  help: 'Two clipped oscillators that modulate each other into chaos.',
  example: heard('xmod2~ 170 555 120 666'),
  ...CROSSED,
  create(box) {
    for (const name of ['x1', 'x2']) box.cell(cell(name, 'f32')).set(1);
    return {};
  },
  kernel({ freq1, index1, freq2, index2 }, { rate }) {
    const [x1, y1, x2, y2] = ['x1', 'y1', 'x2', 'y2'].map((name) => state(cell(name, 'f32')));
    const gain = (freq: Real, index: Real, other: Real) =>
      add(tan(mul(freq, TWO_PI / rate)), mul(index, TWO_PI / rate, other));
    const moved = (from: Real, by: Real) => clamp(add(from, by), -1, 1);
    const k1 = gain(freq1, index2, x2.value);
    const next = x1.set(moved(x1.value, neg(mul(k1, y1.set(moved(y1.value, mul(k1, x1.value)))))));
    const side = y2.set(moved(y2.value, mul(gain(freq2, index1, x1.value), x2.value)));
    x2.set(moved(x2.value, neg(mul(gain(freq2, index1, next), side))));
    return [x1.value, x2.value];
  },
});

export const modulations = [fm, pm, fbsine, xmod, xmod2];
