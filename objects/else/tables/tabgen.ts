/** Fills tables with windows and waves. */
import { type Atom, control, floatOf, portable, symbolOf } from '../../../runtime/authoring/index.ts';
import { normalise } from '../oscillators/tables.ts';
import { controlObject, listArgument, type Messages } from '../parts/declare.ts';
import { ratioOf, wholeWithin } from '../parts/numbers.ts';
import { RandomStream } from '../parts/random.ts';
import { requireTable } from '../parts/tables.ts';

/** The value at point `i` of `size`. */
type Shaper = (values: readonly number[]) => (i: number, size: number) => number;

const turnCosine = (turns: number) => portable.cos(2 * Math.PI * turns);
const sinc = (x: number) => (x === 0 ? 1 : portable.sin(Math.PI * x) / (Math.PI * x));
const square = (x: number) => x * x;

/** A shape over a phase from 0 up to 1. */
const periodic =
  (shape: (x: number, values: readonly number[]) => number): Shaper =>
  (values) =>
  (i, size) =>
    shape(i / size, values);
/** A bell over a place from -1 to 1, in units of its width. */
const bell =
  (shape: (x: number) => number): Shaper =>
  ([width = 0.5]) =>
  (i, size) =>
    shape(((2 * i) / (size - 1) - 1) / width);

/** The modified Bessel function I₀, by its series Σ ((x/2)ᵏ / k!)². */
function bessel(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; k < 64; k++) sum += square((term *= x / (2 * k)));
  return sum;
}

function sines(x: number, values: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k === 0 || k < values.length; k += 3) {
    const [cycles = 1, phase = 0, level = 1] = values.slice(k, k + 3);
    sum += level * turnCosine(cycles * x + phase - 0.25);
  }
  return sum;
}

const SHAPERS: Readonly<Record<string, Shaper>> = {
  sin: periodic(sines),
  sinc: periodic((x, [zeros = 1, isHalf = 0]) => sinc(zeros * (isHalf ? x : 2 * x - 1))),
  hanning: periodic((x) => 0.5 - 0.5 * turnCosine(x)),
  hamming: periodic((x) => 0.54 - 0.46 * turnCosine(x)),
  blackman: periodic((x) => 0.42 - 0.5 * turnCosine(x) + 0.08 * turnCosine(2 * x)),
  welch: periodic((x) => 1 - square(2 * x - 1)),
  connes: periodic((x) => square(1 - square(2 * x - 1))),
  lanczos: periodic((x) => sinc(2 * x - 1)),
  kaiser: periodic((x, [alpha = 6]) => bessel(alpha * Math.sqrt(1 - square(2 * x - 1))) / bessel(alpha)),
  tri: periodic((x) => 1 - Math.abs(2 * x - 1)),
  vsaw: periodic((x, [peak = 0.5]) => (x < peak ? x / peak : (1 - x) / (1 - peak))),
  trap: periodic((x, [up = 0.1, down = 0.9]) => (x < up ? x / up : x > down ? (1 - x) / (1 - down) : 1)),
  gauss: bell((x) => portable.exp(-square(x) / 2)),
  cauchy: bell((x) => 1 / (1 + square(x))),
  logistic: bell((x) => 1 / square(portable.cosh(x / 2))),
};

export const tabgen = controlObject({
  name: 'tabgen',
  help: 'Fills a table with a window or a wave.',
  example: '[table wave 512]\n[else/tabgen wave sin 1 0 1 3 0 0.3]\n[else/wavetable~ wave 110] -> [*~ 0.1] => [dac~]',
  flags: { '-ms': 'Sizes are in milliseconds.' },
  args: [
    listArgument('size, table and shape', 'A size if wanted, the name of the table, and a message to take at load.'),
  ],
  inlets: { in: control('Messages.') },
  outlets: {},
  messages: {
    'sin [CYCLES PHASE LEVEL]…': 'A sum of sines, with a peak of 1.',
    'sinc ZEROS [HALF]': 'A sinc with so many zeros on each side, or its right half.',
    'hanning, hamming, blackman, welch, connes, lanczos, tri, kaiser [ALPHA]': 'A window.',
    'gauss, cauchy, logistic WIDTH': 'A bell.',
    'vsaw PEAK, trap UP DOWN': 'A triangle or a trapezoid.',
    noise: 'White noise.',
    'apply SHAPE…': 'Multiplies the table by a shape.',
    'size N': 'Resizes the table.',
    'set NAME': 'Uses another table.',
    clear: 'Fills it with zeros.',
  },
  create(box, { rest, flags }) {
    const random = new RandomStream(box);
    const shapers: typeof SHAPERS = { ...SHAPERS, noise: () => () => random.bipolar(), clear: () => () => 0 };
    const [firstSize, firstName, ...firstShape] = typeof rest[0] === 'number' ? rest : [undefined, ...rest];
    let name = symbolOf(firstName);
    function draw([word, ...atoms]: readonly (Atom | undefined)[], isApplied: boolean): void {
      if (!Object.hasOwn(shapers, symbolOf(word))) return box.warn(`its shapes are ${Object.keys(shapers).join(', ')}`);
      const samples = requireTable(box, name)?.samples;
      if (!samples) return;
      box.spend((samples.length * (atoms.length + 3)) / 24);
      const valueAt = shapers[symbolOf(word)](atoms.map((atom) => ratioOf(atom) || 0));
      for (let i = 0; i < samples.length; i++)
        samples[i] = (isApplied ? samples[i] : 1) * valueAt(i, samples.length) || 0;
      if (word === 'sin' && !isApplied) normalise(samples);
    }
    const size = ([length]: readonly (Atom | undefined)[]) =>
      requireTable(box, name)?.resize(
        wholeWithin(floatOf(length) * (flags.has('ms') ? box.rate / 1000 : 1), 1, Infinity),
      );
    function loadbang(): void {
      if (firstSize !== undefined) size([firstSize]);
      if (firstShape.length > 0) draw(firstShape, false);
    }
    const messages: Messages = {
      size,
      set: ([next]) => void (name = symbolOf(next)),
      apply: (atoms) => draw(atoms, true),
    };
    return { inlets: [{ anything: (selector, atoms) => draw([selector, ...atoms], false), messages }], loadbang };
  },
});
