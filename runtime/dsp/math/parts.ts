/** What the functions are built from. Only operations that IEEE 754 defines to the bit are used. */

/** Scratch space for reading a double's bits. Nothing stays in it between calls. */
const bits = new DataView(new ArrayBuffer(8));

/** 2^exponent, for the exponents of normal doubles. */
function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** x · 2^exponent. */
export function ldexp(x: number, exponent: number): number {
  const whole = Math.max(-2200, Math.min(2200, Math.trunc(exponent)));
  if (whole > 1023) return ldexp(x * powerOfTwo(1023), whole - 1023);
  if (whole < -1022) return ldexp(x * powerOfTwo(-969), whole + 969);
  return x * powerOfTwo(whole);
}

/** floor(log2 |x|), for a finite x other than 0. */
export function exponentOf(x: number): number {
  bits.setFloat64(0, x);
  const field = (bits.getUint32(0) >>> 20) & 0x7ff;
  return field > 0 ? field - 1023 : exponentOf(x * 0x10000000000000) - 52;
}

/** The first coefficients of a power series. */
export const series = (length: number, term: (index: number) => number): Float64Array =>
  new Float64Array(length).map((_, index) => term(index));

export const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

export function polynomial(coefficients: Float64Array, x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * x + coefficients[i];
  return sum;
}

/** What rounding took from a + b (Knuth). */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** The upper 26 bits of x, so that products of two such halves are exact. */
function upperHalf(x: number): number {
  const scaled = x * 0x8000001;
  return scaled - (scaled - x);
}

/** What rounding took from a · b (Dekker). */
export function productError(a: number, b: number): number {
  const highA = upperHalf(a);
  const highB = upperHalf(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}
