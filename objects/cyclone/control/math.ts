/** Arithmetic on floats. */
import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  portable,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, storing } from '../../shared/messages.ts';
import { byFloat, mapping, onFloat, repeating } from '../parts.ts';

const { fround } = Math;

const unary = (name: 'acos' | 'acosh' | 'asin' | 'asinh' | 'atanh' | 'cosh' | 'sinh' | 'tanh', what: string) =>
  defineControl({
    name,
    help: `Gives the ${what} of a number.`,
    example: `[loadbang] -> (${name === 'acosh' ? 2 : 0.5}) -> [cyclone/${name}] -> [print]`,
    args: [argument('value', 'float', 'What a bang works on until a float comes.')],
    inlets: { in: control('A float; a bang repeats the last.') },
    outlets: { out: control('The result.') },
    create({ args, outlets: [out] }) {
      return {
        inlets: [repeating(flow.stored(floatOf(args[0])), (value) => out.float(flow.call(portable[name], value)))],
      };
    },
  });

const reversed = (name: string, alias: string, help: string, operate: (left: Value, right: Value) => Value) =>
  defineControl({
    name,
    aliases: [alias],
    help,
    example: `[loadbang] -> (4) -> [cyclone/${name} 10] -> [print]`,
    args: ['right'],
    inlets: { left: control('A float or a bang sends the result.'), right: control('Stores a float.') },
    outlets: { out: control('The result.') },
    create({ args, outlets: [out] }) {
      const right = flow.stored(floatOf(args[0]));
      return { inlets: [repeating(flow.stored(), (left) => out.float(operate(left, right.get()))), storing(right)] };
    },
  });

const converter = (name: string, help: string, convert: (value: number) => number) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (0.5) -> [cyclone/${name}] -> [print]`,
    inlets: { in: control('A float or a list; a bang repeats the last float.') },
    outlets: { out: control('The result.') },
    messages: { 'set N': 'Stores a float for the next bang.' },
    create({ outlets: [out] }) {
      const last = flow.stored();
      const hot = repeating(last, (value) => out.float(flow.call(convert, value)));
      return { inlets: [{ ...mapping(out, convert), ...hot, messages: { set: byFloat((value) => last.set(value)) } }] };
    },
  });

const coordinates = (
  name: string,
  help: string,
  [from, to]: readonly (readonly [string, string])[],
  convert: (first: number, second: number) => [number, number],
) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (1 0.5) -> [cyclone/${name}] -> [print]`,
    inlets: { [from[0]]: control('A float or a bang converts.'), [from[1]]: control('Stores a float.') },
    outlets: Object.fromEntries(to.map((part) => [part, control(`The ${part}.`)])),
    create({ outlets }) {
      let [first, second] = [0, 0];
      function float(value: number): void {
        const [left, right] = convert((first = value), second);
        outlets[1].float(fround(right));
        outlets[0].float(fround(left));
      }
      return { inlets: [{ float, bang: () => float(first) }, onFloat((value) => (second = value))] };
    },
  });

const CARTESIAN = ['real', 'imaginary'] as const;
const POLAR = ['amplitude', 'phase'] as const;

const accum = defineControl({
  name: 'accum',
  help: 'Keeps a number that can be added to and multiplied.',
  example: 'total = [cyclone/accum 1] -> [print]\n[loadbang] -> (2) -> total.add\nat 10ms: [bang] -> total',
  args: [argument('value', 'float', 'The number to start from.')],
  inlets: {
    in: control('A float is stored and sent; a bang sends.'),
    add: control('Adds to the number.'),
    multiply: control('Multiplies the number.'),
  },
  outlets: { out: control('The number.') },
  messages: { 'set N': 'Stores a number without sending it.' },
  create({ args, outlets: [out] }) {
    const total = flow.stored(floatOf(args[0]));
    const changing = (change: (a: Value, b: Value) => Value) =>
      declared({ float: (value) => total.set(flow.single(change(total.get(), value))) });
    const hot = {
      ...repeating(total, (value) => out.float(value)),
      messages: { set: byFloat((value) => total.set(value)) },
    };
    return { inlets: [hot, changing(flow.add), changing(flow.mul)] };
  },
});

export const math = [
  accum,
  unary('acos', 'arc cosine'),
  unary('asin', 'arc sine'),
  unary('cosh', 'hyperbolic cosine'),
  unary('sinh', 'hyperbolic sine'),
  unary('tanh', 'hyperbolic tangent'),
  unary('acosh', 'inverse hyperbolic cosine'),
  unary('asinh', 'inverse hyperbolic sine'),
  unary('atanh', 'inverse hyperbolic tangent'),
  reversed('rminus', '!-', 'Subtracts the left number from the right one.', (left, right) => flow.sub(right, left)),
  reversed('rdiv', '!/', 'Divides the right number by the left one; by 0 gives 0.', (left, right) =>
    flow.select(flow.eq(left, 0), 0, flow.div(right, left)),
  ),
  converter('atodb', 'Turns an amplitude into decibels, where 1 is 0 dB.', (x) => 20 * portable.log10(Math.max(0, x))),
  converter('dbtoa', 'Turns decibels into an amplitude, where 0 dB is 1.', (x) => portable.pow(10, x / 20)),
  coordinates('cartopol', 'Turns a complex number into an amplitude and a phase.', [CARTESIAN, POLAR], (x, y) => [
    portable.hypot(x, y),
    portable.atan2(y, x),
  ]),
  coordinates(
    'poltocar',
    'Turns an amplitude and a phase into a complex number.',
    [POLAR, CARTESIAN],
    (size, angle) => [size * portable.cos(angle), size * portable.sin(angle)],
  ),
];
