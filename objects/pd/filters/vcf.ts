import {
  add,
  defineSignal,
  div,
  double,
  dual,
  gt,
  max,
  min,
  mul,
  portable,
  select,
  signal,
  spare,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cosinePointsOf, tableCosine, usingCosineTable } from '../../shared/dsp/cosine-table.ts';
import { complexGains } from '../../shared/response.ts';
import { toFixedPoint } from '../signal/exact.ts';
import { type Complex, complexState, times } from './complex.ts';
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
  create: (box) => ({ ...clearable.create(box), prepare: usingCosineTable(box) }),
  response({ freq, q }, at) {
    const omega = radiansOf(freq, at.rate);
    const r = Math.max(1 - omega / q, 0);
    return complexGains([(2 - 2 / (q + 2)) * (1 - r)], [1, [-r * portable.cos(omega), -r * portable.sin(omega)]], at);
  },
  variant: (box) => ({ points: cosinePointsOf(box), isExact: box.isExact }),
  kernel({ in: x, freq, q }, { rate, variant: { points, isExact } }) {
    const omega = max(0, isExact ? mul(freq, Math.fround(2 * PD_PI) / rate) : radiansPerSample(freq, rate));
    const loss = select(gt(q, 0), min(1, mul(omega, div(1, q))), 1);
    const r = sub(1, loss);
    const boost = single(sub(2, div(2, add(max(0, isExact ? double(q) : q), 2))));
    const position = isExact
      ? toFixedPoint(mul(omega, points / Math.fround(2 * PD_PI)))
      : mul(omega, points / (2 * PD_PI));
    const pole: Complex = [mul(r, tableCosine(position, points)), mul(r, tableCosine(position, points, points / 4))];
    const y = complexState(state(), state());
    const [re, im] = times(pole, y.value);
    if (!isExact) return y.set([add(mul(mul(boost, sub(1, r)), x), re), im]);
    return y.set([sub(add(mul(x, boost, loss), mul(pole[0], y.value[0])), mul(pole[1], y.value[1])), im]);
  },
});
