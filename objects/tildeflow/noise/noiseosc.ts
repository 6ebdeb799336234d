/** The cheap textbook colours. */
import {
  add,
  control,
  defineSignal,
  dual,
  eq,
  floor,
  mul,
  or,
  pass,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  scratchBlock,
} from '../../../runtime/authoring/index.ts';
import { pole } from '../../shared/dsp/index.ts';
import { FILTERED_COLOURS } from './parts/colours.ts';
import { difference, greyShelves, kelletPink, withinOne } from './parts/filters.ts';
import { white } from './parts/generators.ts';
import { draws, GENERATOR, SEED_ATTRIBUTE, SEED_MESSAGE, seeded, xorshiftState } from './parts/seeding.ts';
import { xorshiftStart } from '../../shared/seeding.ts';

const MESSAGES = { ...SEED_MESSAGE, reset: 'Goes back to the seed and clears the filters.' };

function resettable(box: SignalBox): SignalInstance {
  const generator = box.cell(GENERATOR);
  let start = xorshiftStart(box);
  const restart = (seed: number) => generator.set(xorshiftState((start = seed)));
  restart(start);
  return seeded(box, restart, {
    reset() {
      restart(start);
      box.clearState();
    },
  });
}

export const noiseosc = defineSignal({
  name: 'noiseosc~',
  help: 'One of six colours of noise, from the textbook filters.',
  example: '[noiseosc~ brown] -> [*~ 0.3] => [dac~]',
  args: ['colour'],
  inlets: {
    colour: dual({
      help: '0 white, 1 pink, 2 brown, 3 blue, 4 violet or 5 grey.',
      default: 0,
      range: [0, 5],
      names: FILTERED_COLOURS,
    }),
  },
  outlets: { out: signal('The noise, within ±1.') },
  attributes: SEED_ATTRIBUTE,
  messages: { 'white, pink, brown, blue, violet, grey': 'Changes to that colour.', ...MESSAGES },
  create: resettable,
  kernel({ colour }, { rate, connected }) {
    const chosen = floor(add(colour, 0.5));
    // With a float, only the filters that the colour needs are run.
    const neededBy = (colours: readonly number[], compute: () => Real): Real => {
      const samples = scratchBlock();
      const [first, ...rest] = colours.map((number) => eq(chosen, number));
      pass(connected.colour || colours.length === 0 || or(first, ...rest), () => samples.write(compute()));
      return samples.read();
    };
    const w = neededBy([], () => white(draws(1)[0]));
    const pink = neededBy([1, 3], () => kelletPink(w));
    const colours = [
      w,
      pink,
      neededBy([2], () => mul(pole(mul(w, 0.01), 0.99), 5)),
      neededBy([3], () => mul(difference(pink), 0.7)),
      neededBy([4], () => mul(difference(w), 0.5)),
      neededBy([5], () => mul(greyShelves(w, rate), 0.25)),
    ];
    return withinOne(colours.reduce((others, samples, number) => select(eq(chosen, number), samples, others)));
  },
});

export const pink = defineSignal({
  name: 'pink~',
  help: "Pink noise from Kellet's filter: the pink of noiseosc~.",
  example: '[pink~] -> [*~ 0.3] => [dac~]',
  inlets: { in: control('Messages.') },
  outlets: { out: signal('The noise, within ±1.') },
  attributes: SEED_ATTRIBUTE,
  messages: MESSAGES,
  create: resettable,
  kernel: () => kelletPink(white(draws(1)[0])),
});
