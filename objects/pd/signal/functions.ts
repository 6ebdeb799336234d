/** Functions of one signal. Those of pitch and level work in double precision, so that they round as Pd's do. */
import {
  abs,
  add,
  defineSignal,
  div,
  double,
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
  single,
  sqrt,
  sub,
} from '../../../runtime/authoring/index.ts';
import { withTableError } from '../../shared/dsp/cosine-table.ts';
import { cosOfTurns, exp, log } from '../../shared/dsp/index.ts';

const mapping = (names: string, help: string, apply: (x: Real) => Real, example?: string) => {
  const [name, ...aliases] = names.split(' ');
  return defineSignal({
    name,
    aliases,
    help,
    example: `${example ?? `[osc~ 220] -> [+~ 2] -> [${name}]`} -> [*~ 0.1] => [dac~]`,
    inlets: { in: signal('The operand.') },
    outlets: { out: signal('The result.') },
    kernel: ({ in: x }) => single(apply(x)),
  });
};

const cos = defineSignal({
  name: 'cos~',
  help: 'Gives the cosine of a signal that counts in turns.',
  example: '[phasor~ 220] -> [cos~] -> [*~ 0.1] => [dac~]',
  inlets: { in: signal('The operand.') },
  outlets: { out: signal('The result.') },
  variant: (box) => box.isSteering,
  kernel: ({ in: x }, { variant: isSteering }) =>
    isSteering ? withTableError((lead) => cosOfTurns(add(x, lead))) : cosOfTurns(x),
});

/** Pd takes the root of zero to be that of the smallest normal number, and then overshoots by half. */
const reciprocalRoot = (x: Real): Real => select(lt(x, 0), 0, div(1, sqrt(max(x, 1.1754944e-38 / 2.25))));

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
  mapping('wrap~', 'Gives the fractional part of a signal, from 0 up to 1.', (x) => sub(x, floor(x))),
  cos,
  mapping('sqrt~ q8_sqrt~', 'Gives the square root of a signal, or zero where it is negative.', (x) => sqrt(max(0, x))),
  mapping(
    'rsqrt~ q8_rsqrt~',
    'Gives one over the square root of a signal, or zero where it is negative.',
    reciprocalRoot,
  ),
  mapping('exp~', 'Raises e to the power of a signal.', exp, '[osc~ 220] -> [exp~]'),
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
