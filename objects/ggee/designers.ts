/**
 * Coefficients for `[biquad~]`, from Bristow-Johnson's Audio EQ Cookbook. Each step is rounded to single precision,
 * because at low frequencies that decides whether a filter counts as stable.
 */
import { control, defineControl, portable } from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';

const { fround } = Math;

/** ggee designs for this rate, whatever Pd's is. */
const RATE = 44100;

interface Terms {
  readonly cos: number;
  readonly sin: number;
  /** The cookbook's α, from the bandwidth. */
  readonly alpha: number;
  /** The cookbook's A, from the gain. */
  readonly a: number;
  /** The bandwidth in octaves, or a shelf's slope. */
  readonly width: number;
}

/** b₀ b₁ b₂, then a₀ a₁ a₂. */
type Design = (terms: Terms) => readonly number[];

const poles = (cos: number, alpha: number) => [1 + alpha, -2 * cos, 1 - alpha];

/** A high shelf is a low one with z → −z. */
const shelf =
  (sign: 1 | -1): Design =>
  ({ cos, sin, a, width }) => {
    const [plus, minus] = [fround(a + 1), fround(a - 1)];
    const beta = fround(Math.sqrt(fround(fround(fround(a * a) + 1) / width) - fround(minus * minus)));
    const [slope, lesser, greater] = [beta * sin, sign * minus * cos, sign * plus * cos].map(fround);
    const top = [plus - lesser + slope, 2 * sign * (minus - greater), plus - lesser - slope].map((b) => a * fround(b));
    return [...top, fround(plus + lesser) + slope, -2 * sign * (minus + greater), fround(plus + lesser) - slope];
  };

/** The test that `[biquad~]` applies. NaN fails it. */
function isStable(first: number, second: number): boolean {
  if (first * first + 4 * second < 0) return second >= -1;
  return Math.abs(first) <= 2 && fround(1 - Math.abs(first)) - second >= 0;
}

function coefficientsOf(design: Design, freq: number, gain: number, percent: number): number[] {
  const [omega, width] = [fround((2 * Math.PI * freq) / RATE), fround(percent / 100)];
  const sin = portable.sin(omega);
  const alpha = fround(sin * portable.sinh(((Math.LN2 / 2) * width * omega) / sin));
  const terms = {
    cos: fround(portable.cos(omega)),
    sin: fround(sin),
    alpha,
    a: fround(portable.pow(10, gain / 40)),
    width,
  };
  const [b0, b1, b2, a0, a1, a2] = design(terms).map(fround);
  const all = [-a1, -a2, b0, b1, b2].map((value) => fround(value / a0));
  return isStable(all[0], all[1]) ? all : [-0, -0, 1, 0, 0];
}

const BANDWIDTH = 'The bandwidth, where 100 is an octave.';

function designer(name: string, kind: string, design: Design, width = BANDWIDTH, hasGain = false) {
  const cold = { ...(hasGain && { gain: control('In decibels.') }), width: control(width) };
  return defineControl({
    name,
    help: `Gives the coefficients of ${kind} for [biquad~], at a rate of 44.1 kHz.`,
    example: `filter = [biquad~] -> [*~ 0.1] => [dac~]
[noise~] -> filter
[loadbang] -> [ggee/${name} 1000 ${hasGain ? '-6 ' : ''}100] -> filter`,
    args: ['freq', ...Object.keys(cold)],
    inlets: { freq: control('In Hz. A float or a bang sends.'), ...cold },
    outlets: { out: control('The five coefficients. For an unstable filter, they pass the signal as it is.') },
    create({ args, outlets: [out] }) {
      const [held, inlets] = heldFloats<string>(args, { freq: 0, ...(hasGain && { gain: 0 }), width: 0 });
      const float = (freq: number) => out.list(coefficientsOf(design, (held.freq = freq), held.gain ?? 0, held.width));
      return { inlets: [{ float, bang: () => float(held.freq) }, ...inlets.slice(1)] };
    },
  });
}

const SLOPE = 'The slope, where 100 is the steepest that does not overshoot.';

const equalizer: Design = ({ cos, alpha, a }) => [...poles(cos, fround(alpha * a)), ...poles(cos, fround(alpha / a))];

export const designers = [
  designer('lowpass', 'a low-pass filter', ({ cos, alpha }) => [
    (1 - cos) / 2,
    1 - cos,
    (1 - cos) / 2,
    ...poles(cos, alpha),
  ]),
  designer('highpass', 'a high-pass filter', ({ cos, alpha }) => [
    (1 + cos) / 2,
    -1 - cos,
    (1 + cos) / 2,
    ...poles(cos, alpha),
  ]),
  designer('bandpass', 'a band-pass filter', ({ cos, alpha }) => [alpha, 0, -alpha, ...poles(cos, alpha)]),
  designer('notch', 'a notch', ({ cos, alpha }) => [1, -2 * cos, 1, ...poles(cos, alpha)]),
  designer('equalizer', 'a peak or a dip', equalizer, BANDWIDTH, true),
  designer('lowshelf', 'a low shelf', shelf(1), SLOPE, true),
  designer('highshelf', 'a high shelf', shelf(-1), SLOPE, true),
];
