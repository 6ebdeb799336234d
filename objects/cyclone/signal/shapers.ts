/** Objects that bend a signal's values, with no memory. */
import {
  abs,
  add,
  clamp,
  defineSignal,
  div,
  dual,
  eq,
  floor,
  ge,
  gt,
  lt,
  max,
  min,
  mul,
  ne,
  neg,
  type Real,
  select,
  signal,
  sub,
} from '../../../runtime/authoring/index.ts';
import { pow } from '../../shared/dsp/index.ts';
import { CLASSIC, PONG_MODES, SCALE_SETTINGS } from '../control/ranges.ts';
import { finiteOrZero } from './math.ts';
import { settingInOrder } from './parts.ts';

const IN = signal('The signal.');
const OUT = { out: signal('The result.') };
const shaping = (box: string, source = 'osc~') => `[${source} 220] -> [cyclone/${box}] -> [*~ 0.1] => [dac~]`;

const clip = defineSignal({
  name: 'clip~',
  aliases: ['Clip~'],
  help: 'Keeps a signal between two limits, which may be signals.',
  example: shaping('clip~ -0.5 0.5'),
  args: ['low', 'high'],
  inlets: { in: IN, low: dual({ help: 'The low limit.' }), high: dual({ help: 'The high limit.' }) },
  outlets: OUT,
  kernel: ({ in: x, low, high }) => select(lt(x, low), low, min(x, high)),
});

const pong = defineSignal({
  name: 'pong~',
  help: 'Folds, wraps or clips a signal into a range.',
  example: shaping('pong~ 0 -0.5 0.5'),
  args: ['mode', 'low', 'high'],
  inlets: { in: IN, low: dual({ help: 'One end.' }), high: dual({ help: 'The other end.', default: 1 }) },
  outlets: OUT,
  attributes: {
    mode: { help: 'What happens outside the range.', names: PONG_MODES, range: [0, 3] },
    range: { help: 'Both ends.' },
  },
  create: (box) => ({ inlets: [{ messages: { range: settingInOrder(box, ['low', 'high']) } }] }),
  kernel({ in: x, mode, ...ends }) {
    const [low, high] = [min(ends.low, ends.high), max(ends.low, ends.high)];
    const span = sub(high, low);
    const period = select(lt(mode, PONG_MODES.wrap), mul(span, 2), span);
    const offset = sub(x, low, mul(period, floor(div(sub(x, low), period))));
    const turned = add(low, select(gt(offset, span), sub(period, offset), offset));
    const confined = select(ge(mode, PONG_MODES.clip), clamp(x, low, high), turned);
    return select(eq(span, 0), low, select(ge(mode, PONG_MODES.none), x, confined));
  },
});

const withSignOf = (x: Real, size: Real): Real => select(lt(x, 0), neg(size), size);

const rounder = defineSignal({
  name: 'round~',
  help: 'Rounds a signal to a multiple of a step.',
  example: shaping('round~ 0.25'),
  args: ['step'],
  inlets: { in: IN, step: dual({ help: '0 leaves the signal as it is.' }) },
  outlets: OUT,
  attributes: { nearest: { help: '0 rounds towards zero.', default: 1 } },
  kernel({ in: x, step, nearest }) {
    const steps = floor(add(div(abs(x), step), select(eq(nearest, 0), 0, 0.5)));
    return select(gt(step, 0), withSignOf(x, mul(steps, step)), x);
  },
});

