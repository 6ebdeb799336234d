import {
  add,
  blockState,
  buffer,
  cell,
  control,
  defineSignal,
  feedback,
  floatOf,
  int,
  lastOf,
  mul,
  pass,
  passWhile,
  portable,
  type Real,
  type Routine,
  type SampleBuffer,
  sampleIndex,
  scratchBlock,
  select,
  signal,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { reportClock } from './report-clock.ts';

const DEFAULT_WINDOW = 1024;
const MOST_OVERLAP = 32;

const POWER = cell('power', 'f32');
const IS_DUE = cell('!due', 'i32', { observed: true });
const SAMPLES_TO_WAIT = cell('wait', 'i32');
const POSITION = cell('position', 'i32');

function sizesOf({ args }: SignalBox): { length: number; period: number } {
  const [givenWindow, givenPeriod] = [0, 1].map((i) => Math.trunc(floatOf(args[i])));
  const length = givenWindow >= 1 ? givenWindow : DEFAULT_WINDOW;
  const period = Math.max(givenPeriod >= 1 ? givenPeriod : length >> 1, Math.trunc(length / MOST_OVERLAP) + 1);
  return { length, period: Math.min(period, 2 ** 30) };
}

/** Pd's Hann window, from the newest sample back. */
const weightAt = (age: number, length: number): number => (1 - portable.cos((2 * 3.14159 * age) / length)) / length;

/**
 * power = Σ weight[k]·x[newest − k]², once in each period. The weights are stored oldest first, in whole blocks. The
 * ring of squares is as long, and is written twice, so that the window is one run.
 */
function measure(x: Real, period: number, blockSize: number): void {
  const [weights, ring, products] = [buffer('weights'), buffer('squares'), scratchBlock()];
  const [position, wait, summed] = [blockState(POSITION), blockState(SAMPLES_TO_WAIT), blockState('i32')];
  const [isDue, oldest] = [int.le(wait.value, 0), int.add(position.value, blockSize)];
  pass(true, () => {
    ring.writeBlock(position.value, mul(x, x));
    ring.writeBlock(int.add(position.value, weights.length), mul(x, x));
  });
  pass(isDue, () => {
    products.write(0);
    summed.set(0);
  });
  passWhile(isDue, () => {
    products.add(mul(weights.readBlock(summed.value), ring.readBlock(int.add(oldest, summed.value))));
    return int.lt(summed.set(int.add(summed.value, blockSize)), weights.length);
  });
  pass(isDue, () => {
    const sum = feedback((sum) => add(select(int.eq(sampleIndex, 0), 0, sum), products.read()));
    blockState(POWER).set(lastOf(sum));
  });
  blockState(IS_DUE).set(int.select(isDue, 1, 0));
  wait.set(int.sub(int.select(isDue, period, wait.value), blockSize));
  position.set(int.select(int.lt(oldest, weights.length), oldest, 0));
}

/** The same sum, as Pd adds it up: the oldest block first, and each from its newest sample back. */
function roundedSum(weights: Float32Array, ring: Float32Array, newest: number, blockSize: number): number {
  const { length } = ring;
  let sum = 0;
  for (let start = length - 1 - ((length - 1) % blockSize); start >= 0; start -= blockSize) {
    for (let k = start; k < Math.min(length, start + blockSize); k++) {
      sum = Math.fround(sum + Math.fround(weights[k] * ring[(length + newest - k) % length]));
    }
  }
  return sum;
}

function exactRoutine(box: SignalBox, weights: SampleBuffer, report: () => void): Routine {
  const { length, period } = sizesOf(box);
  const [squares, power] = [box.allocate(length), box.cell(POWER)];
  weights.samples.forEach((_, age, samples) => (samples[age] = weightAt(age, length)));
  let [newest, samplesToWait] = [0, 0];
  return (inputs) => {
    const [block, ring] = [inputs[0], squares.samples];
    for (let i = 0; i < block.length; i++) {
      if (++newest === length) newest = 0;
      ring[newest] = block[i] * block[i];
    }
    if (samplesToWait <= 0) {
      power.set(roundedSum(weights.samples, ring, newest, block.length));
      samplesToWait = period;
      report();
    }
    samplesToWait -= block.length;
  };
}

export const env = defineSignal({
  name: 'env~',
  help: 'Measures the level of a signal under a Hann window, in decibels with 100 as an RMS of 1.',
  example: '[osc~ 440] -> [env~ 8192] -> [print level]',
  args: [
    { name: 'window', type: 'float', help: 'The length of the window in samples; 1024 by default.' },
    { name: 'period', type: 'float', help: 'The samples between measurements; half the window by default.' },
  ],
  inlets: { in: signal('The signal.') },
  outlets: { out: control('The level.') },
  create(box) {
    const { length } = sizesOf(box);
    const [weights, squares, power] = [box.allocate(length), box.allocate(0), box.cell(POWER)];
    const report = reportClock(box, () => {
      const level = power.get();
      box.outlets[0].float(level > 1e-10 ? 100 + 10 * portable.log10(level) : 0);
    });
    if (box.isExact) {
      const routine = exactRoutine(box, weights, () => report.delay(0));
      return { prepare: () => routine };
    }
    let preparedFor = 0;
    return {
      prepare({ blockSize }) {
        if (blockSize === preparedFor) return;
        preparedFor = blockSize;
        const size = Math.ceil(length / blockSize) * blockSize;
        weights.resize(size);
        const { samples } = weights;
        for (let age = 0; age < size; age++) samples[size - 1 - age] = age < length ? weightAt(age, length) : 0;
        squares.resize(0);
        squares.resize(2 * size);
        box.cell(POSITION).set(0);
        box.bind('weights', weights);
        box.bind('squares', squares);
      },
      afterBlock: { when: IS_DUE, run: () => report.delay(0) },
    };
  },
  variant: (box) => sizesOf(box).period,
  kernel: ({ in: x }, { variant: period, blockSize }) => measure(x, period, blockSize),
});
