import {
  add,
  defineSignal,
  double,
  dual,
  min,
  mul,
  neg,
  portable,
  signal,
  single,
} from '../../../runtime/authoring/index.ts';
import { cos, exp, TWO_PI, twoPoles } from '../../shared/dsp/index.ts';
import { digitalGain } from '../../shared/response.ts';

/** Two poles at the cutoff's angle, at radius r = 0.882497·e^(resonance/8), scaled to unity gain at DC. */
export const lores = defineSignal({
  name: 'lores~',
  help: 'A resonant low-pass filter.',
  example: '[noises~ white] -> [lores~ 800 0.8] => [dac~]',
  args: ['cutoff', 'resonance'],
  inlets: {
    in: signal('The signal to filter.'),
    cutoff: dual({
      help: 'The frequency of the resonance, up to half the sample rate.',
      unit: 'Hz',
      default: 0,
      range: [0, 384000],
    }),
    resonance: dual({ help: 'From none, at 0, to ringing on and on near 1.', default: 0, range: [0, 0.99999] }),
  },
  outlets: { out: signal('The filtered signal, with unity gain at DC.') },
  messages: { clear: 'Stops the ringing.' },
  create: (box) => ({ inlets: [{ messages: { clear: () => box.clearState() } }] }),
  response({ cutoff, resonance }, at) {
    const r = 0.882497 * portable.exp(resonance / 8);
    const poles = [1, -2 * r * portable.cos((TWO_PI * cutoff) / at.rate), r * r];
    return digitalGain([poles[0] + poles[1] + poles[2]], poles, at);
  },
  kernel({ in: x, cutoff, resonance }, { rate }) {
    const r = mul(0.882497, exp(mul(double(resonance), 0.125)));
    const c1 = mul(-2, r, cos(min(mul(double(cutoff), TWO_PI / rate), Math.PI)));
    const c2 = mul(r, r);
    return single(twoPoles(mul(add(1, c1, c2), x), neg(c1), neg(c2)));
  },
});
