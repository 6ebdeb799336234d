/** Arithmetic on signals, sample by sample. */
import {
  abs,
  add,
  control,
  defineSignal,
  div,
  double,
  eq,
  ge,
  gt,
  le,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  neg,
  type Num,
  type Real,
  round,
  select,
  signal,
  single,
  sqrt,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import {
  acos,
  asin,
  atan,
  atan2,
  cos,
  cosh,
  decibelsToGain,
  log,
  log10,
  pow,
  sin,
  sinh,
  tan,
  tanh,
  TWO_PI,
} from '../../shared/dsp/index.ts';

const unary = (name: string, help: string, kernel: (x: Real) => Num) =>
  defineSignal({
    name,
    help,
    example: `[osc~ 220] -> [*~ 0.9] -> [cyclone/${name}] -> [*~ 0.01] => [dac~]`,
    inlets: { in: signal('The signal.') },
    outlets: { out: signal('The result.') },
    kernel: ({ in: x }) => kernel(x),
  });

const binary = (names: string, help: string, kernel: (left: Real, right: Real) => Num) => {
  const [name, ...aliases] = names.split(' ');
  return defineSignal({
    name,
    aliases,
    help,
    example: `[osc~ 220] -> [+~ 1.2] -> [cyclone/${name} 0.5] -> [*~ 0.03] => [dac~]`,
    args: ['right'],
    inlets: { left: signal('The left operand.'), right: signal('The right operand.') },
    outlets: { out: signal('The result.') },
    kernel: ({ left, right }) => kernel(left, right),
  });
};

const comparison = (names: string, relation: string, holds: (left: Real, right: Real) => Mask) =>
  binary(names, `Gives 1 where the left signal ${relation} the right one, and otherwise 0.`, (left, right) =>
    select(holds(left, right), 1, 0),
  );

const LARGEST_FLOAT = 3.4028234e38;
const SMALLEST_NORMAL = 1.17549435e-38;

export const finiteOrZero = (x: Real): Real => select(le(abs(x), LARGEST_FLOAT), x, 0);

/** The same angle, from −π to π. */
export const wrappedPhase = (angle: Real): Real =>
  single(sub(angle, mul(round(mul(double(angle), 1 / TWO_PI)), TWO_PI)));

/** log(|x| + √(x² + 1)), with the sign of x. Double precision keeps it exact near 0. */
function asinh(x: Real): Real {
  const size = double(abs(x));
  const result = single(log(add(size, sqrt(add(mul(size, size), 1)))));
  return select(lt(x, 0), neg(result), result);
}

const acosh = (x: Real): Real => single(log(add(x, sqrt(max(0, sub(mul(x, x), 1))))));
const atanh = (x: Real): Real => single(mul(log(div(add(1, x), sub(1, x))), 0.5));

const cartopol = defineSignal({
  name: 'cartopol~',
  help: 'Turns a complex signal into an amplitude and a phase.',
  example: '[osc~ 220] -> [cyclone/cartopol~] -> [*~ 0.1] => [dac~]',
  inlets: { real: signal('The real part.'), imaginary: signal('The imaginary part.') },
  outlets: { amplitude: signal('The amplitude.'), phase: signal('The phase, from −π to π.') },
  kernel: ({ real: x, imaginary: y }) => [sqrt(add(mul(x, x), mul(y, y))), atan2(y, x)],
});

const poltocar = defineSignal({
  name: 'poltocar~',
  help: 'Turns an amplitude and a phase into a complex signal.',
  example: 'turn = [cyclone/poltocar~] => [dac~]\n[sig~ 0.1] -> turn\n[phasor~ 220] -> [*~ 6.283] -> turn.phase',
  inlets: { amplitude: signal('The amplitude.'), phase: signal('The phase, in radians.') },
  outlets: { real: signal('The real part.'), imaginary: signal('The imaginary part.') },
  kernel: ({ amplitude, phase }) => [mul(amplitude, cos(phase)), mul(amplitude, sin(phase))],
});

const timeConverter = (name: string, help: string, factorAt: (rate: number) => number) =>
  defineSignal({
    name,
    help,
    example: `time = [cyclone/${name}]\n[loadbang] -> (480) -> time\ntime.float -> [print]`,
    inlets: { in: signal('A signal or a float.') },
    outlets: { out: signal('The result.'), float: control('The result for a float.') },
    create(box) {
      function float(value: number): void {
        box.parameter('in').set(value);
        box.outlets[1].float(value * factorAt(box.blocking().rate));
      }
      return { inlets: [{ float }] };
    },
    kernel: ({ in: x }, { rate }) => mul(x, factorAt(rate)),
  });

export const math = [
  unary('sinx~', 'Gives the sine of an angle in radians.', sin),
  unary('cosx~', 'Gives the cosine of an angle in radians.', cos),
  unary('tanx~', 'Gives the tangent of an angle in radians.', tan),
  unary('asin~', 'Gives the arc sine, or 0 beyond ±1.', (x) => select(le(abs(x), 1), asin(x), 0)),
  unary('acos~', 'Gives the arc cosine, or 0 beyond ±1.', (x) => select(le(abs(x), 1), acos(x), 0)),
  unary('atan~', 'Gives the arc tangent.', atan),
  binary('atan2~', 'Gives the angle of a point, whose y is on the left and x on the right.', atan2),
  unary('sinh~', 'Gives the hyperbolic sine.', sinh),
  unary('cosh~', 'Gives the hyperbolic cosine.', cosh),
  unary('tanh~', 'Gives the hyperbolic tangent, which clips softly.', tanh),
  unary('asinh~', 'Gives the inverse hyperbolic sine.', asinh),
  unary('acosh~', 'Gives the inverse hyperbolic cosine, or 0 below 1.', (x) => select(ge(x, 1), acosh(double(x)), 0)),
  unary('atanh~', 'Gives the inverse hyperbolic tangent, or 0 from ±1 on.', (x) =>
    select(lt(abs(x), 1), atanh(double(x)), 0),
  ),
  unary('atodb~', 'Turns an amplitude into decibels, where 1 is 0 dB and silence −999.', (x) =>
    select(gt(x, 0), mul(log10(x), 20), -999),
  ),
  unary('dbtoa~', 'Turns decibels into an amplitude, where 0 dB is 1.', decibelsToGain),
  unary('trunc~', 'Drops the fraction.', trunc),
  unary('phasewrap~', 'Wraps an angle to between −π and π.', wrappedPhase),
  unary('bitsafe~', 'Turns NaN, infinity and denormal numbers into 0.', (x) =>
    select(ge(abs(x), SMALLEST_NORMAL), finiteOrZero(x), 0),
  ),
  binary('rminus~ !-~', 'Subtracts the left signal from the right one.', (left, right) => sub(right, left)),
  binary('rdiv~ !/~', 'Divides the right signal by the left one; by 0 gives 0.', (left, right) =>
    select(eq(left, 0), 0, div(right, left)),
  ),
  binary('modulo~ %~', 'Gives the remainder of a division, with the sign of the left signal.', (left, right) =>
    select(eq(right, 0), 0, single(sub(left, mul(trunc(div(double(left), right)), right)))),
  ),
  binary('pow~', 'Raises the right signal to the power of the left one.', (left, right) =>
    finiteOrZero(pow(right, left)),
  ),
  binary('maximum~', 'Gives the greater of two signals.', max),
  binary('minimum~', 'Gives the lesser of two signals.', min),
  comparison('equals~ ==~', 'equals', eq),
  comparison('notequals~ !=~', 'differs from', ne),
  comparison('lessthan~ <~', 'is below', lt),
  comparison('lessthaneq~ <=~', 'is not above', le),
  comparison('greaterthan~ >~', 'is above', gt),
  comparison('greaterthaneq~ >=~', 'is not below', ge),
  cartopol,
  poltocar,
  timeConverter('mstosamps~', 'Turns milliseconds into samples.', (rate) => rate / 1000),
  timeConverter('sampstoms~', 'Turns samples into milliseconds.', (rate) => 1000 / rate),
];
