/** Reading between the points of a table. */
import {
  add,
  type Box,
  cell,
  double,
  floatOf,
  floor,
  int,
  type Int,
  type IntLike,
  type KernelBuffer,
  mul,
  type Real,
  type SampleBuffer,
  setting,
  type SignalBox,
  single,
  sub,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import type { TableName } from '../../pd/tables/table-name.ts';
import { cosOfTurns, cubic } from '../../shared/dsp/index.ts';
import type { Flags, Messages } from './declare.ts';
import { between } from './kernels.ts';
import { choice } from './modes.ts';

export const INTERPOLATION = choice('interpolation', ['spline', 'none', 'lin', 'cos', 'lagrange', 'cubic', 'hermite']);
export type Interpolation = (typeof INTERPOLATION.words)[number];

export const INTERPOLATION_FLAGS: Flags = Object.fromEntries(
  INTERPOLATION.words.map((word) => [word === 'hermite' ? '-hermite TENSION BIAS' : `-${word}`, 'As the message.']),
);
export const INTERPOLATION_MESSAGES = {
  'spline, none, lin, cos, lagrange, cubic': 'Chooses the interpolation. The first is the default.',
  'hermite TENSION BIAS': 'Chooses a Hermite curve.',
};

const [TENSION, BIAS] = [cell('tension', 'f32'), cell('bias', 'f32')];

export const interpolationMessages = (box: SignalBox): Messages => ({
  ...INTERPOLATION.messages(box),
  hermite([tension, bias]) {
    box.cell(TENSION).set(floatOf(tension));
    box.cell(BIAS).set(floatOf(bias));
    INTERPOLATION.pick(box, 'hermite');
  },
});

/** The cubic from b to c that has the slopes m0 and m1 there. */
function hermite(b: Real, c: Real, m0: Real, m1: Real, t: Real): Real {
  const change = sub(c, b);
  const third = sub(add(m0, m1), mul(2, change));
  return add(b, mul(t, add(m0, mul(t, add(sub(change, m0, third), mul(t, third))))));
}

/** Catmull and Rom's spline. */
export const spline = ([a, b, c, d]: readonly Real[], t: Real): Real =>
  hermite(b, c, mul(0.5, sub(c, a)), mul(0.5, sub(d, b)), t);

/** Each goes from the second of four points to the third. The last two are from Paul Bourke's "Interpolation methods". */
const INTERPOLATORS: Record<Interpolation, (points: readonly Real[], t: Real) => Real> = {
  spline,
  none: ([, b]) => b,
  lin: ([, b, c], t) => between(b, c, t),
  cos: ([, b, c], t) => between(b, c, sub(0.5, mul(0.5, cosOfTurns(mul(t, 0.5))))),
  lagrange: cubic,
  cubic: ([a, b, c, d], t) => hermite(b, c, sub(c, a), sub(d, b), t),
  hermite([a, b, c, d], t) {
    const [slack, bias] = [mul(0.5, sub(1, setting(TENSION))), setting(BIAS)];
    const slope = (p: Real, q: Real, r: Real) =>
      mul(slack, add(mul(sub(q, p), add(1, bias)), mul(sub(r, q), sub(1, bias))));
    return hermite(b, c, slope(a, b, c), slope(b, c, d), t);
  },
};

/** The value at a position, from a function that gives the points. */
export function interpolate(kind: Interpolation, position: Real, pointAt: (index: Int) => Real): Real {
  const whole = floor(position);
  const index = int.truncate(whole);
  return INTERPOLATORS[kind](
    [-1, 0, 1, 2].map((k) => pointAt(int.add(index, k))),
    single(sub(position, whole)),
  );
}

/** `size` points from `first` on, as one cycle. */
export function readCycle(
  samples: KernelBuffer,
  phase: Real,
  size: Real,
  kind: Interpolation,
  first: IntLike = 0,
): Real {
  const count = int.truncate(size);
  const wrapped = (i: Int) =>
    int.select(int.lt(i, 0), int.add(i, count), int.select(int.lt(i, count), i, int.sub(i, count)));
  return interpolate(kind, mul(double(phase), size), (i) => samples.read(int.add(first, wrapped(i))));
}

/** The table of a name. One channel of a [sample~] is named `0-name`, `1-name` and so on. */
export function channelTable(box: Box, name: string, channel = 0): SampleBuffer | undefined {
  const plain = channel === 0 ? box.tables.find(name) : undefined;
  return plain ?? box.tables.find(`${channel}-${name}`);
}

export function requireTable(box: Box, name: string, channel = 0): SampleBuffer | undefined {
  const found = channelTable(box, name, channel);
  if (name && !found) box.warn(`there is no table "${name}"`, suggestion(name, box.tables.names()));
  return found;
}

/** Binds the kernel's `buffer('table')`. `find` is for `prepare`. */
export function followTable(box: SignalBox, firstName: string, channel = () => 0): Pick<TableName, 'find' | 'set'> {
  let name = firstName;
  const find = () => box.bind('table', requireTable(box, name, channel()));
  return {
    find,
    set([next]) {
      name = symbolOf(next);
      find();
    },
  };
}
