/** Noises that draw a number for every sample. */
import {
  abs,
  add,
  cell,
  control,
  div,
  dual,
  eq,
  feedback,
  gt,
  int,
  max,
  min,
  mul,
  ne,
  portable,
  previous,
  select,
  signal,
  type SignalBox,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { type Flags, signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { CHANNELS_FLAG, CHANNELS_MESSAGE, withChannelCount } from '../parts/frequencies.ts';
import { sumOf } from '../parts/kernels.ts';
import { CLEAR, clearable, recompiling } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { drawing, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';

const noiseObject = (name: string, help: string, flags: Flags = {}) => ({
  name,
  help,
  example: heard(name),
  flags: { ...SEED_FLAG, ...CHANNELS_FLAG, ...flags },
  outlets: { out: signal('The noise, from -1 to 1.') },
  messages: { ...SEED_MESSAGE, ...CHANNELS_MESSAGE },
});

const white = signalObject({
  ...noiseObject('white~', 'Uniform white noise.', { '-clip': 'As `clip 1`.' }),
  inlets: { in: control('Messages.') },
  attributes: { clip: { help: 'Unless 0, every sample is -1 or 1.' } },
  create: (box, given) => withChannelCount(box, { messages: { seed: seedKernel(box, given) } }),
  kernel({ clip }) {
    const x = drawing((draws) => draws.bipolar());
    return select(eq(clip, 0), x, select(gt(x, 0), 1, -1));
  },
});

const brown = signalObject({
  ...noiseObject('brown~', 'Brown noise: a random walk that is reflected at -1 and 1.'),
  args: ['step'],
  inlets: { in: signal('A float sets the step. With a signal, it moves only on samples other than 0.') },
  attributes: { step: { help: 'The largest step.', default: 0.125, range: [0, 1] } },
  create: (box, given) =>
    withChannelCount(box, {
      float: (step) => box.parameter('step').set(step),
      messages: { seed: seedKernel(box, given) },
    }),
  kernel({ in: trigger, step }, { connected }) {
    const isMoving = connected.in ? ne(trigger, 0) : undefined;
    const move = mul(
      step,
      drawing((draws) => draws.bipolar(isMoving)),
    );
    return feedback((last) => {
      const y = add(last, isMoving ? select(isMoving, move, 0) : move);
      return max(min(y, sub(2, y)), sub(-2, y));
    });
  },
});

const BITS = cell('bits', 'i32');

const gray = signalObject({
  ...noiseObject('gray~', 'Noise from flipping one random bit of a 32-bit word in each sample.'),
  inlets: { in: control('Messages.') },
  create(box, given) {
    const seed = seedKernel(box, given, ({ words }) => box.cell(BITS).set(words[0] ^ words[1] ^ words[2]));
    return withChannelCount(box, { messages: { seed } });
  },
  kernel() {
    const [bits, word] = [state(BITS), drawing((draws) => draws.word())];
    // 1 << (word & 31), one binary digit of the distance at a time.
    const flipped = [1, 2, 4, 8, 16].reduce(
      (bit, distance) => int.select(int.eq(int.and(word, distance), 0), bit, int.shl(bit, distance)),
      int.of(1),
    );
    return mul(int.toSingle(bits.set(int.xor(bits.value, flipped))), 1 / 0x80000000);
  },
});

const MOST_OCTAVES = 31;
const LOWEST_HZ = 40;
const row = (index: number) => cell(`row ${index}`, 'f32');

function octavesOf(box: SignalBox): number {
  const given = box.parameter('octaves').get();
  return wholeWithin(given > 0 ? given : 2 + portable.log2(box.rate / LOWEST_HZ), 1, MOST_OCTAVES);
}

/** Voss and McCartney's method: the mean of white noise and of held values, of which the kth changes one time in 2^k. */
const pink = signalObject({
  ...noiseObject('pink~', 'Pink noise, as a sum of random values that are held ever longer.'),
  args: ['octaves'],
  inlets: { in: control('A float sets the number of octaves.') },
  attributes: { octaves: { help: 'How many octaves slope, up to 31. With 0, enough to reach 20 Hz.' } },
  create(box, given) {
    const seed = seedKernel(box, given, (random) => {
      for (let k = 0; k < octavesOf(box) - 1; k++) box.cell(row(k)).set(random.bipolar());
    });
    const messages = recompiling(box, 'octaves');
    return withChannelCount(box, { float: (count) => messages.octaves([count]), messages: { seed, ...messages } });
  },
  variant: octavesOf,
  kernel(_, { variant: octaves }) {
    const [picker, fresh, top] = drawing((draws) => [draws.word(), draws.bipolar(), draws.bipolar()] as const);
    const rows = times(octaves - 1, (k) => {
      const held = state(row(k));
      return held.set(select(int.eq(int.shrUnsigned(picker, 31 - k), 1), fresh, held.value));
    });
    return div(sumOf([...rows, top]), octaves);
  },
});

/** y = |(1 + chaos)·y₁ − y₂ − 0.05|, after SuperCollider's Crackle. */
const crackle = signalObject({
  name: 'crackle~',
  help: 'A chaotic noise that goes from a hiss to sparse crackles.',
  example: heard('crackle~ 0.9'),
  args: ['chaos'],
  inlets: { chaos: dual({ help: 'More crackles towards 1.', default: 0.5, range: [0, 1] }) },
  outlets: { out: signal('The noise, which is never negative.') },
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel: ({ chaos }) => feedback((y1) => abs(sub(mul(add(1, chaos), y1), previous(y1), 0.05)), 'f64'),
});

export const colours = [white, brown, gray, pink, crackle];
