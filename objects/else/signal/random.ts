/** Random values that triggers draw. */
import {
  add,
  type Atoms,
  cell,
  control,
  div,
  dual,
  feedback,
  lt,
  max,
  min,
  mul,
  neg,
  or,
  type Ports,
  type Real,
  select,
  setting,
  signal,
  sub,
} from '../../../runtime/authoring/index.ts';
import { listArgument, readFlags, signalObject } from '../parts/declare.ts';
import { CHANNELS_FLAG, CHANNELS_MESSAGE, withChannelCount } from '../parts/frequencies.ts';
import { banged, bangOf, indicator, latch, onset, rise, wrapBetween } from '../parts/kernels.ts';
import { numbersOf, times, total } from '../parts/numbers.ts';
import { signalsOut } from '../parts/ports.ts';
import { drawing, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';
import { clocked } from './ports.ts';

export const randomValues = (name: string, kind: string, scale: (unit: Real, low: Real, high: Real) => Real) =>
  signalObject({
    name,
    help: `Holds a new random ${kind} after each trigger.`,
    example: clocked(`${name} -1 1`),
    flags: { ...SEED_FLAG, ...CHANNELS_FLAG },
    args: ['min', 'max'],
    inlets: {
      trigger: signal('It triggers on becoming positive, or on a bang.'),
      min: dual({ help: 'The lowest.' }),
      max: dual({ help: 'The highest.', default: 1 }),
    },
    outlets: { out: signal('The value.') },
    messages: { ...SEED_MESSAGE, ...CHANNELS_MESSAGE },
    create: (box, given) => withChannelCount(box, { bang: bangOf(box), messages: { seed: seedKernel(box, given) } }),
    kernel({ trigger, min: a, max: b }) {
      const isDrawing = or(rise(trigger), banged());
      return latch(
        isDrawing,
        scale(
          drawing((draws) => draws.unit(isDrawing)),
          min(a, b),
          max(a, b),
        ),
      );
    },
  });

export const drunkard = signalObject({
  name: 'drunkard~',
  help: 'Takes a random step at each impulse, and wraps round at its limits.',
  example: clocked('drunkard~ 0.2'),
  flags: { ...SEED_FLAG, '-p N': 'As `p`.' },
  args: ['step', 'min', 'max'],
  inlets: {
    trigger: signal('The impulses.'),
    min: dual({ help: 'One limit.', default: -1 }),
    max: dual({ help: 'The other.', default: 1 }),
  },
  outlets: { out: signal('The walk.') },
  attributes: {
    step: { help: 'The largest step.', default: 1 },
    p: { help: 'The percentage of steps that go up.', default: 70 },
  },
  messages: SEED_MESSAGE,
  create: (box, given) => ({ inlets: [{ messages: { seed: seedKernel(box, given) } }] }),
  kernel({ trigger, min: low, max: high, step, p }) {
    const isStepping = onset(trigger);
    const [size, side] = drawing((draws) => [draws.unit(isStepping), draws.unit(isStepping)]);
    const move = mul(size, select(lt(side, div(p, 100)), step, neg(step)));
    return feedback((last) => select(isStepping, wrapBetween(add(last, move), low, high), last));
  },
});

const weightsOf = (args: Atoms): number[] => {
  const given = numbersOf(readFlags(args, SEED_FLAG).rest);
  return given.length > 1 ? given : [given[0] ?? 50, 100 - (given[0] ?? 50)];
};
const threshold = (outlet: number) => cell(`threshold ${outlet}`, 'f32');

export const chance = signalObject({
  name: 'chance~',
  help: 'Sends each impulse to one of its outlets, at random.',
  example: clocked('chance~ 70 30'),
  flags: SEED_FLAG,
  args: [listArgument('weights', "Each outlet's chance. One number is a percentage for the first of two.")],
  inlets: (args: Atoms): Ports => ({
    in: signal('The impulses. A list sets the weights.'),
    ...(readFlags(args, SEED_FLAG).rest.length === 1 && { chance: control('The percentage.') }),
  }),
  outlets: (args) => signalsOut(weightsOf(args).length),
  messages: SEED_MESSAGE,
  create(box, given) {
    const count = weightsOf(box.args).length;
    function list(atoms: Atoms): void {
      const weights = weightsOf(atoms).slice(0, count);
      times(count, (k) => box.cell(threshold(k)).set(total(weights.slice(0, k + 1)) / total(weights)));
    }
    list(box.args);
    return { inlets: [{ list, messages: { seed: seedKernel(box, given) } }, { list }] };
  },
  variant: ({ args }) => weightsOf(args).length,
  kernel({ in: x }, { variant: count }) {
    const isTriggered = onset(x);
    const drawn = drawing((draws) => draws.unit(isTriggered));
    const under = (k: number) => (k < 0 ? 0 : indicator(lt(drawn, setting(threshold(k)))));
    return times(count, (k) => select(isTriggered, mul(x, sub(under(k), under(k - 1))), 0));
  },
});
