import type { Box } from '../../../runtime/authoring/index.ts';
import { seedWord } from '../../shared/seeding.ts';

const LONG_LAG = 31;
const SHORT_LAG = 3;

/** The additive generator behind `rand()` on Linux, which is what Pd draws on. Its draws are from 0 up to 1. */
function generator(firstWords: (index: number) => number): () => number {
  const words = Int32Array.from({ length: LONG_LAG }, (_, index) => firstWords(index));
  let rear = 0;
  const draw = () => {
    const front = (rear + SHORT_LAG) % LONG_LAG;
    words[front] += words[rear];
    rear = (rear + 1) % LONG_LAG;
    return ((words[front] >>> 1) & 0x7fff) / 0x8000;
  };
  for (let i = 0; i < 10 * LONG_LAG; i++) draw();
  return draw;
}

function unseeded(): () => number {
  let word = 1;
  return generator((index) => (word = index === 0 ? 1 : (word * 16807) % 0x7fffffff));
}

/** Without `--seed`, all boxes share Pd's one stream. With it, each has its own. */
export const randomStream = (box: Box): (() => number) =>
  box.seed === undefined ? box.shared(unseeded) : generator((index) => seedWord(box, index));
