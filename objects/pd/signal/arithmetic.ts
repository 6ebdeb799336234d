/** Operators on two signals, or on a signal and a float. */
import {
  add,
  clamp,
  defineSignal,
  div,
  dual,
  eq,
  le,
  max,
  min,
  mul,
  type Real,
  select,
  signal,
  sub,
} from '../../../runtime/authoring/index.ts';
import { log, pow } from '../../shared/dsp/index.ts';

const described = (name: string, help: string, right: string, argument: number) => ({
  name,
  help,
  example: `[osc~ 220] -> [${name} ${argument}] -> [*~ 0.1] => [dac~]`,
  args: ['right'] as const,
  inlets: { in: signal('The left operand.'), right: dual({ help: right }) },
  outlets: { out: signal('The result.') },
});

const operator = (description: ReturnType<typeof described>, apply: (a: Real, b: Real) => Real) =>
  defineSignal({ ...description, kernel: ({ in: a, right: b }) => apply(a, b) });

const quotient = (a: Real | number, b: Real): Real => select(eq(b, 0), 0, div(a, b));

const divide = defineSignal({
  ...described('/~', 'Divides a signal; dividing by zero gives zero.', 'The divisor.', 2),
  // Given an argument, Pd multiplies by the reciprocal, which rounds differently.
  variant: (box) => box.args.length > 0,
  kernel: ({ in: a, right: b }, { variant: hasArgument }) => (hasArgument ? mul(a, quotient(1, b)) : quotient(a, b)),
});

const logarithm = (x: Real, base: Real): Real =>
  select(le(x, 0), -1000, div(log(x), select(le(base, 0), 1, log(base))));

const clip = defineSignal({
  name: 'clip~',
  help: 'Keeps a signal between two limits.',
  example: '[osc~ 110] -> [clip~ -0.2 0.2] => [dac~]',
  args: ['low', 'high'],
  inlets: {
    in: signal('The signal.'),
    low: dual({ help: 'The lower limit.' }),
    high: dual({ help: 'The upper limit.' }),
  },
  outlets: { out: signal('The clipped signal.') },
  kernel: ({ in: x, low, high }) => clamp(x, low, high),
});

export const arithmetic = [
  operator(described('+~', 'Adds to a signal.', 'What is added.', 0.5), add),
  operator(described('-~', 'Subtracts from a signal.', 'What is subtracted.', 0.5), sub),
  operator(described('*~', 'Multiplies a signal.', 'The factor.', 0.5), mul),
  divide,
  operator(described('min~', 'Gives the lesser of two signals.', 'The ceiling.', 0.5), min),
  operator(described('max~', 'Gives the greater of two signals.', 'The floor.', 0.5), max),
  operator(
    described('pow~', 'Raises a signal to a power, giving zero where no real result exists.', 'The power.', 3),
    pow,
  ),
  operator(
    {
      ...described(
        'log~',
        'Takes the logarithm of a signal, giving -1000 for what is not positive.',
        'The base; e unless positive.',
        2,
      ),
      example: '[osc~ 220] -> [+~ 2] -> [log~ 2] -> [*~ 0.1] => [dac~]',
    },
    logarithm,
  ),
  clip,
];
