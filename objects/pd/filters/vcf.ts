import {
  add,
  defineSignal,
  div,
  dual,
  gt,
  max,
  mul,
  portable,
  select,
  signal,
  spare,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { bindCosineTable, COSINE_POINTS, tableCosine } from '../../shared/dsp/cosine-table.ts';
import { complexGains } from '../../shared/response.ts';
import { complexState, times } from './complex.ts';
import { clearable, PD_PI, radiansOf, radiansPerSample } from './simple.ts';

/** One complex pole at radius r = 1 − ω/q: y = g·(1 − r)·x + r·e^(iω)·y₁. */
export const vcf = defineSignal({
  name: 'vcf~',
  help: 'A resonant filter that stays smooth while its frequency moves quickly.',
  example: 'filter = [vcf~ 8]\n[osc~ 0.5] -> [*~ 600] -> [+~ 1000] -> filter.1\n[noise~] -> filter -> [dac~]',
  args: ['q'],
  inlets: {
    in: signal('The signal.'),
    freq: dual({ help: 'The centre frequency.', unit: 'Hz' }),
    q: dual({ help: 'The sharpness: the centre frequency over the bandwidth.' }),
  },
  outlets: { band: signal('The real part, a band-pass.'), low: spare('The imaginary part, a resonant low-pass.') },
  messages: clearable.messages,
  create(box) {
    bindCosineTable(box);
    return clearable.create(box);
  },
  response({ freq, q }, at) {
    const omega = radiansOf(freq, at.rate);
    const r = Math.max(1 - omega / q, 0);
    return complexGains([(2 - 2 / (q + 2)) * (1 - r)], [1, [-r * portable.cos(omega), -r * portable.sin(omega)]], at);
  },
  kernel({ in: x, freq, q }, { rate }) {
    const omega = max(0, radiansPerSample(freq, rate));
    const r = select(gt(q, 0), max(0, sub(1, mul(omega, div(1, q)))), 0);
    const gain = mul(sub(2, div(2, add(max(0, q), 2))), sub(1, r));
    const position = mul(omega, COSINE_POINTS / (2 * PD_PI));
    const y = complexState(state(), state());
    const [re, im] = times([mul(r, tableCosine(position)), mul(r, tableCosine(position, COSINE_POINTS / 4))], y.value);
    return y.set([add(mul(gain, x), re), im]);
  },
});
