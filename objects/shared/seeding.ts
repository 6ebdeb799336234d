/** Gives each box its own stream of random numbers, from `--seed` and the box's place in the patch. */
import type { Box } from '../../runtime/authoring/index.ts';

export type Origin = Pick<Box, 'seed' | 'place'>;

const TWO_TO_32 = 2 ** 32;

/** A one-to-one scramble in which every bit of the input reaches every bit of the output. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function hash(text: string, salt: number): number {
  let word = scramble(salt + 1);
  for (let i = 0; i < text.length; i++) word = scramble(word ^ text.charCodeAt(i)) + 0x9e3779b9;
  return word | 0;
}

/** The `index`th 32-bit word of the starting state of a long generator, on which chance alone keeps streams apart. */
export const seedWord = ({ seed = 0, place }: Origin, index: number): number => hash(`${seed} ${place}`, index);

/** Shares of a cycle whose multiples never bunch up: square roots with small terms in their continued fractions. */
const STRIDES = [5 / 4, 2, 3, 7, 13, 6, 21, 19].map((n, i) => ((Math.sqrt(n) + (i ? 0 : 0.5)) * TWO_TO_32) | 1);

/**
 * Where on a short cycle a box starts, in 2^-32 of its length. A hash would put some of 2,000 voices within a few
 * samples of each other, so each number in the origin (seed, clone number, rank) strides round the cycle instead.
 */
export function cyclePosition({ seed = 0, place }: Origin): number {
  let [position, count] = [0, 0];
  const rest = `${seed} ${place}`.replace(/0|[1-9]\d{0,8}/g, (digits) => {
    if (count === STRIDES.length) return digits;
    position += Math.imul(Number(digits), STRIDES[count++]);
    return '0';
  });
  return (position + hash(rest, 0)) >>> 0;
}

/** `s = (multiplier·s + increment) mod 2^bits`, with both constants odd. */
export interface Congruence {
  readonly multiplier: number;
  readonly increment: number;
  /** 32 unless given. */
  readonly bits?: number;
}

/** The state of a linear congruential generator `steps` draws after 0, unsigned. */
export function congruentialAfter(steps: number, { multiplier, increment, bits = 32 }: Congruence): number {
  let state = 0;
  for (; steps > 0; steps >>>= 1) {
    if (steps & 1) state = Math.imul(state, multiplier) + increment;
    increment = Math.imul(increment, multiplier + 1);
    multiplier = Math.imul(multiplier, multiplier);
  }
  return (state >>> 0) % 2 ** bits;
}

/** A box's first state of a linear congruential generator, unsigned. */
export function congruentialStart(origin: Origin, congruence: Congruence): number {
  // Each factor of 2 in multiplier + 1, after the first, halves the cycle.
  const next = congruence.multiplier + 1;
  const cycle = 2 ** (congruence.bits ?? 32) / ((next & -next) / 2);
  return congruentialAfter(Math.floor((cyclePosition(origin) / TWO_TO_32) * cycle), congruence);
}

/** The characteristic polynomial of xorshift32 (13, 17, 5), without its x^32. */
const XORSHIFT_POLYNOMIAL = 0x003ec241;

const timesX = (polynomial: number): number => (polynomial << 1) ^ ((polynomial >> 31) & XORSHIFT_POLYNOMIAL);

/** The state of xorshift32 `steps` draws after 1, unsigned: x^steps modulo its polynomial says which states to add. */
export function xorshiftAfter(steps: number): number {
  let power = 1;
  for (let bit = 31; bit >= 0; bit--) {
    let square = 0;
    for (let i = 0; i < 32; i++) square = timesX(square) ^ (((power << i) >> 31) & power);
    power = (steps >>> bit) & 1 ? timesX(square) : square;
  }
  let sum = 0;
  for (let state = 1; power !== 0; power >>>= 1) {
    if (power & 1) sum ^= state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
  }
  return sum >>> 0;
}

/** A box's first state of xorshift32, unsigned. */
export const xorshiftStart = (origin: Origin): number => xorshiftAfter(cyclePosition(origin));
