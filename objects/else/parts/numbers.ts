/** Plain numbers, for message handlers. */
import { type Atom, type Atoms, floatOf, type Receiver } from '../../../runtime/authoring/index.ts';

/** NaN gives `low`. */
export const within = (value: number, low: number, high: number): number =>
  value > high ? high : value >= low ? value : low;

export const wholeWithin = (atom: Atom | undefined, low: number, high: number, fallback = low): number =>
  within(Math.trunc(floatOf(atom, fallback)), low, high);

export const numbersOf = (atoms: Atoms): number[] => atoms.map((atom) => floatOf(atom));

export const isOn = (atom: Atom | undefined): boolean => floatOf(atom) !== 0;

export const fractionOf = (value: number): number => value - Math.floor(value) || 0;

export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export function wrapNumber(value: number, low: number, high: number): number {
  if (low > high) return wrapNumber(value, high, low);
  if (value >= low && value < high) return value;
  return low === high ? low : low + (high - low) * fractionOf((value - low) / (high - low));
}

export function foldNumber(value: number, low: number, high: number): number {
  if (low > high) return foldNumber(value, high, low);
  if (value >= low && value <= high) return value;
  return high - Math.abs(wrapNumber(value, low, 2 * high - low) - high);
}

/** A number, or a ratio written as a symbol, such as `3/8` or `(5/4)/7`. NaN for anything else. */
export function ratioOf(atom: Atom | undefined): number {
  if (typeof atom !== 'string') return floatOf(atom, NaN);
  const divided = (text: string) =>
    text
      .split('/')
      .map(Number)
      .reduce((a, b) => a / b);
  return divided(atom.replace(/\(([^()]*)\)/g, (_, inner: string) => String(divided(inner))));
}

export const sendNumbers = (to: Receiver, values: readonly number[]): void =>
  values.length === 1 ? to.float(Math.fround(values[0])) : to.list(values.map(Math.fround));
