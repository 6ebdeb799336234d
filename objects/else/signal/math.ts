/** Arithmetic, conversions and waveshapers for signals. */
import {
  add,
  and,
  clamp,
  div,
  dual,
  eq,
  floor,
  ge,
  gt,
  int,
  type Int,
  le,
  lt,
  type Mask,
  mul,
  ne,
  neg,
  type Num,
  or,
  type Real,
  round,
  sampleIndex,
  select,
  signal,
  sqrt,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { atan2, cos, cosOfTurns, decibelsToGain, exp2, log2, sin, sinOfTurns, tanh } from '../../shared/dsp/index.ts';
import { argument } from '../../shared/messages.ts';
import { decibelsOrFloor } from '../filters/moving.ts';
import { onPair } from '../panning/stereo.ts';
import { signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { foldBetween, indicator, wrapBetween } from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { IN, RESULT } from './ports.ts';
import { drive, power, quantizer, rescale } from './shapers.ts';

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
