import { COLOURS } from '../../../../objects/tildeflow/noise/noises/accurate.ts';
import { defineSignal, int, mul, signal } from '../../../../runtime/authoring/index.ts';
import { play, signalOf } from './measure.ts';

/** The compiled filter of one colour, fed with half of its input in place of random draws. */
const probe = (colour) =>
  defineSignal({
    name: 'probe~',
    help: '',
    example: '',
    inlets: { in: signal('') },
    outlets: { out: signal('') },
    kernel: ({ in: x }, { rate }) => COLOURS[colour](rate).next(int.truncate(mul(x, 2 ** 30))),
  });

export const impulseResponse = (colour, rate) =>
  play('[adc~ 1] -> [probe~]', { rate, seconds: 1, input: [signalOf(1, () => 1)], objects: [probe(colour)] }).map(
    (x) => 2 * x,
  );

/** In dB, by Goertzel's recurrence. */
export function gainAt(response, hz, rate) {
  const twiceCosine = 2 * Math.cos((2 * Math.PI * hz) / rate);
  let [y1, y2] = [0, 0];
  for (let i = 0; i < response.length; i++) {
    const y = response[i] + twiceCosine * y1 - y2;
    y2 = y1;
    y1 = y;
  }
  return 10 * Math.log10(y1 * y1 + y2 * y2 - twiceCosine * y1 * y2);
}

/** The gain in dB that gives even draws from −1 to 1 this power law, and −20 dBFS from 20 Hz to 20 kHz. */
export function idealGain(power, hz, rate) {
  const area = power === -1 ? Math.log(1000) : (20000 ** (power + 1) - 20 ** (power + 1)) / (power + 1);
  return 10 * Math.log10((0.01 * hz ** power * 3 * (rate / 2)) / area);
}

/** Of frequency, for white, pink, brown, blue and violet. */
export const POWERS = [0, -1, -2, 1, 2];

/** Six to the octave, with both ends. */
export function frequencies(low, high) {
  const steps = Math.ceil(6 * Math.log2(high / low));
  return Array.from({ length: steps + 1 }, (_, i) => low * (high / low) ** (i / steps));
}
