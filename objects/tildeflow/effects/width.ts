import {
  add,
  defineMultichannel,
  delayLine,
  dual,
  mul,
  neg,
  type Real,
  signal,
  sub,
} from '../../../runtime/authoring/index.ts';
import { poleAt, difference } from '../noise/parts/filters.ts';
import { pole } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { stereoOf } from './stereo.ts';

const DELAY_MILLISECONDS = 5;
/** The two sides are uncorrelated near 1/√3. */
const MOST_GAIN = 0.6;
const BASS_HZ = 150;

/**
 * Schroeder's all-pass with a high-pass H in its gain: (g·H − (1 − 2H)·z⁻ᴺ) / (1 + g·H·z⁻ᴺ). Opposite gains turn the
 * phase opposite ways (Schroeder's pseudo-stereo, 1961), except in the bass, which stays whole when the sides are added.
 */
function turned(x: Real, gain: Real, rate: number): Real {
  const p = poleAt(BASS_HZ, rate);
  const highPass = (y: Real) => pole(mul(difference(y), mul(add(1, p), 0.5)), p);
  const samples = Math.max(1, Math.round((DELAY_MILLISECONDS * rate) / 1000));
  const line = delayLine(samples);
  const late = line.tap(samples);
  const lateTreble = highPass(late);
  const inner = sub(x, mul(gain, lateTreble));
  line.write(inner);
  return add(mul(gain, highPass(inner)), sub(mul(2, lateTreble), late));
}

export const width = defineMultichannel({
  name: 'width~',
  help: `Spreads a mono sound over two channels without colouring either. It delays the sound by about ${DELAY_MILLISECONDS} ms.`,
  example: '[noises~ pink] -> [width~ 0.8] => [dac~]',
  args: ['amount'],
  inlets: {
    in: signal('Mono or stereo. Further channels are mixed into both sides.'),
    amount: dual({
      help: 'From alike, at 0, to unrelated, at 1. The bass stays in the middle.',
      default: 0.8,
      range: [0, 1],
    }),
  },
  outlets: { out: signal('Two channels.') },
  create: () => ({ channels: () => 2 }),
  kernel({ in: channels, amount: [amount] }, setup) {
    const gain = smoothed(mul(amount, MOST_GAIN), setup, 'amount');
    const [left, right] = stereoOf(channels);
    return [[turned(left, gain, setup.rate), turned(right, neg(gain), setup.rate)]];
  },
});
