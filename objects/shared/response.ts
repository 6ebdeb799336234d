/** For declaring a filter's frequency response from its transfer function. */
import { portable, type Probe } from '../../runtime/authoring/index.ts';

/** A real number, or a complex one. */
type Coefficient = number | readonly [re: number, im: number];
type Polynomial = readonly Coefficient[];
type Complex = readonly [re: number, im: number];

/** c₀ + c₁·x + c₂·x² + … */
const valueAt = (coefficients: Polynomial, [x, y]: Complex): Complex =>
  coefficients.reduceRight<Complex>(
    ([re, im], c) => {
      const [a, b] = typeof c === 'number' ? [c, 0] : c;
      return [re * x - im * y + a, re * y + im * x + b];
    },
    [0, 0],
  );

const magnitude = ([re, im]: Complex) => Math.sqrt(re * re + im * im);

function ratioAt(top: Polynomial, bottom: Polynomial, x: Complex): Complex {
  const [[a, b], [c, d]] = [valueAt(top, x), valueAt(bottom, x)];
  return [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
}

function unitDelay({ hz, rate }: Probe, sign = -1): Complex {
  const omega = (2 * Math.PI * hz) / rate;
  return [portable.cos(omega), sign * portable.sin(omega)];
}

/** |H|, where H = (b₀ + b₁·z⁻¹ + …) / (a₀ + a₁·z⁻¹ + …). */
export const digitalGain = (b: Polynomial, a: Polynomial, at: Probe): number => magnitude(ratioAt(b, a, unitDelay(at)));

/** With complex coefficients and a real input, the gains to the output's two parts: |H(ω) ± H*(−ω)| / 2. */
export function complexGains(b: Polynomial, a: Polynomial, at: Probe): number[] {
  const [[p, q], [r, s]] = [ratioAt(b, a, unitDelay(at)), ratioAt(b, a, unitDelay(at, 1))];
  return [magnitude([p + r, q - s]) / 2, magnitude([p - r, q + s]) / 2];
}

/** |H|, where H = (b₀ + b₁·s + …) / (a₀ + a₁·s + …), through the bilinear transform that puts s = j at `freq`. */
export function analogGain(b: Polynomial, a: Polynomial, freq: number, { hz, rate }: Probe): number {
  const warped = portable.tan((Math.PI * hz) / rate) / portable.tan((Math.PI * freq) / rate);
  return magnitude(ratioAt(b, a, [0, warped]));
}
