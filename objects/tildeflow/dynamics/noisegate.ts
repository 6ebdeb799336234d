import {
  add,
  and,
  clamp,
  defineMultichannel,
  dual,
  feedback,
  gt,
  type Mask,
  max,
  mul,
  neg,
  or,
  type Parameter,
  type Real,
  select,
  signal,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { stepOver } from '../../shared/dsp/envelopes.ts';
import { decibelsToGain } from '../../shared/dsp/index.ts';
import { blend, smoothed, smoothStep } from '../../shared/dsp/smoothing.ts';
import { decibelsOff, gainOf } from '../noise/parts/levels.ts';
import { followingInput } from '../../shared/routines.ts';
import { detected, SIDE_CHAIN } from './side-chain.ts';

/** A peak over `opening` opens the gate. While it is open, each one over `closing` starts the hold again. */
function isOpen(level: Real, opening: Real, closing: Real, holdSamples: Real): Mask {
  const left = state();
  const isLoud = or(gt(level, opening), and(gt(left.value, 0), gt(level, closing)));
  return gt(left.set(select(isLoud, holdSamples, max(0, sub(left.value, 1)))), 0);
}

const time = (help: string, initial: number, least = 0): Parameter => ({
  help,
  unit: 'ms',
  default: initial,
  range: [least, 20000],
});

export const noisegate = defineMultichannel({
  name: 'noisegate~',
  help: 'Silences a signal while it is under a threshold, in all channels alike.',
  example: '[osc~ 220] -> [*~ 0.2] -> [tapehiss~ -40] -> [noisegate~ -30] => [dac~]',
  args: ['threshold'],
  inlets: {
    in: signal('Any number of channels.'),
    threshold: dual({ help: 'The peak level that opens it.', unit: 'dB', default: -50, range: [-120, 24] }),
    side: SIDE_CHAIN,
  },
  outlets: { out: signal('The gated signal.') },
  attributes: {
    hysteresis: { help: 'How far below the threshold it closes.', unit: 'dB', default: 6, range: [0, 60] },
    attack: time('The time to open.', 1),
    hold: time('How long it stays open after the last peak.', 50, 1),
    release: time('The time to close.', 100),
    floor: decibelsOff('The gain while it is closed.'),
  },
  create: followingInput,
  kernel(inputs, setup) {
    const { rate, connected } = setup;
    const [threshold] = inputs.threshold;
    const [opening, closing] = [threshold, sub(threshold, inputs.hysteresis)].map(decibelsToGain);
    const open = isOpen(detected(inputs, connected.side), opening, closing, mul(inputs.hold, rate / 1000));
    const step = select(open, stepOver(inputs.attack, rate), neg(stepOver(inputs.release, rate)));
    const opened = single(feedback((last) => clamp(add(last, step), 0, 1), 'f64'));
    const gain = blend(1, smoothed(gainOf(inputs.floor), setup), sub(1, smoothStep(opened)));
    return [inputs.in.map((x) => mul(x, gain))];
  },
});
