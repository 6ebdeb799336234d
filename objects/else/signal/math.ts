/** Arithmetic, conversions and waveshapers for signals. */
import {
  abs,
  add,
  and,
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
  int,
  type Int,
  le,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  or,
  type Real,
  round,
  sampleIndex,
  select,
  setting,
  signal,
  sqrt,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import {
  atan,
  atan2,
  cos,
  cosOfTurns,
  decibelsToGain,
  exp,
  exp2,
  expm1,
  log,
  log2,
  pow,
  sin,
  sinOfTurns,
  tanh,
} from '../../shared/dsp/index.ts';
import { argument } from '../../shared/messages.ts';
import { decibelsOrFloor } from '../filters/moving.ts';
import { onPair } from '../panning/stereo.ts';
import { signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import {
  between,
  foldBetween,
  indicator,
  nearest,
  ratioOrZero,
  softClip,
  withSignOf,
  wrapBetween,
} from '../parts/kernels.ts';
import { choice, isSet, recompiling } from '../parts/modes.ts';
import { isOn, wholeWithin } from '../parts/numbers.ts';

const IN = { in: signal('The signal.') };
const RESULT = { out: signal('The result.') };

const unary = (name: string, help: string, formula: (x: Real, rate: number) => Real) =>
  signalObject({
    name,
    help,
    example: onTone(name),
    inlets: IN,
    outlets: RESULT,
    kernel: ({ in: x }, { rate }) => formula(x, rate),
  });

const SILENT_DB = -100;
export const gainOfDecibels = (decibels: Real, floorDb: Num = SILENT_DB): Real =>
  select(gt(decibels, floorDb), decibelsToGain(decibels), 0);

const UNARY = [
  unary('sin~', 'The sine of a phase in turns.', sinOfTurns),
  unary('tanh~', 'The hyperbolic tangent.', tanh),
  unary('trunc~', 'Rounds towards zero.', trunc),
  unary('rint~', 'Rounds to the nearest whole number, halves to the even one.', round),
  unary('floor~', 'Rounds down.', floor),
  unary('ceil~', 'Rounds up.', (x) => neg(floor(neg(x)))),
  unary('lin2db~', 'Turns an amplitude into dB below full scale, and 0 into -999.', decibelsOrFloor),
  unary('ms2samps~', 'Turns milliseconds into samples.', (x, rate) => mul(x, rate / 1000)),
  unary('samps2ms~', 'Turns samples into milliseconds.', (x, rate) => mul(x, 1000 / rate)),
  unary('cents2ratio~', 'Turns cents into a ratio.', (x) => exp2(div(x, 1200))),
  unary('ratio2cents~', 'Turns a ratio into cents.', (x) => mul(1200, log2(x))),
];

const db2lin = signalObject({
  name: 'db2lin~',
  help: 'Turns dB below full scale into an amplitude.',
  example: onTone('db2lin~'),
  args: ['min'],
  inlets: IN,
  outlets: RESULT,
  attributes: { min: { help: 'This level and any below it give 0.', default: SILENT_DB, unit: 'dB' } },
  kernel: ({ in: x, min: least }) => gainOfDecibels(x, least),
});

const dbgain = signalObject({
  name: 'dbgain~',
  help: 'Amplifies by a number of decibels.',
  example: onTone('dbgain~ -12'),
  args: ['db'],
  inlets: { ...IN, db: dual({ help: `The gain. From ${SILENT_DB} down, it is silent.`, unit: 'dB' }) },
  outlets: RESULT,
  kernel: ({ in: x, db }) => mul(x, gainOfDecibels(db)),
});

const hann = signalObject({
  name: 'hann~',
  help: 'Multiplies each block by a Hann window.',
  example: onTone('hann~'),
  inlets: IN,
  outlets: RESULT,
  kernel: ({ in: x }, { blockSize }) =>
    mul(x, sub(0.5, mul(0.5, cosOfTurns(div(int.toSingle(sampleIndex), blockSize))))),
});

const CARTESIAN = { real: signal('The real part.'), imaginary: signal('The imaginary part.') };
const POLAR = { magnitude: signal('The magnitude.'), angle: signal('The angle, in radians.') };
const powerOf = (a: Real, b: Real) => add(mul(a, a), mul(b, b));

const COMPLEX = [
  signalObject({
    name: 'mag~',
    help: 'The magnitude of a complex signal.',
    example: onPair('mag~'),
    args: [argument('power', 'symbol', 'With the word `power`, its square.')],
    inlets: CARTESIAN,
    outlets: RESULT,
    variant: ({ args }) => args[0] === 'power',
    kernel: ({ real: a, imaginary: b }, { variant: isSquared }) => (isSquared ? powerOf(a, b) : sqrt(powerOf(a, b))),
  }),
  signalObject({
    name: 'car2pol~',
    help: 'Turns a complex signal into its magnitude and angle.',
    example: onPair('car2pol~'),
    inlets: CARTESIAN,
    outlets: POLAR,
    kernel: ({ real: a, imaginary: b }) => [sqrt(powerOf(a, b)), atan2(b, a)],
  }),
  signalObject({
    name: 'pol2car~',
    help: 'Turns a magnitude and an angle into a complex signal.',
    example: onPair('pol2car~'),
    inlets: POLAR,
    outlets: CARTESIAN,
    kernel: ({ magnitude, angle }) => [mul(magnitude, cos(angle)), mul(magnitude, sin(angle))],
  }),
];

const bounding = (name: string, help: string, formula: (x: Real, low: Real, high: Real) => Real) =>
  signalObject({
    name,
    help,
    example: onTone(`${name} -0.5 0.5`),
    args: ['min', 'max'],
    inlets: {
      ...IN,
      min: dual({ help: 'One limit.', default: -1 }),
      max: dual({ help: 'The other. With one argument, it is 0.', default: 1 }),
    },
    outlets: RESULT,
    create(box) {
      if (box.args.length === 1) box.parameter('max').set(0);
      return {};
    },
    kernel: ({ in: x, min: low, max: high }) => formula(x, low, high),
  });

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

const rescale = signalObject({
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

const drive = signalObject({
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

const power = signalObject({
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

const quantizer = signalObject({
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

const bitwise = (operation: (a: Int, b: Int) => Int) => (a: Real, b: Real) =>
  int.toSingle(operation(int.truncate(a), int.truncate(b)));
const testing = (test: (a: Real, b: Real) => Mask) => (a: Real, b: Real) => indicator(test(a, b));

const OPERATIONS: Readonly<Record<string, (a: Real, b: Real) => Real>> = {
  '>': testing(gt),
  '<': testing(lt),
  '>=': testing(ge),
  '<=': testing(le),
  '==': testing(eq),
  '!=': testing(ne),
  '&&': testing((a, b) => and(ne(a, 0), ne(b, 0))),
  '||': testing((a, b) => or(ne(a, 0), ne(b, 0))),
  '!': testing((a) => eq(a, 0)),
  '&': bitwise(int.and),
  '|': bitwise(int.or),
  '^': bitwise(int.xor),
  '~': bitwise((a) => int.xor(a, -1)),
  '<<': (a, b) => mul(trunc(a), round(exp2(clamp(trunc(b), 0, 31)))),
  '>>': (a, b) => floor(div(trunc(a), round(exp2(clamp(trunc(b), 0, 31))))),
  '%': (a, b) => select(eq(b, 0), 0, sub(a, mul(b, trunc(div(a, b))))),
};
const OPERATOR = choice('operator', Object.keys(OPERATIONS));

const op = signalObject({
  name: 'op~',
  help: 'Compares two signals, or combines their truth or their bits.',
  example: onTone('op~ > 0.5'),
  args: [
    argument('operator', 'symbol', `One of ${OPERATOR.words.join(' ')}, each of which is also a message.`),
    'right',
  ],
  inlets: { left: signal('The left operand.'), right: dual({ help: 'The right operand.' }) },
  outlets: RESULT,
  create(box) {
    OPERATOR.pick(box, box.args[0]);
    return { inlets: [{ messages: OPERATOR.messages(box) }] };
  },
  variant: OPERATOR.of,
  kernel: ({ left, right }, { variant }) => OPERATIONS[variant](left, right),
});

export const signalMath = [
  ...UNARY,
  db2lin,
  dbgain,
  hann,
  ...COMPLEX,
  bounding('wrap2~', 'Wraps a signal round between two limits.', wrapBetween),
  bounding('fold~', 'Reflects a signal back between two limits.', foldBetween),
  rescale,
  drive,
  power,
  quantizer,
  op,
];
