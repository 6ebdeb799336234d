/** Short FIR filters. None has feedback, so four samples are computed at once. */
import { add, mul, previous, type Real } from '../../../runtime/authoring/index.ts';

/** Gives the sample that is `age` older than the newest. */
export type History = (age: number) => Real;

/** `frame` holds the samples of one step, oldest first: one, or several if the signal is oversampled. */
export function historyOf(frame: readonly Real[]): History {
  const samples = frame.toReversed();
  return (age) => {
    while (samples.length <= age) samples.push(previous(samples[samples.length - frame.length]));
    return samples[age];
  };
}

/** Σ taps[k]·x(age + k). Where the taps are symmetric, each pair shares one product. */
export function fir(x: History, taps: ArrayLike<number>, age = 0): Real {
  const terms: Real[] = [];
  for (let near = 0, far = taps.length - 1; near < far; near++, far--) {
    const [a, b] = [x(age + near), x(age + far)];
    terms.push(taps[near] === taps[far] ? mul(add(a, b), taps[near]) : add(mul(a, taps[near]), mul(b, taps[far])));
  }
  if (taps.length % 2 === 1) terms.push(mul(x(age + (taps.length >> 1)), taps[taps.length >> 1]));
  return sumOf(terms);
}

/** Adds in pairs, so that no addition waits for a long row of others. */
export function sumOf(terms: readonly Real[]): Real {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : add(sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}
