/** A feed-forward compressor with a smooth, decoupled peak detector in dB (Giannoulis, Massberg and Reiss, 2012). */
import {
  add,
  clamp,
  defineMultichannel,
  div,
  double,
  dual,
  feedback,
  max,
  mul,
  type Real,
  signal,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';
import { decayOver, heldPeak } from '../../shared/dsp/envelopes.ts';
import { decibelsToGain, log10 } from '../../shared/dsp/index.ts';
import { blend, smoothed } from '../../shared/dsp/smoothing.ts';
import { followingInput } from '../../shared/routines.ts';
import { detected, SIDE_CHAIN } from './side-chain.ts';

/** Bridges the gap between the peaks of a bass note, which a short release would otherwise distort. */
const HOLD_MILLISECONDS = 12;

/** max(0, over), with its corner rounded by a parabola that is `knee` wide. */
function softened(over: Real, knee: Real): Real {
  const inside = clamp(add(over, mul(knee, 0.5)), 0, knee);
  return add(mul(inside, inside, div(0.5, max(knee, 1e-6))), max(0, sub(over, mul(knee, 0.5))));
}

export const compress = defineMultichannel({
  name: 'compress~',
  help: 'Turns down what passes a threshold, by its peaks and in all channels alike.',
  example: '[crackle~ 20 0] -> [compress~ -30 4 1 100 @makeup 6] => [dac~]',
  args: ['threshold', 'ratio', 'attack', 'release'],
  inlets: {
    in: signal('Any number of channels.'),
    threshold: dual({ help: 'The peak level at which it starts.', unit: 'dB', default: -18, range: [-96, 24] }),
    ratio: dual({ help: 'So many dB over the threshold come out as one.', default: 4, range: [1, 1000] }),
    attack: dual({ help: 'The time constant of turning down.', unit: 'ms', default: 10, range: [0, 10000] }),
    release: dual({ help: 'The time constant of turning up again.', unit: 'ms', default: 100, range: [0, 60000] }),
    side: SIDE_CHAIN,
  },
  outlets: { out: signal('The compressed signal.') },
  attributes: {
    knee: { help: 'The width of the bend around the threshold.', unit: 'dB', default: 4, range: [0, 48] },
    makeup: { help: 'A gain after the compression.', unit: 'dB', default: 0, range: [-60, 60] },
  },
  create: followingInput,
  kernel(inputs, setup) {
    const { rate, connected } = setup;
    const level = mul(log10(detected(inputs, connected.side)), 20);
    const over = sub(level, smoothed(inputs.threshold[0], setup, 'threshold'));
    const slope = smoothed(sub(1, div(1, inputs.ratio[0])), setup, 'ratio');
    const wanted = double(mul(softened(over, smoothed(inputs.knee, setup)), slope));

    const [attack, release] = [inputs.attack[0], inputs.release[0]].map((time) => decayOver(double(time), rate));
    const held = heldPeak(wanted, Math.round((HOLD_MILLISECONDS * rate) / 1000), release);
    const reduction = feedback((last) => blend(held, last, attack), 'f64');
    const gain = decibelsToGain(sub(smoothed(inputs.makeup, setup), single(reduction)));
    return [inputs.in.map((x) => mul(x, gain))];
  },
});
