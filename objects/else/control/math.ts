/** Arithmetic and conversions for floats and lists. */
import {
  type Atoms,
  type Box,
  control,
  floatOf,
  type Methods,
  type ObjectDeclaration,
  portable,
  type Ports,
} from '../../../runtime/authoring/index.ts';
import { variableNamed } from '../../pd/control/variables.ts';
import { argument, asList } from '../../shared/messages.ts';
import { controlObject, listArgument, type Messages, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { foldNumber, isOn, numbersOf, ratioOf, sendNumbers, within, wrapNumber } from '../parts/numbers.ts';
import { RESCALE_FLAGS, RESCALE_MESSAGES } from '../signal/shapers.ts';

/** Applies a formula to a float, or to each number of a list. A bang repeats the last. */
function converter(
  name: string,
  help: string,
  formula: (x: number, box: Box) => number,
  example = '1 2',
): ObjectDeclaration {
  return controlObject({
    name,
    help,
    example: printed(example, name),
    args: [numberArgument('value', 'What a first bang converts.')],
    inlets: { in: control('A float or a list. A bang converts the last float again.') },
    outlets: { out: control('The result.') },
    messages: { 'set N': 'Sets what a bang converts.' },
    create: (box) => ({ inlets: [converting(box, (x) => formula(x, box), floatOf(box.args[0]))] }),
  });
}

function converting(box: Box, formula: (x: number) => number, first = 0): Methods {
  let last = first;
  const list = (atoms: Atoms) => sendNumbers(box.outlets[0], numbersOf(atoms).map(formula));
  return {
    bang: () => list([last]),
    float: (x) => list([(last = x)]),
    list,
    messages: { set: ([x]) => void (last = floatOf(x)) },
  };
}

const toEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

const CONVERTERS = [
  converter('hz2rad', 'Turns Hz into radians a sample.', (x, { rate }) => (2 * Math.PI * x) / rate),
  converter('rad2hz', 'Turns radians a sample into Hz.', (x, { rate }) => (x * rate) / (2 * Math.PI)),
  converter('cents2ratio', 'Turns cents into a ratio.', (x) => portable.exp2(x / 1200)),
  converter('ratio2cents', 'Turns a ratio into cents.', (x) => 1200 * portable.log2(Math.max(x, 0))),
  converter('ms2samps', 'Turns milliseconds into samples.', (x, { rate }) => (x * rate) / 1000),
  converter('samps2ms', 'Turns samples into milliseconds.', (x, { rate }) => (x * 1000) / rate),
  converter('lin2db', 'Turns an amplitude into dB below full scale.', (x) => 20 * portable.log10(x)),
  converter('rint', 'Rounds to the nearest whole number, halves to the even one.', toEven),
  converter('trunc', 'Rounds towards zero.', Math.trunc),
  converter('floor', 'Rounds down.', Math.floor),
  converter('ceil', 'Rounds up.', Math.ceil),
];

const db2lin = controlObject({
  name: 'db2lin',
  help: 'Turns dB below full scale into an amplitude.',
  example: printed('-6', 'db2lin'),
  args: [argument('min', 'any', 'This level and any below it give 0. Default: -100.')],
  inlets: { in: control('A float or a list.') },
  outlets: { out: control('The result.') },
  create(box) {
    const least = box.args[0] === '-inf' ? -Infinity : floatOf(box.args[0], -100);
    return { inlets: [converting(box, (x) => (x > least ? portable.pow(10, x / 20) : 0))] };
  },
});

const bounding = (name: string, help: string, formula: typeof wrapNumber) =>
  controlObject({
    name,
    help,
    example: printed('1.25', `${name} 0 1`),
    args: [numberArgument('min', 'Default: 0.'), numberArgument('max', 'Default: 1, or with one argument 0.')],
    inlets: { in: control('A float or a list.'), min: control('One limit.'), max: control('The other.') },
    outlets: { out: control('The result.') },
    create(box) {
      const limits =
        box.args.length === 1 ? [0, floatOf(box.args[0])] : [floatOf(box.args[0]), floatOf(box.args[1], 1)];
      return { inlets: [converting(box, (x) => formula(x, limits[0], limits[1])), ...numberInlets(limits)] };
    },
  });

/** One inlet for each number, which a float replaces. */
export const numberInlets = (values: number[]): Methods[] =>
  values.map((_, i) => ({ float: (value) => void (values[i] = value) }));

export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly from: number;
  readonly to: number;
  readonly power: number;
  readonly law: 'exp' | 'log' | 'rlog';
}

/** A logarithmic law gives 0 if its range holds 0. */
export function rescaled(x: number, { low, high, from, to, power, law }: Scale): number {
  if (x === low || low === high) return from;
  if (x === high) return to;
  const share = (x - low) / (high - low);
  if (law === 'log') return from * to > 0 ? from * portable.pow(to / from, share) : 0;
  if (law === 'rlog')
    return low * high > 0 ? from + ((to - from) * portable.log(x / low)) / portable.log(high / low) : 0;
  const bent = power > 0 ? portable.pow(share, power) : power < 0 ? 1 - portable.pow(1 - share, -power) : share;
  return from + (to - from) * bent;
}

