/** Arithmetic on floats. Each formula works in double precision, and its result is rounded as Pd's is. */
import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  portable,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { storing, toInt as cut } from '../../shared/messages.ts';
import { dbtopow, dbtorms, ftom, mtof, powtodb, rmstodb } from './units.ts';

const { fround } = Math;
const { abs, add, and, call, clamp, div, eq, floor, ge, gt, intRem, le, lt, max, min, mul } = flow;
const { ne, or, select, shl, shr, sqrt, stored, sub, toInt } = flow;

const binary = (name: string, help: string, compute: (left: Value, right: Value) => Value) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (7) -> [${name} 2] -> [print]`,
    args: ['right'],
    inlets: { left: control('A float computes; a bang repeats.'), right: control('Stores the second operand.') },
    outlets: { out: control('The result.') },
    create({ args, outlets: [out] }) {
      const left = stored();
      const right = stored(floatOf(args[0]));
      function float(value: Value): void {
        left.set(value);
        out.float(compute(value, right.get()));
      }
      return { inlets: [declared({ bang: () => float(left.get()), float }), storing(right)] };
    },
  });

const unary = (name: string, help: string, compute: (value: Value) => Value) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (60) -> [${name}] -> [print]`,
    inlets: { in: control('A float.') },
    outlets: { out: control('The result.') },
    create: ({ outlets: [out] }) => ({ inlets: [declared({ float: (value) => out.float(compute(value)) })] }),
  });

/** A formula in plain JavaScript. */
const calling =
  (pure: (a: number, b: number) => number) =>
  (a: Value, b?: Value): Value =>
    call(pure, a, b);

const divisorOf = (value: Value): Value => max(abs(toInt(value)), 1);

function modulo(value: Value, by: Value): Value {
  const divisor = divisorOf(by);
  const remainder = intRem(toInt(value), divisor);
  return select(lt(remainder, 0), add(remainder, divisor), remainder);
}

const isTrue = (value: Value): Value => ne(toInt(value), 0);

const power = (base: number, exponent: number): number =>
  (base === 0 && exponent < 0) || (base < 0 && exponent !== cut(exponent)) ? 0 : portable.pow(base, exponent);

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
    const [last, low, high] = [stored(), stored(floatOf(args[0])), stored(floatOf(args[1]))];
    function float(value: Value): void {
      last.set(value);
      out.float(clamp(value, low.get(), high.get()));
    }
    return { inlets: [declared({ bang: () => float(last.get()), float }), storing(low), storing(high)] };
  },
});

export const arithmetic = [
  binary('+', 'Adds.', add),
  binary('-', 'Subtracts.', sub),
  binary('*', 'Multiplies.', mul),
  binary('/', 'Divides; by 0, it gives 0.', (a, b) => select(b, div(a, b), 0)),
  binary('pow', 'Raises to a power; where there is no real result, it gives 0.', calling(power)),
  binary('log', 'Takes the logarithm to a base, by default e; of 0 or less, it gives -1000.', calling(logarithm)),
  binary('max', 'Gives the greater of two numbers.', max),
  binary('min', 'Gives the lesser of two numbers.', min),
  binary('==', 'Gives 1 if two numbers are equal, else 0.', eq),
  binary('!=', 'Gives 1 if two numbers differ, else 0.', ne),
  binary('>', 'Gives 1 if the left number is greater, else 0.', gt),
  binary('<', 'Gives 1 if the left number is less, else 0.', lt),
  binary('>=', 'Gives 1 if the left number is greater or equal, else 0.', ge),
  binary('<=', 'Gives 1 if the left number is less or equal, else 0.', le),
  binary('&', 'Gives the bits that two integers share.', (a, b) => and(toInt(a), toInt(b))),
  binary('|', 'Gives the bits of either of two integers.', (a, b) => or(toInt(a), toInt(b))),
  binary('&&', 'Gives 1 if neither integer is 0, else 0.', (a, b) => and(isTrue(a), isTrue(b))),
  binary('||', 'Gives 0 if both integers are 0, else 1.', (a, b) => or(isTrue(a), isTrue(b))),
  binary('<<', "Shifts an integer's bits to the left.", (a, b) => shl(toInt(a), toInt(b))),
  binary('>>', "Shifts an integer's bits to the right.", (a, b) => shr(toInt(a), toInt(b))),
  binary('%', "Gives an integer division's remainder, with the left number's sign.", (a, b) =>
    intRem(toInt(a), divisorOf(b)),
  ),
  binary('mod', "Gives an integer division's remainder, never negative.", modulo),
  binary('div', 'Divides integers, rounding down.', (a, b) => floor(div(toInt(a), divisorOf(b)))),
  binary(
    'atan2',
    'Gives the angle of a point in radians, from y on the left and x on the right.',
    calling((y, x) => (y === 0 && x === 0 ? 0 : portable.atan2(y, x))),
  ),
  clip,
  unary('abs', 'Drops the sign.', abs),
  unary('sqrt', 'Takes the square root; of a negative number, it gives 0.', (x) => select(gt(x, 0), sqrt(x), 0)),
  unary(
    'exp',
    'Raises e to a power.',
    calling((x) => portable.exp(Math.min(x, fround(87.3365)))),
  ),
  unary('wrap', 'Gives the distance above the next lower integer.', (x) => sub(x, floor(x))),
  unary('sin', 'Takes the sine of an angle in radians.', calling(portable.sin)),
  unary('cos', 'Takes the cosine of an angle in radians.', calling(portable.cos)),
  unary('tan', 'Takes the tangent of an angle in radians.', calling(portable.tan)),
  unary('atan', 'Takes the arctangent, in radians.', calling(portable.atan)),
  unary('mtof', 'Turns a MIDI note into Hz.', calling(mtof)),
  unary('ftom', 'Turns Hz into a MIDI note.', calling(ftom)),
  unary('dbtorms', "Turns Pd's decibels, where 100 is full scale, into an amplitude.", calling(dbtorms)),
  unary('rmstodb', "Turns an amplitude into Pd's decibels, where 100 is full scale.", calling(rmstodb)),
  unary('dbtopow', "Turns Pd's decibels, where 100 is full scale, into a power.", calling(dbtopow)),
  unary('powtodb', "Turns a power into Pd's decibels, where 100 is full scale.", calling(powtodb)),
];
