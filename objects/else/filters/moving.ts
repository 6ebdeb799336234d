/** Means over the latest samples. */
import {
  add,
  type Atoms,
  cell,
  clamp,
  delayLine,
  div,
  double,
  eq,
  floatOf,
  flush,
  gt,
  int,
  max,
  mul,
  type Num,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { log10 } from '../../shared/dsp/index.ts';
import { type Flags, type Given, signalObject } from '../parts/declare.ts';
import { onNoise } from '../parts/examples.ts';
import { CLEAR, recompiling } from '../parts/modes.ts';
import { wholeWithin } from '../parts/numbers.ts';
import { FILTER_INPUT } from './ports.ts';

const LONGEST_WINDOW = 2 ** 22;
const FILLED = cell('filled', 'i32');
const SUM = cell('sum', 'f64');

/** The mean of the last `n` samples, or of as many as there have been. */
export function movingMean(x: Real, n: Num, size: number): Real {
  const [line, filled, sum] = [delayLine(size), state(FILLED), state(SUM)];
  const length = int.truncate(clamp(n, 1, size));
  const leaving = select(int.ge(filled.value, length), line.tap(length), 0);
  const entering = flush(single(x));
  line.write(entering);
  const count = filled.set(int.min(int.add(filled.value, 1), length));
  return div(sum.set(add(sum.value, sub(double(entering), leaving))), int.toDouble(count));
}

export const decibelsOrFloor = (level: Real): Real => select(gt(level, 0), max(-999, mul(20, log10(level))), -999);

function windowed(name: string, help: string, size: number, flags: Flags = {}) {
  return {
    name,
    help,
    example: onNoise(`${name} 16`),
    flags: { '-size N': 'As `size`.', ...flags },
    inlets: { in: FILTER_INPUT },
    outlets: { out: signal('The mean.') },
    messages: CLEAR,
    create(box: SignalBox, { rest }: Given): SignalInstance {
      const clear = () => [FILLED, SUM].forEach((key) => box.cell(key).set(0));
      const clearing = (handler: (atoms: Atoms) => void) => (atoms: Atoms) => {
        handler(atoms);
        clear();
      };
      const n = clearing(([count]) => box.parameter('n').set(floatOf(count)));
      box.parameter('size').set(floatOf(rest[0], size));
      return { inlets: [{ messages: { clear, n, size: clearing(recompiling(box, 'size').size) } }] };
    },
    variant: (box: SignalBox) => wholeWithin(box.parameter('size').get(), 1, LONGEST_WINDOW),
  };
}

const WINDOW = {
  n: { help: 'How many samples.', default: 1 },
  size: { help: 'The most that `n` can be. By default, the argument.' },
};

const average = signalObject({
  ...windowed('mov.avg~', 'The mean of the latest samples.', 100),
  args: ['n'],
  attributes: WINDOW,
  kernel: ({ in: x, n }, { variant: size }) => movingMean(x, n, size),
});

const rms = signalObject({
  ...windowed('mov.rms~', 'The RMS of the latest samples, in dB below full scale.', 1024, { '-lin': 'As `lin 1`.' }),
  args: ['n'],
  attributes: { ...WINDOW, lin: { help: 'Unless 0, it gives the amplitude.' } },
  kernel({ in: x, n, lin }, { variant: size }) {
    const level = single(sqrt(max(0, movingMean(mul(x, x), n, size))));
    return select(eq(lin, 0), decibelsOrFloor(level), level);
  },
});

export const movingMeans = [average, rms];
