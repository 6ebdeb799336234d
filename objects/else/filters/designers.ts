/** Objects that work out the five numbers of a [biquad~]. */
import {
  asControl,
  type Atom,
  type Atoms,
  type Box,
  control,
  floatOf,
  portable,
} from '../../../runtime/authoring/index.ts';
import { ignoring } from '../../shared/messages.ts';
import { PROPERTIES } from '../gui/displays.ts';
import { flagValues } from '../gui/properties.ts';
import { controlObject, listArgument, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { sendNumbers, times, within } from '../parts/numbers.ts';
import { LEAST, ON_NUMBERS, sectionOf, type Shape, SHAPES } from './coefficients.ts';

const COEFFICIENTS_OUT = { out: control('The coefficients, for [biquad~].') };
const SHAPE_MESSAGES = { [`${SHAPES.join(', ')} [FREQ Q GAIN]`]: 'Chooses the filter.' };

const shapeOf = (word: Atom | undefined): Shape | undefined =>
  word === 'peaking' ? 'eq' : SHAPES.find((shape) => shape === word);

function coefficientsOf(shape: Shape | undefined, [freq, q, gain]: readonly number[], rate: number): number[] {
  if (!shape) return [0, 0, 1, 0, 0];
  const angle = (2 * Math.PI * within(freq, 0.1, rate / 2 - 0.1)) / rate;
  const most = shape.endsWith('shelf') ? 1 : Infinity;
  const design = {
    cosine: portable.cos(angle),
    sine: portable.sin(angle),
    q: within(q, LEAST, most),
    a: portable.pow(10, gain / 40),
  };
  const { b0, b1, b2, a1, a2 } = sectionOf(ON_NUMBERS, shape, design);
  return [-a1, -a2, b0, b1, b2];
}

function designer(box: Box, firstShape: Shape | undefined, values: number[]) {
  let shape = firstShape;
  const bang = () => sendNumbers(box.outlets[0], coefficientsOf(shape, values, box.rate));
  const setFrom = (first: number) => (atoms: Atoms) => {
    atoms.slice(0, 3 - first).forEach((atom, i) => (values[first + i] = floatOf(atom)));
    bang();
  };
  const choosing = (word: string) => (atoms: Atoms) => {
    shape = shapeOf(word);
    setFrom(0)(atoms);
  };
  const messages: Messages = Object.fromEntries([...SHAPES, 'peaking', 'off'].map((word) => [word, choosing(word)]));
  return { bang, setFrom, messages };
}

const bicoeff2 = controlObject({
  name: 'bicoeff2',
  help: 'Designs a biquad from its kind, frequency, Q and gain.',
  example: printed('bang', 'bicoeff2 lowpass 800 2'),
  args: [listArgument('filter', 'The kind, by default none, then the frequency, the Q and the gain.')],
  inlets: {
    freq: control('The frequency, or a list of all three. A bang sends.'),
    q: control("The Q, or a shelf's slope."),
    gain: control('The gain, in dB.'),
  },
  outlets: COEFFICIENTS_OUT,
  messages: { ...SHAPE_MESSAGES, 'qs N, gain N': 'As the inlets.' },
  create(box) {
    const given = box.args.filter((atom) => typeof atom === 'number');
    const { bang, setFrom, messages } = designer(box, shapeOf(box.args[0]), [
      given[0] ?? 0,
      given[1] ?? 1,
      given[2] ?? 0,
    ]);
    return {
      inlets: [
        { bang, list: setFrom(0), messages: { ...messages, qs: setFrom(1), gain: setFrom(2) } },
        { list: setFrom(1) },
        { list: setFrom(2) },
      ],
    };
  },
});

const bicoeff = controlObject({
  name: 'bicoeff',
  help: "An editor of a biquad's response. It draws nothing.",
  example: printed('lowpass 800 2', 'bicoeff'),
  args: PROPERTIES,
  inlets: { in: control('A bang sends.') },
  outlets: COEFFICIENTS_OUT,
  messages: SHAPE_MESSAGES,
  create(box) {
    const [kind, ...given] = flagValues(box, 'type') ?? box.args.slice(2);
    const values = [1000, 0.5, 0].map((usual, i) => floatOf(given[i], usual));
    const { bang, setFrom, messages } = designer(box, shapeOf(kind) ?? 'eq', values);
    const instance = { inlets: [{ bang, messages: { ...messages, ...ignoring('dim savestate') } }] };
    return asControl(instance, () => ({ kind: 'filter', value: values, work: setFrom(0) }));
  },
});

const ROOTS = 'as two complex numbers';

/** The real parts of p and q in (z − a)(z − b) = z² + p·z + q. */
const expanded = ([ar, ai, br, bi]: readonly number[]) => [-(ar + br), ar * br - ai * bi];

function rootsOf(p: number, q: number): number[] {
  const [middle, spread] = [-p / 2, (p * p) / 4 - q];
  const root = Math.sqrt(Math.abs(spread));
  return spread < 0 ? [middle, root, middle, -root] : [middle + root, 0, middle - root, 0];
}

const pz2coeff = controlObject({
  name: 'pz2coeff',
  help: "Turns two poles, two zeros and a gain into a biquad's coefficients.",
  example: printed('0.5 0.5 0.5 -0.5', 'pz2coeff'),
  inlets: {
    poles: control(`The poles, ${ROOTS}. A bang sends.`),
    zeros: control(`The zeros, ${ROOTS}.`),
    gain: control('The gain.'),
  },
  outlets: COEFFICIENTS_OUT,
  messages: { 'poles N…, zeros N…, gain N': 'Sets them without sending.' },
  create(box) {
    const values = [0, 0, 0, 0, 0, 0, 0, 0, 1];
    const setFrom = (first: number) => (atoms: Atoms) =>
      atoms.slice(0, 9 - first).forEach((atom, i) => (values[first + i] = floatOf(atom)));
    function bang(): void {
      const [poles, zeros] = [expanded(values.slice(0, 4)), expanded(values.slice(4, 8))];
      sendNumbers(box.outlets[0], [...poles.map((term) => -term), ...[1, ...zeros].map((term) => term * values[8])]);
    }
    const messages = { poles: setFrom(0), zeros: setFrom(4), gain: setFrom(8) };
    return {
      inlets: [
        {
          list: (atoms) => {
            setFrom(0)(atoms);
            bang();
          },
          messages,
        },
        { list: setFrom(4) },
        { list: setFrom(8) },
      ],
    };
  },
});

const coeff2pz = controlObject({
  name: 'coeff2pz',
  help: "Turns a biquad's coefficients into its poles, zeros and gain.",
  example: printed('1 -0.5 0.2 0.2 1', 'coeff2pz'),
  inlets: { in: control('The five coefficients.') },
  outlets: {
    poles: control(`The poles, ${ROOTS}.`),
    zeros: control(`The zeros, ${ROOTS}.`),
    gain: control('The gain.'),
  },
  create(box) {
    function list(atoms: Atoms): void {
      const [c1, c2, b0, b1, b2] = times(5, (i) => floatOf(atoms[i]));
      box.outlets[2].float(b0);
      sendNumbers(box.outlets[1], b0 === 0 ? [0, 0, 0, 0] : rootsOf(b1 / b0, b2 / b0));
      sendNumbers(box.outlets[0], rootsOf(-c1, -c2));
    }
    return { inlets: [{ list }] };
  },
});

export const designers = [bicoeff, bicoeff2, pz2coeff, coeff2pz];
