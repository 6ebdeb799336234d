/** Operators on two signals, or on a signal and a float. */
import {
  add,
  clamp,
  defineSignal,
  div,
  double,
  dual,
  eq,
  le,
  lt,
  max,
  min,
  mul,
  or,
  type Real,
  select,
  signal,
  single,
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
  // Pd multiplies by the reciprocal of an argument, and since 0.54 by that of any float. It rounds differently.
  variant: (box) => ({ hasArgument: box.args.length > 0, isNew: box.pdVersion >= 54 }),
  kernel: ({ in: a, right: b }, { connected, variant: { hasArgument, isNew } }) =>
    hasArgument || (isNew && !connected.right) ? mul(a, quotient(1, b)) : quotient(a, b),
});

const logarithm = defineSignal({
  ...described(
    'log~',
    'Takes the logarithm of a signal, giving -1000 for what is not positive.',
    'The base; e unless positive.',
    2,
  ),
  example: '[osc~ 220] -> [+~ 2] -> [log~ 2] -> [*~ 0.1] => [dac~]',
  variant: (box) => ({ isExact: box.isExact, isNew: box.pdVersion >= 54 }),
  kernel({ in: x, right: base }, { connected, variant: { isExact, isNew } }) {
    const ln = (value: Real) => log(isExact ? double(value) : value);
    if (!isNew) return select(le(x, 0), -1000, div(ln(x), select(le(base, 0), 1, ln(base))));
    // Since Pd 0.54, a base of 1 stands for e too, except that a float has no logarithm to a signal base up to 1.
    const isRefused = connected.right && !connected.in ? or(le(x, 0), le(base, 1)) : le(x, 0);
    const divisor = select(or(le(base, 0), eq(base, 1)), 1, ln(base));
    return select(isRefused, -1000, connected.right ? div(ln(x), divisor) : mul(ln(x), single(div(1, divisor))));
  },
});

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
  // If the limits are the wrong way round, the upper one wins, but since Pd 0.56 not for what is below the lower.
  variant: (box) => box.pdVersion >= 56,
  kernel: ({ in: x, low, high }, { variant: isNew }) =>
    isNew ? select(lt(x, low), low, min(high, x)) : clamp(x, low, high),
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
  logarithm,
  clip,
];
