/** Waveshaping by a transfer function. */
import {
  abs,
  add,
  and,
  type Atoms,
  buffer,
  clamp,
  eq,
  floatOf,
  gt,
  int,
  mul,
  select,
  signal,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { listArgument, type Messages, signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { withoutDc, wrapBetween } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { isOn, numbersOf } from '../parts/numbers.ts';
import { interpolate, requireTable } from '../parts/tables.ts';

const CURVE_POINTS = 8193;
const SHAPER_HIGH_PASS_HZ = 5;

export const shaper = signalObject({
  name: 'shaper~',
  help: 'Passes a signal through a transfer function: a table, or a sum of Chebyshev polynomials.',
  example: onTone('shaper~ 1 0.5 0.3'),
  flags: { '-clip': 'As `clip 1`.', '-dc N': 'As `dc`.', '-norm N': 'As `norm`.', '-filter N': 'As `filter`.' },
  args: [listArgument('function', 'The name of a table, or the level of each harmonic. Default: 1.')],
  inlets: { in: signal('The signal. A list sets the levels of the harmonics.') },
  outlets: { out: signal('The shaped signal.') },
  attributes: {
    clip: { help: 'With 0, an input beyond ±1 wraps round. Otherwise it is clipped.' },
    filter: { help: 'Unless 0, DC is taken out.', default: 1 },
  },
  messages: {
    'set NAME': 'Uses a table.',
    'dc N': 'Added to the polynomials.',
    'norm N': 'Unless 0, as at first, their sum is scaled to fill -1 to 1.',
  },
  create(box, { rest }) {
    const own = box.allocate(CURVE_POINTS);
    let [name, levels, offset, isNormalised] = [
      symbolOf(rest[0]),
      typeof rest[0] === 'number' ? numbersOf(rest) : [1],
      0,
      true,
    ];
    const find = () => box.bind('table', name ? requireTable(box, name) : own);
    // T(k + 1) = 2x·T(k) − T(k − 1)
    function sumAt(x: number): number {
      let [sum, before, term] = [offset, 1, x];
      for (const level of levels) [sum, before, term] = [sum + level * term, term, 2 * x * term - before];
      return sum;
    }
    function redraw(): void {
      const { samples } = own;
      box.spend(levels.length * 64);
      samples.forEach((_, i) => (samples[i] = sumAt((2 * i) / (CURVE_POINTS - 1) - 1)));
      const [low, high] = [Math.min(...samples), Math.max(...samples)];
      if (isNormalised && high > low) samples.forEach((y, i) => (samples[i] = (2 * (y - low)) / (high - low) - 1));
    }
    const list = (atoms: Atoms) => {
      [name, levels] = ['', numbersOf(atoms)];
      redraw();
      find();
    };
    const messages: Messages = {
      ...recompiling(box, 'filter'),
      set: ([next]) => {
        name = symbolOf(next);
        find();
      },
      dc: ([next]) => {
        offset = floatOf(next);
        redraw();
      },
      norm: ([flag]) => {
        isNormalised = isOn(flag);
        redraw();
      },
    };
    redraw();
    return { inlets: [{ list, float: (level) => list([level]), messages }], prepare: find };
  },
  variant: (box) => isSet(box, 'filter'),
  kernel({ in: x, clip }, { rate, variant: isFiltered }) {
    const samples = buffer('table');
    const share = mul(add(select(and(eq(clip, 0), gt(abs(x), 1)), wrapBetween(x, -1, 1), clamp(x, -1, 1)), 1), 0.5);
    const y = interpolate('spline', mul(share, sub(int.toDouble(samples.length), 1)), samples.read);
    return isFiltered ? withoutDc(y, 1 - (2 * Math.PI * SHAPER_HIGH_PASS_HZ) / rate) : y;
  },
});
