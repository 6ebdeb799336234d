/**
 * ELSE's random numbers: L'Ecuyer's three-part Tausworthe generator (taus88, 1996), seeded through Thomas Wang's
 * integer hash. A seed gives the same numbers as it does in ELSE.
 */
import {
  type Atoms,
  type Box,
  cell,
  floatOf,
  int,
  type Int,
  type Mask,
  mul,
  type Real,
  type SignalBox,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { toInt } from '../../shared/messages.ts';
import { seedWord } from '../../shared/seeding.ts';
import type { Given } from './declare.ts';

/** Each part steps by s = ((s & mask) << up) ^ (((s << tap) ^ s) >>> down). */
const PARTS = [
  { start: 1243598713, mask: -2, up: 12, tap: 13, down: 19 },
  { start: 3093459404, mask: -8, up: 4, tap: 2, down: 25 },
  { start: 1821928721, mask: -16, up: 17, tap: 3, down: 11 },
];
const WORDS = PARTS.map((_, index) => cell(`random ${index}`, 'i32'));

export function hashSeed(seed: number): number {
  let word = (seed + ~(seed << 15)) | 0;
  word ^= word >>> 10;
  word = Math.imul(word, 9);
  word ^= word >>> 6;
  word = (word + ~(word << 11)) | 0;
  return word ^ (word >>> 16);
}

/** The generator for message handlers. Without a seed of its own, it follows `--seed` and the box's place. */
export class RandomStream {
  readonly words = new Int32Array(PARTS.length);
  private freshSeeds = 0;

  constructor(private readonly box: Box) {
    this.seed([]);
  }

  readonly seed = ([given]: Atoms): void => {
    const hash = hashSeed(typeof given === 'number' ? toInt(given) : seedWord(this.box, this.freshSeeds++));
    // A part with no bits under its mask would stay at zero.
    PARTS.forEach(({ start, mask }, i) => (this.words[i] = (start ^ hash) & mask ? start ^ hash : start));
  };

  word(): number {
    const { words } = this;
    PARTS.forEach(({ mask, up, tap, down }, i) => {
      words[i] = ((words[i] & mask) << up) ^ (((words[i] << tap) ^ words[i]) >>> down);
    });
    return words[0] ^ words[1] ^ words[2];
  }

  /** From 0 up to 1. */
  unit(): number {
    return (this.word() >>> 9) / 0x800000;
  }

  /** From -1 up to 1. */
  bipolar(): number {
    return 2 * this.unit() - 1;
  }
}

export const SEED_FLAG = { '-seed N': 'Starts from this seed.' };
export const SEED_MESSAGE = { 'seed [N]': 'Restarts from this seed, or from a fresh one.' };

/** Seeds a kernel's `drawing`, and returns the handler of `seed`. `begin` may draw what the kernel starts from. */
export function seedKernel(
  box: SignalBox,
  given: Given,
  begin?: (random: RandomStream) => void,
): (atoms: Atoms) => void {
  const random = new RandomStream(box);
  const flagged = given.flags.get('seed');
  function seed(atoms: Atoms): void {
    // The engine varies the seed of a message for each channel, but it does not see flags.
    random.seed(atoms === flagged ? [floatOf(atoms[0]) + 7919 * box.channelIndex] : atoms);
    begin?.(random);
    WORDS.forEach((key, i) => box.cell(key).set(random.words[i]));
  }
  seed([]);
  return seed;
}

/** Each gives the next number. With a condition, the generator moves on only where it holds. */
export interface Draws {
  word(condition?: Mask): Int;
  unit(condition?: Mask): Real;
  bipolar(condition?: Mask): Real;
}

/** Runs the part of a kernel that draws random numbers. */
export function drawing<Result>(body: (draws: Draws) => Result): Result {
  const states = WORDS.map((key) => state(key));
  let words = states.map(({ value }) => value);
  function word(condition?: Mask): Int {
    const next = PARTS.map(({ mask, up, tap, down }, i) =>
      int.xor(int.shl(int.and(words[i], mask), up), int.shrUnsigned(int.xor(int.shl(words[i], tap), words[i]), down)),
    );
    words = condition ? next.map((stepped, i) => int.select(condition, stepped, words[i])) : next;
    return next.reduce(int.xor);
  }
  const unit = (condition?: Mask) => mul(int.toSingle(int.shrUnsigned(word(condition), 9)), 1 / 0x800000);
  const result = body({ word, unit, bipolar: (condition) => sub(mul(unit(condition), 2), 1) });
  states.forEach((held, i) => held.set(words[i]));
  return result;
}
