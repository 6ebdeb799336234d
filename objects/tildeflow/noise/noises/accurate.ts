/** The default colours of `noises~`: each on its own stream, true to its slope and at the same level. */
import {
  add,
  blockState,
  cell,
  eq,
  int,
  type Int,
  lanes,
  mul,
  type Num,
  pass,
  portable,
  type Real,
  select,
  setting,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
  sumLanes,
} from '../../../../runtime/authoring/index.ts';
import { biquad, TWO_PI } from '../../../shared/dsp/index.ts';
import { VELVET_PER_SECOND } from '../parts/colours.ts';
import { lowShelfPower, stateVariable, tuning } from '../../../shared/dsp/cookbook.ts';
import { difference, GREY_BASS, GREY_TREBLE, greyShelves } from '../parts/filters.ts';
import { bipolar, isOdd, oncePerPeriod, xorshift128 } from '../parts/generators.ts';
import { seeded } from '../parts/seeding.ts';
import { type Origin, seedWord } from '../../../shared/seeding.ts';
import { halfSlope, inverse, levelling, partialFractions, powerAt, type Roots, settledMix, UNWARP } from './design.ts';
import { sumOf } from './morph.ts';

export interface Colour {
  /** Gives its slow states values that they might have after a long run, from four draws between −1 and 1. */
  readonly settle?: (draws: readonly Real[]) => void;
  readonly next: (draw: Int) => Real;
}

/** Of a draw that is even between −1 and 1. */
const VARIANCE = 1 / 3;

const square = (x: number) => x * x;
const side = ([a, b, c, d]: readonly Num[]) => lanes(a, b, c, d);

function white(rate: number): Colour {
  const gain = levelling(VARIANCE, rate, () => 1);
  return { next: (draw) => mul(bipolar(draw), gain) };
}

/** ±3.01 dB an octave: twelve one-poles, four at a time, the slowest first. */
function ladder(direction: 1 | -1, rate: number): Required<Colour> {
  const roots = halfSlope(direction, rate);
  const level = levelling(VARIANCE, rate, (hz) => powerAt(roots, hz, rate));
  const branches = partialFractions(roots);
  const banks = [0, 4, 8].map((first) => {
    const four = branches.slice(first, first + 4);
    return {
      poles: four.map(({ pole }) => pole),
      gains: four.map(({ gain }) => gain * level),
      held: state('f32', { wide: true }),
    };
  });
  return {
    settle(draws) {
      const rows = settledMix(banks[0].poles);
      banks[0].held.set(sumOf(draws.map((draw, k) => mul(draw, side(rows.map((row) => row[k]))))));
    },
    next(draw) {
      const w = bipolar(draw);
      return sumLanes(
        sumOf(banks.map(({ poles, gains, held }) => mul(side(gains), held.set(add(w, mul(side(poles), held.value)))))),
      );
    },
  };
}

/** Two zeros and two poles, with this gain at DC. */
function section(x: Real, roots: Roots, gain: number): Real {
  const [[z1, z2], [p1, p2]] = [roots.zeros, roots.poles];
  const b0 = gain / Math.sqrt(powerAt(roots, 0, 1));
  return biquad(x, { b0, b1: -b0 * (z1 + z2), b2: b0 * z1 * z2, a1: -(p1 + p2), a2: p1 * p2 });
}

/** Below this, brown falls away steeply enough to keep its peaks under 1; the Q keeps 31.5 Hz on the line. */
const RUMBLE = { hz: 9, q: 0.725 };

/** An integrator, with a second one that leads its drift back to the input. */
function brown(rate: number): Colour {
  const angle = (TWO_PI * RUMBLE.hz) / rate;
  const [spring, damping] = [square(angle), angle / RUMBLE.q];
  const gain = levelling(VARIANCE, rate, (hz) => square(rate / (TWO_PI * hz)));
  const [sum, drift] = [state(), state()];
  return {
    settle([first, second]) {
      const spread = Math.sqrt(1 / (2 * damping));
      sum.set(mul(first, spread));
      drift.set(mul(second, spread / angle));
    },
    next(draw) {
      drift.set(add(drift.value, sum.value));
      const pushed = sub(bipolar(draw), mul(spring, drift.value));
      return section(sum.set(add(pushed, mul(1 - damping - spring, sum.value))), inverse(UNWARP), gain);
    },
  };
}