const rescale = controlObject({
  name: 'rescale',
  help: 'Maps numbers from one range, at first 0 to 127, to another.',
  example: printed('64', 'rescale 220 440'),
  flags: RESCALE_FLAGS,
  args: [
    numberArgument('min', 'Default: 0.'),
    numberArgument('max', 'Default: 1.'),
    numberArgument('exp', 'As the message.'),
  ],
  inlets: {
    in: control('A float or a list.'),
    min: control('The output at the start of the range.'),
    max: control('The output at its end.'),
  },
  outlets: { out: control('The result.') },
  messages: RESCALE_MESSAGES,
  create(box, { rest, flags }) {
    const ends = [floatOf(rest[0]), floatOf(rest[1], 1)];
    let [low, high, power, isClipped, isLog, isReverse] = [
      0,
      127,
      floatOf(rest[2]),
      !flags.has('noclip'),
      false,
      false,
    ];
    function formula(x: number): number {
      const law = isLog ? 'log' : isReverse ? 'rlog' : 'exp';
      return rescaled(isClipped ? within(x, Math.min(low, high), Math.max(low, high)) : x, {
        low,
        high,
        from: ends[0],
        to: ends[1],
        power,
        law,
      });
    }
    const messages: Messages = {
      in: ([a, b]) => void ([low, high] = [floatOf(a), floatOf(b)]),
      exp: ([next]) => void (power = floatOf(next)),
      log: ([flag]) => void (isLog = isOn(flag)),
      rlog: ([flag]) => void (isReverse = isOn(flag)),
      clip: ([flag]) => void (isClipped = isOn(flag)),
    };
    return { inlets: [{ ...converting(box, formula), bang: () => {}, messages }, ...numberInlets(ends)] };
  },
});

const pi = controlObject({
  name: 'pi',
  help: 'Gives a multiple of π, at load and on a bang.',
  example: '[else/pi 2] -> [print]',
  args: [listArgument('factor and name', 'The factor, by default 1, and a [value] to keep the result in.')],
  inlets: { in: control('A bang.'), factor: control('The factor.') },
  outlets: { out: control('The multiple.') },
  create(box) {
    const factor = [floatOf(box.args[0], 1)];
    const name = box.args.find((atom) => typeof atom === 'string');
    const value = () => Math.fround(Math.PI * (factor[0] > 0 ? factor[0] : 1));
    if (name) Object.assign(variableNamed(box, name), { isDeclared: true, value: value() });
    const bang = () => box.outlets[0].float(value());
    return { inlets: [{ bang }, ...numberInlets(factor)], loadbang: bang };
  },
});

const pairConverter = (
  name: string,
  help: string,
  parts: [Ports, Ports],
  formula: (a: number, b: number) => number[],
) =>
  controlObject({
    name,
    help,
    example: printed('3 4', name),
    inlets: parts[0],
    outlets: parts[1],
    create(box) {
      const pair = [0, 0];
      function bang(): void {
        const results = formula(pair[0], pair[1]);
        for (const i of [1, 0]) sendNumbers(box.outlets[i], [results[i]]);
      }
      return {
        inlets: [
          {
            bang,
            float: (value) => {
              pair[0] = value;
              bang();
            },
          },
          numberInlets(pair)[1],
        ],
      };
    },
  });

const POINT = { real: control('The real part.'), imaginary: control('The imaginary part.') };
const RAY = { magnitude: control('The magnitude.'), angle: control('The angle, in radians.') };

const bpm = controlObject({
  name: 'bpm',
  help: 'Turns beats a minute into the time of a note, and back.',
  example: printed('120', 'bpm 1/8'),
  flags: { '-samps': 'Times are in samples, not milliseconds.' },
  args: [listArgument('lengths', 'As shares of a whole note. Default: 1/4.')],
  inlets: { in: control('Tempos or times.'), lengths: control('The lengths.') },
  outlets: { out: control('A result for each.') },
  create(box, { rest, flags }) {
    let lengths = rest.length > 0 ? rest.map(ratioOf) : [0.25];
    const whole = 240 * (flags.has('samps') ? box.rate : 1000);
    const list = (atoms: Atoms) =>
      sendNumbers(
        box.outlets[0],
        numbersOf(atoms).flatMap((x) => lengths.map((length) => (x && (whole * length) / x) || 0)),
      );
    return { inlets: [{ list }, asList((atoms) => void (lengths = atoms.map(ratioOf)))] };
  },
});

const frac2dec = controlObject({
  name: 'frac2dec',
  help: 'Turns fractions such as 3/4 into numbers.',
  example: printed('3/4', 'frac2dec'),
  inlets: { in: control('One fraction or several.') },
  outlets: { out: control('The numbers.') },
  create: (box) => ({
    inlets: [
      asList((atoms) =>
        sendNumbers(
          box.outlets[0],
          atoms.map((atom) => ratioOf(atom) || 0),
        ),
      ),
    ],
  }),
});

export const controlMath = [
  ...CONVERTERS,
  db2lin,
  bounding('wrap2', 'Wraps numbers round between two limits.', wrapNumber),
  bounding('fold', 'Reflects numbers back between two limits.', foldNumber),
  rescale,
  pi,
  pairConverter('car2pol', 'Turns a complex number into its magnitude and angle.', [POINT, RAY], (a, b) => [
    portable.hypot(a, b),
    portable.atan2(b, a),
  ]),
  pairConverter('pol2car', 'Turns a magnitude and an angle into a complex number.', [RAY, POINT], (r, angle) => [
    r * portable.cos(angle),
    r * portable.sin(angle),
  ]),
  bpm,
  frac2dec,
];
