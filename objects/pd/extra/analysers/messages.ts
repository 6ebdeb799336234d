/** What the analysers' messages have in common. */
import { type Atoms, type Box, formatNumber, type Outlet } from '../../../../runtime/authoring/index.ts';
import { within } from '../../../shared/routines.ts';
import { octavesIn } from './harmonics.ts';

export const sendFloat = (outlet: Outlet, value: number): void => outlet.float(Math.fround(value));

export const sendFloats = (outlet: Outlet, values: readonly number[]): void => outlet.list(values.map(Math.fround));

/** The handler of a message that must be followed by two floats. */
export const withTwoFloats =
  (box: Box, action: (first: number, second: number) => void) =>
  ([first, second]: Atoms): void =>
    typeof first === 'number' && typeof second === 'number'
      ? action(first, second)
      : box.warn('the message needs two numbers');

/** Rounds down to a power of two within a range, with a warning if that changes it. */
export function powerOfTwo(box: Box, name: string, wanted: number, range: readonly [number, number]): number {
  const size = 1 << octavesIn(within(wanted, range));
  if (size !== wanted) box.warn(`${name} must be a power of two from ${range[0]} to ${range[1]}; using ${size}`);
  return size;
}

/** Shows numbers on the console, a line for each name. */
export function postValues(box: Box, values: Readonly<Record<string, number | readonly number[]>>): void {
  for (const [name, value] of Object.entries(values)) {
    box.post([name, ...[value].flat().map((number) => formatNumber(Math.fround(number)))].join(' '));
  }
}
