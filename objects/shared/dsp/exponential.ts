/** Exponentials and logarithms for kernels, in their operand's precision. None gives NaN or a denormal. */
import {
  abs,
  add,
  and,
  clamp,
  div,
  double,
  eq,
  floor,
  int,
  lt,
  mul,
  ne,
  neg,
  type Num,
  or,
  type Real,
  round,
  select,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';
import { factorial, isDouble, operand, series } from './series.ts';

// ln 2 in two parts, the first so short that its whole multiples are exact.
const LN2_HIGH = 0.693359375;
const LN2_LOW = -2.1219444005469057e-4;

const biasOf = (x: Real): number => (isDouble(x) ? 1023 : 127);

/** 2ⁿ for a whole n: 0 at −bias, and infinity at bias + 1. */
function twoToThe(n: Real): Real {
  if (isDouble(n)) return int.fromHighWord(int.shl(int.truncate(add(n, 1023)), 20));
  // Adding 2²³ leaves a whole number in the low bits, which is quicker than converting it.
  return int.fromBits(int.shl(int.bitsOf(add(n, 0x800000 + 127)), 23));
}

/** 2ⁿ·eʳ for |r| ≤ ln 2 / 2, as 2ⁿ⁻¹·2eʳ so that the top of the range is reached. */
const scaledExp = (n: Real, r: Real): Real =>
  mul(
    series(r, { single: 8, double: 14 }, (k) => 2 / factorial(k)),
    twoToThe(sub(n, 1)),
  );

export function exp2(power: Num): Real {
  const given = operand(power);
  const x = clamp(given, 1 - biasOf(given), biasOf(given) + 2);
  const n = round(x);
  return scaledExp(n, mul(sub(x, n), Math.LN2));
}

export function exp(power: Num): Real {
  const given = operand(power);
  const x = clamp(given, (1 - biasOf(given)) * Math.LN2, (biasOf(given) + 2) * Math.LN2);
  const n = round(mul(x, Math.LOG2E));
  return scaledExp(n, sub(x, mul(n, LN2_HIGH), mul(n, LN2_LOW)));
}

/** eˣ − 1, exact near 0 too. */
export function expm1(power: Num): Real {
  const x = operand(power);
  const nearZero = mul(
    x,
    series(x, { single: 8, double: 15 }, (k) => 1 / factorial(k + 1)),
  );
  return select(lt(abs(x), 0.5), nearZero, sub(exp(x), 1));
}

/** x as 2ⁿ·m, with m between √½ and √2. */
function split(given: Real): { n: Real; m: Real } {
  if (isDouble(given)) {
    const x = clamp(given, 1e-307, 1e307);
    const n = int.toDouble(int.shr(int.sub(int.highWordOf(x), 0x3fe6a09e), 20));
    return { n, m: mul(x, twoToThe(neg(n))) };
  }
  const bits = int.bitsOf(clamp(given, 1.1754944e-38, 3.4028234e38));
  const n = int.shr(int.sub(bits, 0x3f3504f3), 23);
  return { n: int.toSingle(n), m: int.fromBits(int.sub(bits, int.shl(n, 23))) };
}

/** ln m = 2·atanh((m − 1) / (m + 1)) */
function logNearOne(m: Real): Real {
  const s = div(sub(m, 1), add(m, 1));
  return mul(
    s,
    series(mul(s, s), { single: 5, double: 11 }, (k) => 2 / (2 * k + 1)),
  );
}

/** Zero, negative numbers and NaN count as the smallest positive number. */
export function log(x: Num): Real {
  const { n, m } = split(operand(x));
  return add(logNearOne(m), mul(n, LN2_LOW), mul(n, LN2_HIGH));
}

export function log2(x: Num): Real {
  const { n, m } = split(operand(x));
  return add(mul(logNearOne(m), Math.LOG2E), n);
}

export const log10 = (x: Num): Real => mul(log(x), Math.LOG10E);

/**
 * As in Pd, 0 where there is no real result. It works in double precision, so that whole powers come out whole;
 * for a positive base, `exp2(mul(power, log2(base)))` is several times quicker.
 */
export function pow(base: Num, power: Num): Real {
  const [b, p] = [double(base), double(power)];
  const size = exp2(mul(p, log2(abs(b))));
  const isNegative = lt(b, 0);
  const isOdd = ne(mul(p, 0.5), floor(mul(p, 0.5)));
  const isZero = or(and(isNegative, ne(p, floor(p))), and(eq(b, 0), ne(p, 0)));
  const result = select(isZero, 0, select(and(isNegative, isOdd), neg(size), size));
  return isDouble(operand(base)) || isDouble(operand(power)) ? result : single(result);
}

export function tanh(x: Num): Real {
  const grown = expm1(mul(clamp(operand(x), -20, 20), 2));
  return div(grown, add(grown, 2));
}

export const sinh = (x: Num): Real => mul(sub(expm1(x), expm1(neg(x))), 0.5);
export const cosh = (x: Num): Real => mul(add(exp(x), exp(neg(x))), 0.5);

/** The amplitude factor of a gain in decibels: 1 at 0 dB. */
export const decibelsToGain = (decibels: Num): Real => exp(mul(decibels, Math.LN10 / 20));
