/** Pd takes these roots from a table, which makes them up to 0.05 % off. */
const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);
const UNUSED_BITS = 13;
const SMALLEST_NORMAL = 1.17549435e-38;

/** 1/√x, from the first ten bits of x's mantissa. */
export function coarseInverseRoot(x: number): number {
  float[0] = Math.max(x, SMALLEST_NORMAL);
  bits[0] = (bits[0] >>> UNUSED_BITS) << UNUSED_BITS;
  return 1 / Math.sqrt(float[0]);
}

/** ∜power */
export const loudnessOf = (power: number): number => (power > 0 ? coarseInverseRoot(coarseInverseRoot(power)) : 0);
