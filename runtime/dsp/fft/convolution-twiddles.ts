/** The factors of the transform in convolution-stage.ts, in the order in which it reads them. */
import { cos, sin } from '../math/index.ts';

/** Writes r, r² and r³, with `stride` floats from each part to the next. */
function putPowers(into: Float32Array, at: number, stride: number, re: number, im: number): void {
  for (let power = 0, a = re, b = im; power < 3; power++) {
    into[at + 2 * power * stride] = a;
    into[at + (2 * power + 1) * stride] = b;
    const next = a * re - b * im;
    b = a * im + b * re;
    a = next;
  }
}

/** r for each block of each level, where r⁴ is the constant of the block's modulus: i for the whole, then its r·iʲ. */
function twiddlesOf(size: number): Float32Array {
  const twiddles = new Float32Array(2 * size);
  const turns = [0, 1, 2, 3].map((j) => ({ re: cos((j * Math.PI) / 8), im: sin((j * Math.PI) / 8) }));
  putPowers(twiddles, 0, 1, turns[1].re, turns[1].im);
  let parents = Float64Array.of(Math.PI / 8);
  for (let length = size / 4, at = 6; length >= 4; length /= 4) {
    const angles = new Float64Array(4 * parents.length);
    for (let parent = 0; parent < parents.length; parent++, at += 24) {
      const angle = parents[parent] / 4;
      const a = cos(angle);
      const b = sin(angle);
      for (let j = 0; j < 4; j++) {
        const { re, im } = turns[j];
        angles[4 * parent + j] = angle + (j * Math.PI) / 8;
        // The last level works on four blocks at once, one in each lane.
        putPowers(twiddles, length === 4 ? at + j : at + 6 * j, length === 4 ? 4 : 1, a * re - b * im, a * im + b * re);
      }
    }
    parents = angles;
  }
  return twiddles;
}

const bySize = new Map<number, Float32Array>();

export function twiddlesFor(size: number): Float32Array {
  if (!bySize.has(size)) bySize.set(size, twiddlesOf(size));
  return bySize.get(size)!;
}
