/** What the messages `fill` and `apply` do to each channel of a [buffer~]. */
import { type Atoms, floatOf, portable, symbolOf } from '../../../runtime/authoring/index.ts';

/** Gives a sample from the old one and its place. */
type Change = (sample: number, index: number, length: number) => number;

const { cos, sin } = portable;

/** The modified Bessel function I₀, by its series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 40; k++) sum += term *= (x * x) / (4 * k * k);
  return sum;
}

/** For t from −1 to 1. */
const WINDOWS: Readonly<Record<string, (t: number, alpha: number) => number>> = {
  triangle: (t) => 1 - Math.abs(t),
  welch: (t) => 1 - t * t,
  hanning: (t) => 0.5 + 0.5 * cos(Math.PI * t),
  hamming: (t) => 0.54 + 0.46 * cos(Math.PI * t),
  blackman: (t) => 0.42 + 0.5 * cos(Math.PI * t) + 0.08 * cos(2 * Math.PI * t),
  kaiser: (t, alpha) => bessel(alpha * Math.sqrt(1 - t * t)) / bessel(alpha),
};

export function filling([kind, first, second]: Atoms): Change {
  if (typeof kind === 'number') return () => kind;
  if (kind === 'sin' || kind === 'cos') {
    const cycles = floatOf(first, 1) / (floatOf(second) || 1);
    return (_, i, length) => portable[kind]((2 * Math.PI * cycles * i) / length);
  }
  if (kind !== 'sinc') throw new Error('fill takes a number, sin, cos or sinc');
  return (_, i, length) => {
    const x = Math.PI * floatOf(first, 1) * (floatOf(second) ? i / length : (2 * i) / length - 1);
    return x === 0 ? 1 : sin(x) / x;
  };
}

export function applying([kind, ...rest]: Atoms): Change {
  const name = symbolOf(kind);
  if (name === 'gain') return (sample) => sample * floatOf(rest[0], 1);
  if (name === 'offset') return (sample) => sample + floatOf(rest[0]);
  if (name === 'getdeltas') {
    let last = 0;
    return (sample, i) => {
      const before = i > 0 ? last : 0;
      return (last = sample) - before;
    };
  }
  if (!Object.hasOwn(WINDOWS, name))
    throw new Error(`apply takes gain, offset, getdeltas, ${Object.keys(WINDOWS).join(', ')}`);
  const [isHalf, alpha] = [rest.includes('half'), floatOf(rest[0], 6)];
  return (sample, i, length) => sample * WINDOWS[name](isHalf ? i / length : (2 * i) / length - 1, alpha);
}
