import { control, defineSignal, floatOf, portable, signal } from '../../../runtime/authoring/index.ts';
import { reportClock } from './report-clock.ts';

const DEFAULT_WINDOW = 1024;
const MOST_OVERLAP = 32;

/** Σ weight[k]·ring[newest − k], going round the ring. */
function weightedSum(weights: Float32Array, ring: Float32Array, newest: number): number {
  let sum = 0;
  for (let k = 0; k <= newest; k++) sum += weights[k] * ring[newest - k];
  for (let k = newest + 1; k < ring.length; k++) sum += weights[k] * ring[ring.length + newest - k];
  return sum;
}

/** The same in single precision, as Pd adds it up: the oldest block first, and each from its newest sample back. */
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
    const [givenWindow, givenPeriod] = [0, 1].map((i) => Math.trunc(floatOf(box.args[i])));
    const length = givenWindow >= 1 ? givenWindow : DEFAULT_WINDOW;
    const period = Math.max(givenPeriod >= 1 ? givenPeriod : length >> 1, Math.trunc(length / MOST_OVERLAP) + 1);
    const [window, squares] = [box.allocate(length), box.allocate(length)];
    window.samples.forEach((_, i, weights) => (weights[i] = (1 - portable.cos((2 * 3.14159 * i) / length)) / length));
    let [newest, samplesToWait, power] = [0, 0, 0];
    const report = reportClock(box, () => box.outlets[0].float(power > 1e-10 ? 100 + 10 * portable.log10(power) : 0));

    function measure(inputs: readonly Float32Array[]): void {
      const [block, ring] = [inputs[0], squares.samples];
      let at = newest;
      for (let i = 0; i < block.length; i++) {
        if (++at === length) at = 0;
        ring[at] = block[i] * block[i];
      }
      newest = at;
      if (samplesToWait <= 0) {
        power = (box.isExact ? roundedSum : weightedSum)(window.samples, ring, newest, block.length);
        samplesToWait = period;
        report.delay(0);
      }
      samplesToWait -= block.length;
    }
    return { prepare: () => measure };
  },
});
