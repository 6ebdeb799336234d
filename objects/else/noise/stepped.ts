/** Noises that draw numbers at a frequency, or at random times. */
import {
  abs,
  add,
  and,
  cell,
  div,
  double,
  dual,
  eq,
  feedback,
  ge,
  int,
  lt,
  mul,
  ne,
  neg,
  not,
  or,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { isHigh } from '../oscillators/waves.ts';
import { type Given, signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import {
  CHANNELS_FLAG,
  CHANNELS_MESSAGE,
  cycle,
  type Cycle,
  type Extension,
  FREQUENCY_FLAG,
  FREQUENCY_MESSAGES,
  generator,
  restartCycle,
  stepOf,
} from '../parts/frequencies.ts';
import { between, indicator, latch } from '../parts/kernels.ts';
import { drawing, RandomStream, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';
import { startAtNyquist } from './chaos.ts';

export const SEEDED_GENERATOR = {
  flags: { ...SEED_FLAG, ...CHANNELS_FLAG, ...FREQUENCY_FLAG },
  outlets: { out: signal('The noise.') },
  messages: { ...SEED_MESSAGE, ...CHANNELS_MESSAGE, ...FREQUENCY_MESSAGES },
};

const RATE_INLET = dual({ help: 'How often a new value is drawn.', unit: 'Hz' });
const DENSITY_INLET = dual({ help: 'How often it happens, on average.', unit: 'Hz' });

/** Seeding also restarts the cycle. */
function seeded(box: SignalBox, given: Given, begin?: (random: RandomStream) => void, own?: Extension): SignalInstance {
  const instance = generator(box, given, { ...own, messages: { seed: (atoms) => seed(atoms) } }, true);
  const seed = seedKernel(box, given, (random) => {
    restartCycle(box);
    begin?.(random);
  });
  return instance;
}

const [CURRENT, COMING] = [cell('current', 'f32'), cell('coming', 'f32')];

const withFirstValue = (box: SignalBox, given: Given) =>
  seeded(box, given, (random) => box.cell(COMING).set(random.bipolar()));

/** The value that was drawn for this cycle, and the one for the next. */
function drawnPair({ isStarting }: Cycle): [current: Real, coming: Real] {
  const [current, coming] = [state(CURRENT), state(COMING)];
  const fresh = drawing((draws) => draws.bipolar(isStarting));
  return [
    current.set(select(isStarting, coming.value, current.value)),
    coming.set(select(isStarting, fresh, coming.value)),
  ];
}

const progressOf = ({ phase }: Cycle, step: Real): Real => single(select(ge(step, 0), phase, sub(1, phase)));

const roundedStep = (freq: Real, rate: number): Real => double(single(stepOf(freq, rate)));

const stepnoise = signalObject({
  name: 'stepnoise~',
  help: 'Holds a new random value from -1 to 1 for each cycle.',
  example: heard('stepnoise~ 800'),
  ...SEEDED_GENERATOR,
  args: ['freq'],
  inlets: { freq: RATE_INLET },
  create: withFirstValue,
  kernel: ({ freq }, { rate }) => drawnPair(cycle(roundedStep(freq, rate)))[0],
});

const rampnoise = signalObject({
  name: 'rampnoise~',
  help: 'Ramps to a new random value from -1 to 1 in each cycle.',
  example: heard('rampnoise~ 800'),
  ...SEEDED_GENERATOR,
  args: ['freq'],
  inlets: { freq: RATE_INLET },
  create: withFirstValue,
  kernel({ freq }, { rate }) {
    const step = roundedStep(freq, rate);
    const turn = cycle(step);
    return between(...drawnPair(turn), progressOf(turn, step));
  },
});

const restartedBy = (sync: Real, step: Real) => (phase: Real) => select(ge(sync, 1), indicator(ge(step, 0)), phase);

const lfnoise = signalObject({
  name: 'lfnoise~',
  help: 'Steps or ramps to a new random value from -1 to 1 in each cycle.',
  example: heard('lfnoise~ 800 1'),
  ...SEEDED_GENERATOR,
  args: ['freq', 'interp'],
  inlets: { freq: RATE_INLET, sync: signal('An impulse of 1 starts a new cycle.') },
  attributes: { interp: { help: 'Unless 0, it ramps.' } },
  create: withFirstValue,
  kernel({ freq, sync, interp }, { rate }) {
    const step = roundedStep(freq, rate);
    const turn = cycle(step, restartedBy(sync, step));
    return between(...drawnPair(turn), select(eq(interp, 0), 0, progressOf(turn, step)));
  },
});

/** Perlin's gradient noise: the lines g₀·t and g₁·(t − 1), blended by 6t⁵ − 15t⁴ + 10t³. */
const perlin = signalObject({
  name: 'perlin~',
  help: 'Smooth noise that passes through zero at a random slope in each cycle.',
  example: heard('perlin~ 400'),
  ...SEEDED_GENERATOR,
  args: ['freq'],
  inlets: { freq: { ...RATE_INLET, help: 'How often a new slope is drawn. By default, every other sample.' } },
  create(box, given) {
    startAtNyquist(box, given);
    return seeded(box, given);
  },
  kernel({ freq }, { rate }) {
    const step = stepOf(freq, rate);
    const turn = cycle(step);
    const [t, [from, to]] = [progressOf(turn, step), drawnPair(turn)];
    const blend = mul(t, t, t, add(10, mul(t, sub(mul(6, t), 15))));
    return mul(2, between(mul(from, t), mul(to, sub(t, 1)), blend));
  },
});

const randpulse = signalObject({
  name: 'randpulse~',
  help: 'A pulse wave between 0 and a new random value in each cycle.',
  example: heard('randpulse~ 200'),
  ...SEEDED_GENERATOR,
  args: ['freq', 'width'],
  inlets: {
    freq: RATE_INLET,
    width: dual({ help: 'The share of the cycle that the pulse takes.', default: 0.5, range: [0, 1] }),
    sync: signal('An impulse of 1 starts a new cycle.'),
  },
  create: withFirstValue,
  kernel({ freq, width, sync }, { rate }) {
    const step = roundedStep(freq, rate);
    const turn = cycle(step, restartedBy(sync, step));
    return select(isHigh(turn, step, width), drawnPair(turn)[0], 0);
  },
});

const randpulse2 = signalObject({
  name: 'randpulse2~',
  help: 'A gate that opens and closes at random times.',
  example: heard('randpulse2~ 200 1'),
  ...SEEDED_GENERATOR,
  args: ['freq', 'rand'],
  inlets: { freq: DENSITY_INLET },
  attributes: { rand: { help: 'Unless 0, it opens to a random value from -1 to 1, and not to 1.' } },
  create: (box, given) => seeded(box, given),
  kernel: ({ freq, rand }, { rate }) =>
    drawing((draws) => {
      const isTurning = lt(draws.unit(), div(freq, rate));
      const level = select(eq(rand, 0), 1, draws.bipolar(isTurning));
      return feedback((last) => select(isTurning, select(eq(last, 0), level, 0), last));
    }),
});

/** A uniform number under the chance of an impulse is also its height, once it is divided by that chance. */
const dust = (name: string, help: string, height: (unit: Real) => Real) =>
  signalObject({
    name,
    help,
    example: heard(`${name} 200`),
    ...SEEDED_GENERATOR,
    args: ['freq'],
    inlets: { freq: DENSITY_INLET },
    create: (box, given) => seeded(box, given),
    kernel({ freq }, { rate }) {
      const [chance, drawn] = [div(freq, rate), drawing((draws) => draws.unit())];
      return select(lt(drawn, chance), height(div(drawn, chance)), 0);
    },
  });

const velvet = signalObject({
  name: 'velvet~',
  help: 'Velvet noise: one impulse of random sign at a random place in each cycle.',
  example: heard('velvet~ 2000'),
  ...SEEDED_GENERATOR,
  args: ['freq', 'bias', 'regularity', 'irregularity'],
  inlets: {
    freq: dual({ help: 'Impulses a second.', unit: 'Hz' }),
    bias: dual({ help: 'The chance that an impulse is positive.', default: 0.5, range: [0, 1] }),
    regularity: dual({ help: 'Moves the impulses towards the start of their cycles.', range: [0, 1] }),
    irregularity: dual({ help: 'The most by which an impulse falls short of 1.', range: [0, 1] }),
  },
  create: (box, given) => seeded(box, given),
  kernel: ({ freq, bias, regularity, irregularity }, { rate }) =>
    drawing((draws) => {
      const step = abs(stepOf(freq, rate));
      const { phase, isStarting } = cycle(step);
      const place = latch(isStarting, mul(draws.unit(isStarting), sub(1, regularity)));
      const waiting = state();
      const isWaiting = or(isStarting, ne(waiting.value, 0));
      const isDue = and(isWaiting, or(ge(phase, place), ge(add(phase, step), 1)));
      waiting.set(indicator(and(isWaiting, not(isDue))));
      // The word's top bits give the sign, and its lowest the height.
      const word = draws.word(isDue);
      const isPositive = lt(mul(int.toSingle(int.shrUnsigned(word, 9)), 1 / 0x800000), bias);
      const height = sub(1, mul(irregularity, int.toSingle(int.and(word, 511)), 1 / 512));
      return select(isDue, select(isPositive, height, neg(height)), 0);
    }),
});

export const steppedNoises = [
  stepnoise,
  rampnoise,
  lfnoise,
  perlin,
  randpulse,
  randpulse2,
  dust('dust~', 'Impulses from 0 to 1 at random times.', (unit) => unit),
  dust('dust2~', 'Impulses from -1 to 1 at random times.', (unit) => sub(mul(2, unit), 1)),
  velvet,
];
