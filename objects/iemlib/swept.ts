/** Filters whose frequency and Q are signals, such as `vcf_lp2~`: one to four equal sections in a row. */
import {
  clamp,
  defineSignal,
  div,
  double,
  dual,
  feedback,
  int,
  max,
  mul,
  portable,
  type Real,
  sampleIndex,
  select,
  signal,
  single,
} from '../../runtime/authoring/index.ts';
import { pow, tan } from '../shared/dsp/index.ts';
import { analogGain } from '../shared/response.ts';
import { exampleOf, FILTERED } from './filters.ts';
import { angleOf, numeratorOf, secondOrder, section, type Shape } from './sections.ts';

/** By the number of sections: the share of Q that gives the whole band-pass its width, about √(2^(1/n) − 1). */
const BAND_SHARES = [1, 0.6432, 0.51, 0.435];

const everyFourth = (x: Real): Real => feedback((held) => select(int.eq(int.and(sampleIndex, 3), 0), x, held));

function swept(letters: string, shape: Shape, kind: string, count: number) {
  const name = `vcf_${letters}${2 * count}~`;
  const isBand = shape === 'band' || shape === 'resonant';
  return defineSignal({
    name,
    help: `A ${kind} filter of order ${2 * count}, which reads its frequency and Q every fourth sample.`,
    example: exampleOf(`${name} @freq 1000 @q 2`),
    inlets: {
      in: signal('The signal.'),
      freq: dual({ help: 'The frequency.', unit: 'Hz' }),
      q: dual({ help: 'The Q of the whole filter.', default: 1 }),
    },
    outlets: FILTERED,
    kernel(inputs, { rate, connected }) {
      const read = (inlet: 'freq' | 'q') => (connected[inlet] ? everyFourth(inputs[inlet]) : inputs[inlet]);
      const l = double(div(1, tan(clamp(angleOf(read('freq'), rate), Math.PI / 20000, 0.45 * Math.PI))));
      const q = isBand || count === 1 ? mul(read('q'), BAND_SHARES[count - 1]) : pow(max(0, read('q')), 1 / count);
      const coefficients = secondOrder(shape, l, div(1, double(max(1e-6, q))));
      return Array.from({ length: count }).reduce<Real>((x) => single(section(double(x), coefficients)), inputs.in);
    },
    response({ freq, q }, at) {
      const a = 1 / (isBand ? q * BAND_SHARES[count - 1] : portable.pow(q, 1 / count));
      return portable.pow(analogGain(numeratorOf(shape, 2, a), [1, a, 1], freq, at), count);
    },
  });
}

export const sweptFilters = [1, 2, 3, 4].flatMap((count) => [
  swept('lp', 'low', 'low-pass', count),
  swept('hp', 'high', 'high-pass', count),
  swept('bp', 'band', 'band-pass', count),
  swept('rbp', 'resonant', 'resonant band-pass', count),
]);
