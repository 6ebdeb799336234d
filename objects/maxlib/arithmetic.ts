/** Arithmetic and ranges. */
import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  numbered,
  portable,
  type Value,
} from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { argument, storing } from '../shared/messages.ts';

const { add, div, ge, gt, le, lt, max, min, mul, select, single, stored, sub, when } = flow;

const MOST_OPERANDS = 32;
const inletCount = (count: number): number => Math.min(Math.max(2, count), MOST_OPERANDS);

const operator = (name: string, help: string, combine: (a: Value, b: Value) => Value) =>
  defineControl({
    name,
    help: `${help}, when the first or the second changes.`,
    example: `[loadbang] -> (7) -> [maxlib/${name} 0 2] -> [print]`,
    args: [argument('operands', 'rest', 'As in maxlib, only the inlets that have an argument count.')],
    inlets: ({ length }) => numbered('in', inletCount(length), control('An operand.')),
    outlets: { out: control('The result.') },
    create({ args, outlets: [out] }) {
      const operands = Array.from({ length: inletCount(args.length) }, (_, i) => stored(floatOf(args[i])));
      const counted = operands.slice(0, Math.max(1, args.length));
      const bang = () => out.float(counted.map((each) => each.get()).reduce((a, b) => single(combine(a, b))));
      const hot = (operand: flow.Stored) =>
        declared({
          bang,
          float(value) {
            operand.set(value);
            bang();
          },
        });
      return { inlets: operands.map((operand, i) => (i < 2 ? hot(operand) : storing(operand))) };
    },
  });

const scale = defineControl({
  name: 'scale',
  help: 'Maps a number from one range to another.',
  example: '[loadbang] -> (64) -> [maxlib/scale 0 127 100 1000 1] -> [print]',
  args: ['inLow', 'inHigh', 'outLow', 'outHigh', 'curve'],
  inlets: {
    in: control('A float; a bang repeats.'),
    inLow: control('Default: 0.'),
    inHigh: control('Default: 127.'),
    outLow: control('Default: 0.'),
    outHigh: control('Default: 1.'),
    curve: control('0 maps in a straight line, and anything else exponentially.'),
  },
  outlets: { out: control('The result.') },
  create(box) {
    const [held, cold] = heldFloats(box.args, { inLow: 0, inHigh: 127, outLow: 0, outHigh: 1, curve: 0 });
    let last = 0;
    function float(value: number): void {
      const { inLow, inHigh, outLow, outHigh, curve } = held;
      last = value;
      if (inLow === inHigh) return box.warn('the ends of the input range must differ');
      const share = (value - inLow) / (inHigh - inLow);
      if (curve === 0) return box.outlets[0].float(outLow + share * (outHigh - outLow));
      box.outlets[0].float(outLow * portable.exp(share * portable.log(outHigh / outLow)));
    }
    return { inlets: [{ float, bang: () => float(last) }, ...cold] };
  },
});

const RANGE = { low: control('The lower bound.'), high: control('The upper bound.') };

const split = defineControl({
  name: 'split',
  help: 'Parts the numbers within a range from the others.',
  example: '[loadbang] -> (5, 50) -> [maxlib/split 0 10] -> [print inside]',
  args: ['low', 'high'],
  inlets: { in: control('A float.'), ...RANGE },
  outlets: { inside: control('From one bound to the other.'), outside: control('The rest.') },
  create({ args, outlets: [inside, outside] }) {
    const [a, b] = [stored(floatOf(args[0])), stored(floatOf(args[1]))];
    const float = (value: Value) =>
      when(
        mul(ge(value, min(a.get(), b.get())), le(value, max(a.get(), b.get()))),
        () => inside.float(value),
        () => outside.float(value),
      );
    return { inlets: [declared({ float }), storing(a), storing(b)] };
  },
});

const limit = defineControl({
  name: 'limit',
  help: 'Keeps a number within a range, or shrinks the part that is outside.',
  example: '[loadbang] -> (20) -> [maxlib/limit 0 10 5] -> [print]',
  args: ['low', 'high', 'ratio'],
  inlets: {
    in: control('A float. A bang limits the last result again.'),
    ...RANGE,
    ratio: control('What the excess is divided by; 0 cuts it off.'),
  },
  outlets: { out: control('The result.') },
  create({ args, outlets: [out] }) {
    const [last, a, b, ratio] = [stored(), ...[0, 1, 2].map((i) => stored(floatOf(args[i])))];
    function float(value: Value): void {
      const [low, high] = [min(a.get(), b.get()), max(a.get(), b.get())];
      // As in maxlib, bounds that are the wrong way round stay exchanged.
      a.set(low);
      b.set(high);
      const bound = select(lt(value, low), low, select(gt(value, high), high, value));
      last.set(single(add(bound, select(ratio.get(), div(sub(value, bound), ratio.get()), 0))));
      out.float(last.get());
    }
    return { inlets: [declared({ float, bang: () => float(last.get()) }), ...[a, b, ratio].map(storing)] };
  },
});

export const arithmetic = [
  operator('plus', 'Adds its operands', add),
  operator('minus', 'Subtracts the other operands from the first', sub),
  operator('multi', 'Multiplies its operands', mul),
  operator('divide', 'Divides the first operand by the others', div),
  scale,
  split,
  limit,
];
