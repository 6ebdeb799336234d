/** Waveshapers and mappings for signals. */
import {
  abs,
  add,
  type Atoms,
  cell,
  clamp,
  div,
  dual,
  eq,
  floatOf,
  floor,
  ge,
  gt,
  le,
  type Mask,
  max,
  min,
  mul,
  neg,
  type Num,
  type Real,
  select,
  setting,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { atan, exp, expm1, log, pow, tanh } from '../../shared/dsp/index.ts';
import { signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { between, nearest, ratioOrZero, softClip, withSignOf } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { isOn, wholeWithin } from '../parts/numbers.ts';
import { IN, RESULT } from './ports.ts';

const RANGE_IN = [cell('input low', 'f32'), cell('input high', 'f32')];

export const RESCALE_FLAGS = {
  '-in LOW HIGH': 'As `in`.',
  '-exp N': 'As `exp`.',
  '-log': 'As `log 1`.',
  '-rlog': 'As `rlog 1`.',
  '-noclip': 'As `clip 0`.',
};
export const RESCALE_MESSAGES = {
  'in LOW HIGH': 'Sets the range of the input.',
  'exp N': 'Raises the share of the range to this power. A negative one mirrors the curve, and 0 is straight.',
  'log N': 'Unless 0, equal steps of the input give equal ratios of the output.',
  'rlog N': 'Unless 0, equal ratios of the input give equal steps of the output.',
  'clip N': 'With 0, the input may leave its range.',
};

export const rescale = signalObject({
  name: 'rescale~',
  help: 'Maps a signal from one range, at first -1 to 1, to another.',
  example: `[osc~ 2] -> [else/rescale~ 220 440] -> [osc~] -> [*~ 0.1] => [dac~]`,
  flags: RESCALE_FLAGS,
  args: ['min', 'max', 'exp'],
  inlets: {
    ...IN,
    min: dual({ help: 'The output at the start of the range.' }),
    max: dual({ help: 'The output at its end.', default: 1 }),
  },
  outlets: RESULT,
  attributes: {
    exp: { help: RESCALE_MESSAGES['exp N'] },
    log: { help: RESCALE_MESSAGES['log N'] },
    rlog: { help: RESCALE_MESSAGES['rlog N'] },
    clip: { help: RESCALE_MESSAGES['clip N'], default: 1 },
  },
  messages: { 'in LOW HIGH': RESCALE_MESSAGES['in LOW HIGH'] },
  create(box, { flags }) {
    const range = (ends: Atoms) => RANGE_IN.forEach((key, i) => box.cell(key).set(floatOf(ends[i])));
    function exponent([power]: Atoms): void {
      if (isOn(power) !== isSet(box, 'exp')) box.recompile();
      box.parameter('exp').set(floatOf(power));
    }
    range([-1, 1]);
    if (flags.has('noclip')) box.parameter('clip').set(0);
    return { inlets: [{ messages: { in: range, exp: exponent, ...recompiling(box, 'log', 'rlog') } }] };
  },
  variant: (box) => ['log', 'rlog', 'exp'].find((name) => isSet(box, name)) ?? 'lin',
  kernel({ in: input, min: from, max: to, exp: power, clip }, { variant }) {
    const [low, high] = RANGE_IN.map((key) => setting(key));
    const x = select(eq(clip, 0), input, clamp(input, min(low, high), max(low, high)));
    const share = ratioOrZero(sub(x, low), sub(high, low));
    const atEnds = (isValid: Mask, y: Real) =>
      select(eq(share, 0), from, select(eq(share, 1), to, select(isValid, y, 0)));
    if (variant === 'log') return atEnds(gt(mul(from, to), 0), mul(from, exp(mul(share, log(div(to, from))))));
    if (variant === 'rlog')
      return atEnds(gt(mul(low, high), 0), between(from, to, div(log(div(x, low)), log(div(high, low)))));
    if (variant === 'lin') return between(from, to, share);
    return between(from, to, select(gt(power, 0), pow(share, power), sub(1, pow(sub(1, share), neg(power)))));
  },
});

const cubicClip = (x: Real) => sub(x, div(mul(x, x, x), 3));

const DRIVES: readonly ((x: Real, drive: Real) => Real)[] = [
  (x, drive) => tanh(mul(x, drive)),
  (x, drive) => softClip(mul(x, drive)),
  (x, drive) => mul(atan(mul(x, drive)), 2 / Math.PI),
  (x, drive) => {
    const room = sub(1, min(drive, 1));
    return select(
      le(abs(x), min(drive, 1)),
      x,
      withSignOf(x, sub(1, div(mul(room, room), add(abs(x), sub(mul(2, room), 1))))),
    );
  },
  (x, drive) => mul(1.5, cubicClip(clamp(mul(x, drive), -1, 1))),
  (x, drive) => mul(1.5, drive, cubicClip(clamp(ratioOrZero(x, mul(1.5, drive)), -1, 1))),
  (x, drive) => withSignOf(x, neg(expm1(neg(mul(abs(x), drive))))),
  (x, drive) => clamp(div(mul(x, add(1, drive)), add(1, mul(drive, abs(x)))), -1, 1),
];

export const drive = signalObject({
  name: 'drive~',
  help: 'Soft clipping, by one of eight curves.',
  example: onTone('drive~ 4'),
  flags: { '-mode N': 'As `mode`.' },
  args: ['drive'],
  inlets: {
    ...IN,
    drive: dual({ help: 'The gain before the curve; in mode 3 the threshold, and in mode 5 the ceiling.', default: 1 }),
  },
  outlets: RESULT,
  attributes: {
    mode: { help: '0 tanh, 1 its approximation, 2 arctangent, 3 threshold, 4 and 5 cubic, 6 exponential, 7 rational.' },
  },
  create: (box) => ({ inlets: [{ messages: recompiling(box, 'mode') }] }),
  variant: (box) => wholeWithin(box.parameter('mode').get(), 0, DRIVES.length - 1),
  kernel: ({ in: x, drive: amount }, { variant }) => DRIVES[variant](x, max(0, amount)),
});

export const power = signalObject({
  name: 'power~',
  help: 'Bends a signal from -1 to 1 by a power, keeping its sign.',
  example: onTone('power~ 3'),
  flags: { '-mode N': 'As `mode`.' },
  args: ['power'],
  inlets: { ...IN, power: dual({ help: 'Above 1, it pushes the signal outwards.', default: 1 }) },
  outlets: RESULT,
  attributes: { mode: { help: 'With 0 it gives |x|^(1/power), and otherwise 1 − (1 − |x|)^power.' } },
  kernel({ in: x, power: p, mode }) {
    const [size, exponent] = [min(abs(x), 1), max(p, 1e-6)];
    return withSignOf(x, select(eq(mode, 0), pow(size, div(1, exponent)), sub(1, pow(sub(1, size), exponent))));
  },
});

export function quantised(x: Real, step: Real, mode: Num): Real {
  const steps = div(x, step);
  const up = (value: Real) => neg(floor(neg(value)));
  const ways = [
    withSignOf(steps, nearest(abs(steps))),
    trunc(steps),
    floor(steps),
    up(steps),
    withSignOf(steps, up(abs(steps))),
  ];
  return select(
    gt(step, 0),
    mul(
      step,
      ways.reduce((other, way, i) => select(ge(mode, i), way, other)),
    ),
    x,
  );
}

export const quantizer = signalObject({
  name: 'quantizer~',
  help: 'Rounds a signal to multiples of a step.',
  example: onTone('quantizer~ 0.25'),
  flags: { '-mode N': 'As `mode`.' },
  args: ['step', 'mode'],
  inlets: { ...IN, step: dual({ help: 'With 0, the signal passes unchanged.' }) },
  outlets: RESULT,
  attributes: { mode: { help: 'Rounds 0 to the nearest, 1 towards zero, 2 down, 3 up, 4 away from zero.' } },
  kernel: ({ in: x, step, mode }) => quantised(x, step, mode),
});
