/** Arithmetic on floats. Each formula works in double precision, and its result is rounded as Pd's is. */
import { control, defineControl, floatOf, type Methods, portable } from '../../../runtime/authoring/index.ts';
import { clamp, toInt } from '../../shared/messages.ts';
import { dbtopow, dbtorms, ftom, mtof, powtodb, rmstodb } from './units.ts';

const { fround } = Math;

const binary = (name: string, help: string, compute: (left: number, right: number) => number) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (7) -> [${name} 2] -> [print]`,
    args: ['right'],
    inlets: { left: control('A float computes; a bang repeats.'), right: control('Stores the second operand.') },
    outlets: { out: control('The result.') },
    create({ args, outlets: [out] }) {
      let [left, right] = [0, floatOf(args[0])];
      const float = (value: number) => out.float(fround(compute((left = value), right)));
      return { inlets: [{ bang: () => float(left), float }, { float: (value) => void (right = value) }] };
    },
  });

const unary = (name: string, help: string, compute: (value: number) => number) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (60) -> [${name}] -> [print]`,
    inlets: { in: control('A float.') },
    outlets: { out: control('The result.') },
    create: ({ outlets: [out] }) => ({ inlets: [{ float: (value) => out.float(fround(compute(value))) }] }),
  });

const divisorOf = (value: number): number => Math.abs(toInt(value)) || 1;

const power = (base: number, exponent: number): number =>
  (base === 0 && exponent < 0) || (base < 0 && exponent !== toInt(exponent)) ? 0 : portable.pow(base, exponent);

function logarithm(value: number, base: number): number {
  if (value <= 0) return -1000;
  return base <= 0 ? portable.log(value) : fround(portable.log(value)) / fround(portable.log(base));
}

const clip = defineControl({
  name: 'clip',
  help: 'Keeps a number within a range.',
  example: '[loadbang] -> (7) -> [clip 0 1] -> [print]',
  args: ['low', 'high'],
  inlets: {
    in: control('A float; a bang repeats.'),
    low: control('The lowest result.'),
    high: control('The highest result.'),
  },
  outlets: { out: control('The result.') },
  create({ args, outlets: [out] }) {
    let [last, low, high] = [0, floatOf(args[0]), floatOf(args[1])];
    const float = (value: number) => out.float(clamp((last = value), low, high));
    const hot: Methods = { bang: () => float(last), float };
    return { inlets: [hot, { float: (value) => void (low = value) }, { float: (value) => void (high = value) }] };
  },
});

export const arithmetic = [
  binary('+', 'Adds.', (a, b) => a + b),
  binary('-', 'Subtracts.', (a, b) => a - b),
  binary('*', 'Multiplies.', (a, b) => a * b),
  binary('/', 'Divides; by 0, it gives 0.', (a, b) => (b === 0 ? 0 : a / b)),
  binary('pow', 'Raises to a power; where there is no real result, it gives 0.', power),
  binary('log', 'Takes the logarithm to a base, by default e; of 0 or less, it gives -1000.', logarithm),
  binary('max', 'Gives the greater of two numbers.', (a, b) => (a > b ? a : b)),
  binary('min', 'Gives the lesser of two numbers.', (a, b) => (a < b ? a : b)),
  binary('==', 'Gives 1 if two numbers are equal, else 0.', (a, b) => Number(a === b)),
  binary('!=', 'Gives 1 if two numbers differ, else 0.', (a, b) => Number(a !== b)),
  binary('>', 'Gives 1 if the left number is greater, else 0.', (a, b) => Number(a > b)),
  binary('<', 'Gives 1 if the left number is less, else 0.', (a, b) => Number(a < b)),
  binary('>=', 'Gives 1 if the left number is greater or equal, else 0.', (a, b) => Number(a >= b)),
  binary('<=', 'Gives 1 if the left number is less or equal, else 0.', (a, b) => Number(a <= b)),
  binary('&', 'Gives the bits that two integers share.', (a, b) => toInt(a) & toInt(b)),
  binary('|', 'Gives the bits of either of two integers.', (a, b) => toInt(a) | toInt(b)),
  binary('&&', 'Gives 1 if neither integer is 0, else 0.', (a, b) => Number(toInt(a) !== 0 && toInt(b) !== 0)),
  binary('||', 'Gives 0 if both integers are 0, else 1.', (a, b) => Number(toInt(a) !== 0 || toInt(b) !== 0)),
  binary('<<', "Shifts an integer's bits to the left.", (a, b) => toInt(a) << toInt(b)),
  binary('>>', "Shifts an integer's bits to the right.", (a, b) => toInt(a) >> toInt(b)),
  binary(
    '%',
    "Gives an integer division's remainder, with the left number's sign.",
    (a, b) => (toInt(a) % divisorOf(b)) | 0,
  ),
  binary(
    'mod',
    "Gives an integer division's remainder, never negative.",
    (a, b) => ((toInt(a) % divisorOf(b)) + divisorOf(b)) % divisorOf(b),
  ),
  binary('div', 'Divides integers, rounding down.', (a, b) => Math.floor(toInt(a) / divisorOf(b))),
  binary('atan2', 'Gives the angle of a point in radians, from y on the left and x on the right.', (y, x) =>
    y === 0 && x === 0 ? 0 : portable.atan2(y, x),
  ),
  clip,
  unary('abs', 'Drops the sign.', Math.abs),
  unary('sqrt', 'Takes the square root; of a negative number, it gives 0.', (x) => (x > 0 ? Math.sqrt(x) : 0)),
  unary('exp', 'Raises e to a power.', (x) => portable.exp(Math.min(x, fround(87.3365)))),
  unary('wrap', 'Gives the distance above the next lower integer.', (x) => x - Math.floor(x)),
  unary('sin', 'Takes the sine of an angle in radians.', portable.sin),
  unary('cos', 'Takes the cosine of an angle in radians.', portable.cos),
  unary('tan', 'Takes the tangent of an angle in radians.', portable.tan),
  unary('atan', 'Takes the arctangent, in radians.', portable.atan),
  unary('mtof', 'Turns a MIDI note into Hz.', mtof),
  unary('ftom', 'Turns Hz into a MIDI note.', ftom),
  unary('dbtorms', "Turns Pd's decibels, where 100 is full scale, into an amplitude.", dbtorms),
  unary('rmstodb', "Turns an amplitude into Pd's decibels, where 100 is full scale.", rmstodb),
  unary('dbtopow', "Turns Pd's decibels, where 100 is full scale, into a power.", dbtopow),
  unary('powtodb', "Turns a power into Pd's decibels, where 100 is full scale.", powtodb),
];
