/** Noise that is mostly silence. */
import {
  defineSignal,
  dual,
  floatOf,
  gt,
  int,
  type Int,
  lt,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  state,
} from '../../../runtime/authoring/index.ts';
import { VELVET_PER_SECOND } from './parts/colours.ts';
import { bipolar, oncePerPeriod, poisson } from './parts/generators.ts';
import { GENERATOR, SEED_ATTRIBUTE, SEED_MESSAGE, seeded } from './parts/seeding.ts';
import { congruentialStart } from '../../shared/seeding.ts';

const CONGRUENCE = { multiplier: 1103515245, increment: 12345, bits: 31 };

// The state s is kept as 2s − 2³¹, which wraps by itself and is a signed draw as it stands.
const stateOf = (s: number): number => (s << 1) ^ 0x80000000;
const after = (draw: Int): Int => int.add(int.mul(draw, CONGRUENCE.multiplier), 2 * CONGRUENCE.increment);

function create(box: SignalBox): SignalInstance {
  const generator = box.cell(GENERATOR);
  generator.set(stateOf(congruentialStart(box, CONGRUENCE)));
  return seeded(box, (seed) => generator.set(stateOf(seed)));
}

/** One draw decides whether there is an impulse, and if so a second gives its height. */
function impulses(freq: Real, rate: number, event = poisson): Real {
  const generator = state(GENERATOR);
  const first = after(generator.value);
  const [fires, second] = [event(first, freq, rate), after(first)];
  generator.set(int.select(fires, second, first));
  return select(fires, bipolar(second), 0);
}

const signOf = (x: Real): Real => select(gt(x, 0), 1, select(lt(x, 0), -1, 0));

const density = (initial: number) => dual({ help: 'Impulses a second, on average.', unit: 'Hz', default: initial });

export const sparse = defineSignal({
  name: 'sparse~',
  help: 'Impulses of random height at random times, from single ticks to white noise.',
  example: '[sparse~ 200] -> [bp~ 3000 5] => [dac~]',
  args: ['freq'],
  inlets: { freq: density(30) },
  outlets: { out: signal('Impulses between −1 and 1, and 0 between them.') },
  attributes: SEED_ATTRIBUTE,
  messages: SEED_MESSAGE,
  create,
  kernel: ({ freq }, { rate }) => impulses(freq, rate),
});

export const velvet = defineSignal({
  name: 'velvet~',
  help: 'Impulses of −1 or 1 at random times.',
  example: '[velvet~ 2000 @grid 1] -> [*~ 0.2] => [dac~]',
  args: ['freq'],
  inlets: { freq: density(VELVET_PER_SECOND) },
  outlets: { out: signal('−1, 0 or 1.') },
  attributes: {
    grid: {
      help: '1 puts exactly one impulse in each period, which sounds smoother.',
      default: 0,
      range: [0, 1],
      fixed: true,
    },
    ...SEED_ATTRIBUTE,
  },
  messages: SEED_MESSAGE,
  create,
  variant: (box) => floatOf(box.attribute('grid')) !== 0,
  kernel: ({ freq }, { rate, variant: isOnGrid }) => signOf(impulses(freq, rate, isOnGrid ? oncePerPeriod : poisson)),
});

export const sign = defineSignal({
  name: 'sign~',
  help: 'The sign of a signal.',
  example: '[osc~ 220] -> [sign~] -> [*~ 0.1] => [dac~]',
  inlets: { in: signal('Any signal.') },
  outlets: { out: signal('−1, 0 or 1.') },
  kernel: ({ in: x }) => signOf(x),
});
