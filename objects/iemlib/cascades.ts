/** Low-pass and high-pass filters of orders 2 to 10, such as `lp4_butt~`. */
import { defineSignal, floatOf, mul } from '../../runtime/authoring/index.ts';
import { analogGain } from '../shared/response.ts';
import { BY_FREQUENCY, exampleOf } from './filters.ts';
import { glidingSection, glidingTuning } from './glides.ts';
import { type Design, type Section, sectionsOf } from './prototypes.ts';
import { firstOrder, secondOrder } from './sections.ts';

const TITLES: Record<Design, string> = {
  butt: 'Butterworth',
  cheb: 'Chebyshev',
  bess: 'Bessel',
  crit: 'critically damped',
};

const { fround } = Math;

/** s → 1 / s turns a low-pass section into a high-pass one. */
const inverted = ([a, b]: Section): Section => (b === 0 ? [1 / fround(a), 0] : [fround(a) / fround(b), 1 / fround(b)]);

function cascade(shape: 'low' | 'high', design: Design, order: number) {
  const name = `${shape[0]}p${order}_${design}~`;
  const sections = () => sectionsOf(design, order).map((each) => (shape === 'low' ? each : inverted(each)));
  return defineSignal({
    name,
    help: `A ${TITLES[design]} ${shape}-pass filter of order ${order}.`,
    example: exampleOf(`${name} 1000 50`),
    ...BY_FREQUENCY,
    kernel(inputs, { rate }) {
      const l = glidingTuning(rate);
      const coefficients = sections().map(([a, b]) =>
        b === 0 ? firstOrder(shape, mul(a, l)) : secondOrder(shape, l, a, b),
      );
      return coefficients.reduce(glidingSection, inputs.in);
    },
    response: (_, at) =>
      sections().reduce((gain, [a, b]) => {
        const top = shape === 'low' ? [1] : b === 0 ? [0, a] : [0, 0, b];
        return gain * analogGain(top, [1, a, b], floatOf(at.args[0]), at);
      }, 1),
  });
}

export const cascades = (['low', 'high'] as const).flatMap((shape) =>
  (Object.keys(TITLES) as Design[]).flatMap((design) =>
    [2, 3, 4, 5, 6, 7, 8, 9, 10].map((order) => cascade(shape, design, order)),
  ),
);