const scale = defineSignal({
  name: 'scale~',
  help: 'Maps a signal from one range to another, without clipping.',
  example: '[osc~ 2] -> [cyclone/scale~ -1 1 200 400] -> [osc~] -> [*~ 0.1] => [dac~]',
  args: ['inlow', 'inhigh', 'outlow', 'outhigh', 'exponent'],
  inlets: {
    in: IN,
    inlow: dual(SCALE_SETTINGS.inlow),
    inhigh: dual(SCALE_SETTINGS.inhigh),
    outlow: dual(SCALE_SETTINGS.outlow),
    outhigh: dual(SCALE_SETTINGS.outhigh),
    exponent: dual(SCALE_SETTINGS.exponent),
  },
  outlets: OUT,
  attributes: CLASSIC,
  /** Whether the exponent can ever be other than 1, so that the powers are worth computing. */
  variant: (box) => box.parameter('exponent').get() !== 1 || box.takesMessages(0) || box.takesMessages(5),
  // The formulas are those of [scale].
  kernel({ in: x, inlow, inhigh, outlow, outhigh, exponent, classic }, { connected, variant: mayBend }) {
    const [width, span] = [sub(inhigh, inlow), sub(outhigh, outlow)];
    const t = select(eq(width, 0), 0, div(sub(x, inlow), width));
    const straight = add(outlow, mul(span, t));
    if (!mayBend && !connected.exponent) return straight;
    const isClassic = ne(classic, 0);
    const power = pow(select(isClassic, exponent, abs(t)), select(isClassic, sub(x, width), max(exponent, 0)));
    const old = select(gt(exponent, 1), mul(select(gt(span, 0), 1, -1), add(outlow, mul(span, span, power))), straight);
    return finiteOrZero(select(isClassic, old, select(eq(t, 0), outlow, add(outlow, mul(span, withSignOf(t, power))))));
  },
});

const overdrive = defineSignal({
  name: 'overdrive~',
  help: 'Clips a signal softly.',
  example: shaping('overdrive~ 4'),
  args: ['drive'],
  inlets: { in: IN, drive: dual({ help: '1 changes nothing, and more distorts more.' }) },
  outlets: OUT,
  // y = sign(x) · (1 − (1 − |x|)^drive)
  kernel: ({ in: x, drive }) =>
    withSignOf(x, select(lt(abs(x), 1), finiteOrZero(sub(1, pow(sub(1, abs(x)), drive))), 1)),
});

const PHASE = signal('A phase, from 0 to 1.');

const kink = defineSignal({
  name: 'kink~',
  help: 'Bends a phase ramp where it reaches one half.',
  example: '[phasor~ 220] -> [cyclone/kink~ 3] -> [cos~] -> [*~ 0.1] => [dac~]',
  args: ['slope'],
  inlets: { in: PHASE, slope: dual({ help: 'The slope up to the bend.', default: 1 }) },
  outlets: OUT,
  create(box) {
    if (box.parameter('slope').get() <= 0) box.parameter('slope').set(1);
    return {};
  },
  // After the bend, a straight line runs to (1, 1).
  kernel({ in: x, slope }) {
    const [rising, bend] = [mul(x, max(slope, 0)), div(0.5, slope)];
    return select(gt(rising, 0.5), finiteOrZero(add(0.5, div(mul(sub(x, bend), 0.5), sub(1, bend)))), rising);
  },
});

/** Rises from 0 to 1 until `up`, and falls from `down` on. */
function trapezoidOf(x: Real, up: Real, down: Real): Real {
  const phase = sub(x, floor(x));
  return select(lt(phase, up), div(phase, up), select(gt(phase, down), div(sub(1, phase), sub(1, down)), 1));
}

const levels = (lowest: number) => ({
  lo: { help: 'The lowest value.', default: lowest },
  hi: { help: 'The highest value.', default: 1 },
});

const triangle = defineSignal({
  name: 'triangle~',
  help: 'Turns a phase into a triangle wave.',
  example: shaping('triangle~ 0.2', 'phasor~'),
  args: ['peak'],
  inlets: { in: PHASE, peak: dual({ help: 'The phase of the peak.', default: 0.5, range: [0, 1] }) },
  outlets: OUT,
  attributes: levels(-1),
  kernel: ({ in: x, peak, lo, hi }) => add(lo, mul(sub(hi, lo), trapezoidOf(x, peak, peak))),
});

const trapezoid = defineSignal({
  name: 'trapezoid~',
  help: 'Turns a phase into a trapezoid.',
  example: shaping('trapezoid~ 0.1 0.6', 'phasor~'),
  args: ['up', 'down'],
  inlets: {
    in: PHASE,
    up: dual({ help: 'The phase at which the rise ends.', default: 0.1, range: [0, 1] }),
    down: dual({ help: 'The phase at which the fall begins.', default: 0.9, range: [0, 1] }),
  },
  outlets: OUT,
  attributes: levels(0),
  kernel: ({ in: x, up, down, lo, hi }) => add(lo, mul(sub(hi, lo), trapezoidOf(x, up, max(up, down)))),
});

export const shapers = [clip, pong, rounder, scale, overdrive, kink, triangle, trapezoid];