const ULTRASOUND_HZ = 25000;

/** At a high rate, a rising colour would be mostly ultrasound, and far over ±1. An eighth-order Butterworth ends it. */
function withoutUltrasound(x: Real, rate: number): Real {
  if (rate / 2 < ULTRASOUND_HZ * 1.04) return x;
  const qs = [1, 3, 5, 7].map((n) => 1 / (2 * portable.cos((n * Math.PI) / 16)));
  return qs.reduce((y, q) => stateVariable(y, tuning(ULTRASOUND_HZ, rate), q).low, x);
}

function blue(rate: number): Colour {
  const rising = ladder(1, rate);
  return { next: (draw) => withoutUltrasound(rising.next(draw), rate) };
}

function violet(rate: number): Colour {
  const gain = levelling(VARIANCE, rate, (hz) => square((TWO_PI * hz) / rate));
  return { next: (draw) => withoutUltrasound(section(difference(bipolar(draw)), UNWARP, gain), rate) };
}

function grey(rate: number): Colour {
  const [treble, lift] = [{ ...GREY_TREBLE, gain: -GREY_TREBLE.gain }, portable.pow(10, GREY_TREBLE.gain / 10)];
  const gain = levelling(
    VARIANCE,
    rate,
    (hz) => lowShelfPower(GREY_BASS, rate, hz) * lowShelfPower(treble, rate, hz) * lift,
  );
  return { next: (draw) => greyShelves(mul(bipolar(draw), gain), rate) };
}

function velvet(rate: number): Colour {
  const height = Math.min(
    1,
    levelling(Math.min(1, VELVET_PER_SECOND / rate), rate, () => 1),
  );
  return {
    next: (draw) => select(oncePerPeriod(draw, VELVET_PER_SECOND, rate), select(isOdd(draw), height, -height), 0),
  };
}

export const COLOURS: readonly ((rate: number) => Colour)[] = [
  white,
  (rate) => ladder(-1, rate),
  brown,
  blue,
  violet,
  grey,
  velvet,
];

const SEED_WORDS = [0, 1, 2, 3].map((index) => cell(`seed word ${index}`, 'i32'));

export function seededColours(box: SignalBox): SignalInstance {
  // Odd words stay odd when they are multiplied below, so no generator starts at 0.
  const start = (origin: Origin) =>
    SEED_WORDS.forEach((word, index) => box.cell(word).set(seedWord(origin, index) | 1));
  start(box);
  return seeded(box, (seed) => {
    start({ seed, place: '' });
    box.clearState();
  });
}

/** Below this rate, deep inside `block~`, no audible band is left to design for. */
const LOWEST_RATE = 1000;

/** Seeds the colours with these numbers. Each function that it returns steps one of them, and gives its sample. */
export function accurateColours(numbers: readonly number[], rate: number): (() => Real)[] {
  const colours = numbers.map((number) => ({
    ...COLOURS[number](Math.max(rate, LOWEST_RATE)),
    generator: SEED_WORDS.map(() => state('i32')),
    // A product is unrelated to its factor as far as xorshift can tell, so the streams start anywhere on its cycle.
    factor: Math.imul(2 * number + 1, 0x9e3779b9),
  }));
  const isSeeded = blockState();
  pass(eq(isSeeded.value, 0), () => {
    for (const { generator, factor, settle } of colours) {
      const words = generator.map((word, i) => word.set(int.mul(setting(SEED_WORDS[i]), factor)));
      settle?.(words.map(bipolar));
    }
  });
  isSeeded.set(1);
  return colours.map(
    ({ next, generator }) =>
      () =>
        next(xorshift128(generator)),
  );
}
