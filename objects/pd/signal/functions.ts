/** Functions of one signal. Those of pitch and level work in double precision, so that they round as Pd's do. */
import {
  abs,
  add,
  defineSignal,
  div,
  double,
  floatOf,
  floor,
  gt,
  le,
  lt,
  max,
  min,
  mul,
  type Real,
  select,
  signal,
  type SignalBox,
  single,
  sqrt,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { tableCosine, withTableError } from '../../shared/dsp/cosine-table.ts';
import { cosOfTurns, exp, log } from '../../shared/dsp/index.ts';
import { cosineKindOf, prepareCosine } from './cosine.ts';
import { newtonReciprocalRoot, toOverflowingFixedPoint } from './exact.ts';

/** How a box of a function is to behave, where Pd's versions or `--exact` matter. */
type Manner = (box: SignalBox) => 'old' | 'exact' | 'usual';

const mapping = (
  names: string,
  help: string,
  apply: (x: Real, manner: ReturnType<Manner>) => Real,
  example?: string,
  manner: Manner = () => 'usual',
) => {
  const [name, ...aliases] = names.split(' ');
  return defineSignal({
    name,
    aliases,
    help,
    example: `${example ?? `[osc~ 220] -> [+~ 2] -> [${name}]`} -> [*~ 0.1] => [dac~]`,
    inlets: { in: signal('The operand.') },
    outlets: { out: signal('The result.') },
    variant: manner,
    kernel: ({ in: x }, { variant }) => single(apply(x, variant)),
  });
};

const cos = defineSignal({
  name: 'cos~',
  help: 'Gives the cosine of a signal that counts in turns.',
  example: '[phasor~ 220] -> [cos~] -> [*~ 0.1] => [dac~]',
  inlets: { in: signal('The operand.') },
  outlets: { out: signal('The result.') },
  create(box) {
    if (box.followsPd) box.parameter('in').set(floatOf(box.args[0]));
    return { prepare: prepareCosine(box) };
  },
  variant: cosineKindOf,
  kernel({ in: x }, { variant }) {
    if (variant.kind === 'true') return cosOfTurns(x);
    const { kind, points } = variant;
    if (kind === 'table') return tableCosine(toOverflowingFixedPoint(mul(x, points)), points);
    return withTableError(points, (lead) => cosOfTurns(add(x, lead)));
  },
});

/** Before Pd 0.48, a whole number up to 0 gave 1. */
const wrap = mapping(
  'wrap~',
  'Gives the fractional part of a signal, from 0 up to 1.',
  (x, manner) => sub(x, manner === 'old' ? select(gt(x, 0), trunc(x), sub(trunc(x), 1)) : floor(x)),
  undefined,
  (box) => (box.compatibility < 48 ? 'old' : 'usual'),
);

/** Before Pd 0.55, roots were approximate. */
const ofRoots: Manner = (box) => (box.compatibility >= 55 ? 'usual' : box.isExact ? 'exact' : 'old');

const root = mapping(
  'sqrt~ q8_sqrt~',
  'Gives the square root of a signal, or zero where it is negative.',
  (x, manner) => (manner === 'exact' ? select(lt(x, 0), 0, mul(newtonReciprocalRoot(x), x)) : sqrt(max(0, x))),
  undefined,
  ofRoots,
);

const reciprocalRoot = mapping(
  'rsqrt~ q8_rsqrt~',
  'Gives one over the square root of a signal, or zero where it is negative.',
  (x, manner) => {
    if (manner === 'usual') return select(le(x, 0), 0, div(1, sqrt(double(x))));
    // The approximation took the root of zero to be that of the smallest normal number, and overshot by half.
    return select(
      lt(x, 0),
      0,
      manner === 'exact' ? newtonReciprocalRoot(x) : div(1, sqrt(max(x, 1.1754944e-38 / 2.25))),
    );
  },
  undefined,
  ofRoots,
);

const exponential = mapping(
  'exp~',
  'Raises e to the power of a signal.',
  (x, manner) => exp(manner === 'exact' ? double(x) : x),
  '[osc~ 220] -> [exp~]',
  (box) => (box.isExact ? 'exact' : 'usual'),
);

const pitchToHertz = (pitch: Real): Real =>
  select(le(pitch, -1500), 0, mul(8.17579891564, exp(mul(0.057762265, double(min(pitch, 1499))))));

const hertzToPitch = (hertz: Real): Real =>
  select(gt(hertz, 0), mul(17.3123405046, log(mul(0.12231220585, double(hertz)))), -1500);

/** On Pd's scale, 100 dB is unity and 0 dB is silence. */
const fromDecibels = (perDecade: number, most: number) => (level: Real) =>
  select(le(level, 0), 0, exp(mul(Math.LN10 / perDecade, sub(double(min(level, most)), 100))));

const toDecibels = (perDecade: number) => (x: Real) => max(0, add(100, mul(perDecade / Math.LN10, log(double(x)))));

const levelInto = (name: string) => `[osc~ 220] -> [*~ 6] -> [+~ 94] -> [${name}]`;
const levelFrom = (name: string) => `[osc~ 220] -> [+~ 2] -> [${name}] -> [-~ 104]`;

export const functions = [
  mapping('abs~', 'Gives the size of a signal, without its sign.', abs, '[osc~ 110] -> [abs~]'),
  wrap,
  cos,
  root,
  reciprocalRoot,
  exponential,
  mapping('mtof~', 'Turns MIDI pitch into frequency.', pitchToHertz, '[osc~ 5] -> [+~ 69] -> [mtof~] -> [osc~]'),
  mapping(
    'ftom~',
    'Turns frequency into MIDI pitch.',
    hertzToPitch,
    '[sig~ 440] -> [ftom~] -> [+~ 7] -> [mtof~] -> [osc~]',
  ),
  mapping('dbtorms~', 'Turns decibels into amplitude, with 100 dB as 1.', fromDecibels(20, 485), levelInto('dbtorms~')),
  mapping('rmstodb~', 'Turns amplitude into decibels, with 1 as 100 dB.', toDecibels(20), levelFrom('rmstodb~')),
  mapping('dbtopow~', 'Turns decibels into power, with 100 dB as 1.', fromDecibels(10, 870), levelInto('dbtopow~')),
  mapping('powtodb~', 'Turns power into decibels, with 1 as 100 dB.', toDecibels(10), levelFrom('powtodb~')),
];
