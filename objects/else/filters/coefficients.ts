/**
 * The biquads of Robert Bristow-Johnson's Audio EQ Cookbook, where ω = 2π·freq / rate and α = sin ω / 2Q. They are
 * written over an `Arithmetic`, so that kernels and message handlers share them.
 */
import {
  add,
  clamp,
  div,
  double,
  max,
  mul,
  type Num,
  portable,
  type Probe,
  type Real,
  sqrt,
} from '../../../runtime/authoring/index.ts';
import { type BiquadCoefficients, cos, exp, sin, sinh, TWO_PI } from '../../shared/dsp/index.ts';
import { analogGain } from '../../shared/response.ts';

export interface Arithmetic<Value> {
  add(a: Value | number, b: Value | number): Value;
  mul(a: Value | number, b: Value | number): Value;
  div(a: Value | number, b: Value | number): Value;
  sqrt(x: Value): Value;
}

export const ON_NUMBERS: Arithmetic<number> = {
  add: (a, b) => a + b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  sqrt: Math.sqrt,
};
export const ON_SIGNALS: Arithmetic<Real> = { add, mul, div, sqrt };

export const SHAPES = [
  'lowpass',
  'highpass',
  'bandpass',
  'resonant',
  'bandstop',
  'allpass',
  'eq',
  'lowshelf',
  'highshelf',
] as const;
export type Shape = (typeof SHAPES)[number];

export interface Design<Value> {
  readonly cosine: Value;
  readonly sine: Value;
  /** For a shelf, its slope. */
  readonly q: Value;
  /** 10^(dB / 40) */
  readonly a: Value;
}

export type Section<Value> = Record<keyof BiquadCoefficients, Value>;
type Terms<Value> = readonly (Value | number)[];

/** A high shelf is a low one with the signs of cos ω, b1 and a1 reversed. */
function shelfTerms<Value>(
  { add, mul, div, sqrt }: Arithmetic<Value>,
  design: Design<Value>,
  sign: number,
): Terms<Value> {
  const { sine, q, a } = design;
  const [cosine, above, below] = [mul(design.cosine, sign), add(a, 1), add(a, -1)];
  const beta = mul(sine, sqrt(add(mul(add(mul(a, a), 1), add(div(1, q), -1)), mul(2, a))));
  const [top, bottom] = [add(above, mul(-1, mul(below, cosine))), add(above, mul(below, cosine))];
  return [
    mul(a, add(top, beta)),
    mul(mul(2 * sign, a), add(below, mul(-1, mul(above, cosine)))),
    mul(a, add(top, mul(-1, beta))),
    add(bottom, beta),
    mul(-2 * sign, add(below, mul(above, cosine))),
    add(bottom, mul(-1, beta)),
  ];
}

/** b0, b1, b2, a0, a1, a2 */
function termsOf<Value>(math: Arithmetic<Value>, shape: Shape, design: Design<Value>): Terms<Value> {
  const { add, mul, div } = math;
  const { cosine, sine, q, a } = design;
  const alpha = div(sine, mul(2, q));
  const around = (by: Value) => [add(1, by), mul(-2, cosine), add(1, mul(-1, by))];
  const pass = (sign: number) => {
    const edge = add(1, mul(-sign, cosine));
    return [mul(0.5, edge), mul(sign, edge), mul(0.5, edge), ...around(alpha)];
  };
  const band = (gain: Value) => [gain, 0, mul(-1, gain), ...around(alpha)];
  const designs: Record<Shape, () => Terms<Value>> = {
    lowpass: () => pass(1),
    highpass: () => pass(-1),
    bandpass: () => band(alpha),
    resonant: () => band(mul(0.5, sine)),
    bandstop: () => [1, mul(-2, cosine), 1, ...around(alpha)],
    allpass: () => [...around(alpha).reverse(), ...around(alpha)],
    eq: () => [...around(mul(alpha, a)), ...around(div(alpha, a))],
    lowshelf: () => shelfTerms(math, design, 1),
    highshelf: () => shelfTerms(math, design, -1),
  };
  return designs[shape]();
}

export function sectionOf<Value>(math: Arithmetic<Value>, shape: Shape, design: Design<Value>): Section<Value> {
  const terms = termsOf(math, shape, design);
  const scale = math.div(1, terms[3]);
  const [b0, b1, b2, , a1, a2] = terms.map((term) => math.mul(term, scale));
  return { b0, b1, b2, a1, a2 };
}

/** The least frequency, Q or slope. */
export const LEAST = 1e-6;

export const angleOf = (freq: Num, rate: number): Real =>
  mul(clamp(double(freq), LEAST, rate / 2 - LEAST), TWO_PI / rate);

export function sectionAt(shape: Shape, angle: Real, q: Num, decibels: Num = 0): Section<Real> {
  const a = exp(mul(double(decibels), Math.LN10 / 40));
  return sectionOf(ON_SIGNALS, shape, { cosine: cos(angle), sine: sin(angle), q: max(LEAST, double(q)), a });
}

/** Q = 1 / (2·sinh(ln 2 / 2 · octaves · ω / sin ω)) */
export const qOfBandwidth = (octaves: Num, angle: Real): Real =>
  div(0.5, sinh(mul(Math.LN2 / 2, max(LEAST, double(octaves)), div(angle, sin(angle)))));

/** The Q at which a resonance takes this long to fall by 60 dB: π·freq·seconds / ln 1000. */
export const qOfDecay = (milliseconds: Num, angle: Real, rate: number): Real =>
  mul(double(milliseconds), angle, rate / (2000 * 3 * Math.LN10));

/** The gain of the analogue filter that a shape comes from, for `response`. A shelf's `q` is its slope. */
export function prototypeGain(
  shape: Shape,
  { freq, q, db = 0 }: { freq: number; q: number; db?: number },
  at: Probe,
): number {
  const a = portable.pow(10, db / 40);
  const knee = Math.sqrt(a * ((a + 1 / a) * (1 / Math.max(q, LEAST) - 1) + 2));
  const poles = [1, 1 / q, 1];
  const prototypes: Record<Shape, [top: number[], bottom: number[]]> = {
    lowpass: [[1], poles],
    highpass: [[0, 0, 1], poles],
    bandpass: [[0, 1 / q], poles],
    resonant: [[0, 1], poles],
    bandstop: [[1, 0, 1], poles],
    allpass: [[1, -1 / q, 1], poles],
    eq: [
      [1, a / q, 1],
      [1, 1 / (a * q), 1],
    ],
    lowshelf: [
      [a * a, a * knee, a],
      [1, knee, a],
    ],
    highshelf: [
      [a, a * knee, a * a],
      [a, knee, 1],
    ],
  };
  return q < LEAST && !shape.endsWith('shelf') ? 1 : analogGain(...prototypes[shape], freq, at);
}
