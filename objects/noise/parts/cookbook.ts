/** Biquads of the Audio EQ Cookbook, with α = sin ω / 2Q. */
import {
  add,
  clamp,
  div,
  double,
  mul,
  neg,
  type Num,
  portable,
  type Real,
  single,
  sqrt,
  sub,
} from '../../../runtime/authoring/index.ts';
import { biquad, type BiquadCoefficients, TWO_PI } from '../../dsp/index.ts';
import { cos, exp, sin, widened } from './precise.ts';

/** The Q that the noise objects' shelves are defined with. */
export const GENTLE_Q = 0.707;

export interface Band<Value extends Num = Num> {
  readonly freq: Value;
  /** In dB. */
  readonly gain: Value;
  readonly q: Value;
}

/** As a share of the rate. At 0 and at a half, the poles lie on the unit circle. */
const [LOWEST, HIGHEST] = [1e-6, 0.499];

/** ω, kept where a filter is stable. */
export const angleOf = (freq: Num, rate: number): Real => mul(clamp(div(widened(freq), rate), LOWEST, HIGHEST), TWO_PI);

function termsOf({ freq, gain, q }: Band, rate: number): Record<'a' | 'cosine' | 'alpha', Real> {
  const angle = angleOf(freq, rate);
  return { a: exp(mul(widened(gain), Math.LN10 / 40)), cosine: cos(angle), alpha: div(sin(angle), mul(2, q)) };
}

type Three = readonly [Num, Num, Num];

function normalised([b0, b1, b2]: Three, [a0, a1, a2]: Three): BiquadCoefficients {
  const scale = div(1, a0);
  return { b0: mul(b0, scale), b1: mul(b1, scale), b2: mul(b2, scale), a1: mul(a1, scale), a2: mul(a2, scale) };
}

/** A high shelf is a low shelf seen from the other end of the spectrum: z becomes −z. */
const shelf =
  (side: 1 | -1) =>
  (band: Band, rate: number): BiquadCoefficients => {
    const { a, cosine, alpha } = termsOf(band, rate);
    const [above, below, slope] = [add(a, 1), sub(a, 1), mul(2, sqrt(a), alpha)];
    const terms = (c: Real, sign: number, scale: Num): Three => {
      const outer = add(above, mul(below, c));
      const middle = mul(2 * sign * side, add(below, mul(above, c)));
      return [mul(scale, add(outer, slope)), mul(scale, middle), mul(scale, sub(outer, slope))];
    };
    return normalised(terms(mul(cosine, -side), 1, a), terms(mul(cosine, side), -1, 1));
  };

export const lowShelf = shelf(1);
export const highShelf = shelf(-1);

export function peak(band: Band, rate: number): BiquadCoefficients {
  const { a, cosine, alpha } = termsOf(band, rate);
  const terms = (width: Real): Three => [add(1, width), mul(-2, cosine), sub(1, width)];
  return normalised(terms(mul(alpha, a)), terms(div(alpha, a)));
}

export function lowPass(freq: Num, q: Num, rate: number): BiquadCoefficients {
  const { cosine, alpha } = termsOf({ freq, gain: 0, q }, rate);
  const edge = mul(sub(1, cosine), 0.5);
  return normalised([edge, mul(2, edge), edge], [add(1, alpha), mul(2, neg(cosine)), sub(1, alpha)]);
}

/** Biquads in series, in double precision: in single, a low corner at a high rate lands in the wrong place. */
export const equalise = (x: Real, ...sections: BiquadCoefficients[]): Real =>
  single(sections.reduce(biquad, double(x)));

/** A low shelf's power gain at `hz`. A high shelf's is that of a low shelf of the opposite gain, raised by the gain. */
export function lowShelfPower({ freq, gain, q }: Band<number>, rate: number, hz: number): number {
  const a = portable.pow(10, gain / 40);
  const x = portable.tan((Math.PI * hz) / rate) / portable.tan(Math.PI * Math.min(freq / rate, HIGHEST));
  const [top, bottom, damping] = [a - x * x, 1 - a * x * x, (a * x * x) / (q * q)];
  return (a * a * (top * top + damping)) / (bottom * bottom + damping);
}
