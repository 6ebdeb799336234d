/** Averages and chance. */
import { control, defineControl, floatOf, portable } from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { clamp, intOf } from '../shared/messages.ts';
import { Random } from '../shared/random.ts';

const MOST_ITEMS = 128;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Each takes the numbers in their ring, and the place of the newest. */
const MEANS: Record<string, (values: readonly number[], newest: number) => number> = {
  linear: (values) => total(values) / values.length,
  geometric: (values) =>
    portable.pow(
      values.reduce((product, value) => product * (value || 0.001), 1),
      1 / values.length,
    ),
  weight(values, newest) {
    const { length } = values;
    const weighted = values.map((value, i) => value * ((i - (newest % length) + 2 * length - 1) % length));
    return total(weighted) / ((length * (length - 1)) / 2);
  },
};

const average = defineControl({
  name: 'average',
  help: 'Gives the average of the last numbers. As in maxlib, one number is left out after each round.',
  example: '[loadbang] -> (3, 6, 9) -> [maxlib/average 3] -> [print]',
  args: ['count'],
  inlets: { in: control('A float.'), count: control(`How many, up to ${MOST_ITEMS}.`) },
  outlets: { out: control('The average.'), tendency: control('After each round: 1 if it rose, -1 if it fell, or 0.') },
  messages: {
    'linear, geometric, weight': 'Picks the kind of average; `weight` favours the newer numbers.',
    reset: 'Forgets the numbers.',
  },
  create({ args, outlets: [out, tendency] }) {
    const ring = Array<number>(MOST_ITEMS + 1).fill(0);
    let [mean, count, place, lastRound] = [MEANS.linear, 0, 0, 0];
    const resize = (value: number) => void (count = clamp(intOf(value), 0, MOST_ITEMS));
    function float(value: number): void {
      ring[place] = value;
      const result = count === 0 ? 0 : Math.fround(mean(ring.slice(0, count), place));
      if (++place > count) {
        const change = Number(result > lastRound) - Number(result < lastRound);
        [place, lastRound] = [0, result];
        tendency.float(change);
      }
      out.float(result);
    }
    function reset(): void {
      ring.fill(0);
      [place, lastRound] = [0, 0];
    }
    resize(floatOf(args[0]));
    const kinds = Object.fromEntries(Object.entries(MEANS).map(([name, kind]) => [name, () => void (mean = kind)]));
    return { inlets: [{ float, messages: { ...kinds, reset } }, { float: resize }] };
  },
});

const gauss = defineControl({
  name: 'gauss',
  help: 'Draws random numbers from a bell curve.',
  example: '[loadbang] -> [maxlib/gauss 2 60] -> [print]',
  args: ['deviation', 'mean'],
  inlets: { in: control('A bang.'), deviation: control('The standard deviation.'), mean: control('The mean.') },
  outlets: { out: control('The number.') },
  create(box) {
    const [held, cold] = heldFloats(box.args, { deviation: 0, mean: 0 });
    const random = new Random(box);
    // The sum of twelve numbers from −½ to ½ has a variance of 1.
    const draw = () => total(Array.from({ length: 12 }, () => random.bipolar() / 2));
    return { inlets: [{ bang: () => box.outlets[0].float(held.mean + held.deviation * draw()) }, ...cold] };
  },
});

export const statistics = [average, gauss];
