/** The classic low-pass filters as sections 1 / (1 + a·s + b·s²), which together are 3 dB down at s = j. */
import { portable } from '../../runtime/authoring/index.ts';

/** A first-order section has b = 0. */
export type Section = readonly [a: number, b: number];

/** The poles −re ± j·im, by rising Q. A real pole has im = 0. */
type Poles = (readonly [re: number, im: number])[];

const { asinh, cos, cosh, sin, sinh } = portable;

/** Poles spread evenly round an ellipse with these half-axes. */
const onEllipse = (order: number, re: number, im: number): Poles =>
  Array.from({ length: Math.ceil(order / 2) }, (_, i) => {
    const angle = ((2 * i + 1 - (order % 2)) * Math.PI) / (2 * order);
    return [re * cos(angle), im * sin(angle)];
  });

/** With 1 dB of ripple. */
function chebyshev(order: number): Poles {
  const spread = asinh(1 / Math.sqrt(portable.pow(10, 0.1) - 1)) / order;
  return onEllipse(order, sinh(spread), cosh(spread));
}

type Complex = readonly [number, number];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** The roots of the reverse Bessel polynomial, by the method of Durand and Kerner. */
function bessel(order: number): Poles {
  const coefficients = [1];
  for (let k = order; k > 0; k--)
    coefficients.push((coefficients.at(-1)! * k * (2 * order - k + 1)) / (2 * (order - k + 1)));
  const roots = Array.from({ length: order }, (_, i): Complex => [
    order * cos(1 + (6 * i) / order),
    order * sin(1 + (6 * i) / order),
  ]);
  for (let round = 0; round < 60; round++) {
    roots.forEach((root, i) => {
      const value = coefficients.reduce<Complex>((sum, c) => [times(sum, root)[0] + c, times(sum, root)[1]], [0, 0]);
      const [re, im] = roots.reduce<Complex>(
        (all, [x, y], k) => (k === i ? all : times(all, [root[0] - x, root[1] - y])),
        [1, 0],
      );
      const step = times(value, [re / (re * re + im * im), -im / (re * re + im * im)]);
      roots[i] = [root[0] - step[0], root[1] - step[1]];
    });
  }
  const upper = roots.filter(([, im]) => im > -1e-6).sort((a, b) => a[1] - b[1]);
  return upper.map(([re, im]) => [-re, im < 1e-6 ? 0 : im]);
}

const pairedUp = (poles: Poles): Section[] =>
  poles.map(([re, im]) => (im === 0 ? [1 / re, 0] : [(2 * re) / (re * re + im * im), 1 / (re * re + im * im)]));

const DESIGNS = {
  butt: (order: number) => pairedUp(onEllipse(order, 1, 1)),
  cheb: (order: number) => pairedUp(chebyshev(order)),
  bess: (order: number) => pairedUp(bessel(order)),
  crit: (order: number) =>
    Array.from({ length: Math.ceil(order / 2) }, (_, i): Section => (i < order % 2 ? [1, 0] : [2, 1])),
};

export type Design = keyof typeof DESIGNS;

/** Two coefficients that iemlib rounds up where we would round down. */
const ROUNDED_UP = new Map([
  [1.0196, 1.0197],
  [0.231, 0.2311],
]);

/** By falling Q, and rounded as iemlib's responses show: to four decimals, as in the handbooks, or to six digits. */
export function sectionsOf(design: Design, order: number): Section[] {
  const sections = DESIGNS[design](order);
  const loss = (w: number) =>
    sections.reduce((all, [a, b]) => all * ((1 - b * w * w) * (1 - b * w * w) + a * a * w * w), 1);
  let [low, high] = [0, 20];
  for (let i = 0; i < 50; i++) {
    const middle = (low + high) / 2;
    [low, high] = loss(middle) > 2 ? [low, middle] : [middle, high];
  }
  const isFine = design === 'butt' || (design === 'cheb' && order % 2 === 0 && order > 2);
  function rounded(value: number): number {
    const near = Number(isFine ? value.toPrecision(6) : value.toFixed(4));
    return ROUNDED_UP.get(near) ?? near;
  }
  return sections.map(([a, b]) => [rounded(a * low), rounded(b * low * low)] as const).reverse();
}
