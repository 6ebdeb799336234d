/** Random numbers for routines and message handlers: Doty-Humphrey's sfc32, whose cycle is about 2¹²⁷ long. */
import { type Origin, seedWord } from './seeding.ts';

export class Random {
  private readonly words = new Int32Array(4);

  constructor(origin: Origin) {
    this.restart(origin);
  }

  restart(origin: Origin): void {
    this.words.set([0, 1, 2, 3].map((index) => seedWord(origin, index)));
  }

  /** A signed 32-bit integer. */
  word(): number {
    const { words } = this;
    const [b, c] = [words[1], words[2]];
    const drawn = (words[0] + b + words[3]++) | 0;
    words[0] = b ^ (b >>> 9);
    words[1] = c + (c << 3);
    words[2] = ((c << 21) | (c >>> 11)) + drawn;
    return drawn;
  }

  /** From −1 up to 1. */
  bipolar(): number {
    return this.word() / 0x80000000;
  }
}
