/** The random generators whose numbers cyclone's objects give. With `--seed`, each box has a stream of its own. */
import type { Box } from '../../runtime/authoring/index.ts';
import { RandomStream, seedSequence } from '../pd/control/random.ts';

const seeds = seedSequence(1489853723, 0x7fffffff);

/** The generator of Pd's [random]. A seed of 0 is none. */
export function uniformStream(box: Box, seed = 0): RandomStream {
  const stream = new RandomStream(box, seeds);
  if (seed !== 0) stream.seed(seed);
  return stream;
}

/** `rand()` of the GNU C library when it has no seed: r[i] = r[i − 3] + r[i − 31], less its lowest bit. */
function laggedFibonacci(): () => number {
  const ring = new Int32Array(31);
  for (let i = 0, value = 1; i < 31; i++, value = (value * 16807) % 0x7fffffff) ring[i] = value;
  let place = 0;
  function next(): number {
    const ahead = (place + 3) % 31;
    ring[ahead] += ring[place];
    place = (place + 1) % 31;
    return ring[ahead] >>> 1;
  }
  for (let i = 0; i < 310; i++) next();
  return next;
}

/** Whole numbers below 2³¹. Without `--seed`, all boxes draw from one stream. */
export function wholeNumbers(box: Box): () => number {
  if (box.seed === undefined) return box.shared(laggedFibonacci);
  const stream = uniformStream(box);
  return () => Math.floor(stream.next() * 2 ** 31);
}

/** Random bits from a shift register with the polynomial x¹⁸ + x⁵ + x² + x + 1. */
export class BitStream {
  constructor(public state: number) {}

  next(): number {
    const bit = (this.state >> 17) & 1;
    this.state = (this.state << 1) ^ (bit * 0b100111);
    return bit;
  }
}
