/** Adding and subtracting this rounds a double to an integer, much faster than Math.round. */
const ROUND = 2 ** 52 + 2 ** 51;

export function toInt24(sample: number): number {
  const scaled = sample * 0x80_0000;
  return scaled >= 0x7f_ffff ? 0x7f_ffff : scaled <= -0x80_0000 ? -0x80_0000 : (scaled + ROUND - ROUND) | 0;
}

/** Rounds to 16 bits with triangular dither of ±1 step, the same on every run. Exact silence stays silent. */
export class Int16Quantizer {
  private state = 0x2545_f491;

  constructor(private readonly dither = true) {}

  convert(samples: Float32Array, into: Int16Array | Int32Array): void {
    const depth = this.dither ? 1 / 0x1_0000 : 0;
    let state = this.state | 0;
    for (let index = 0; index < samples.length; index++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      const sample = samples[index];
      const scaled = sample === 0 ? 0 : sample * 0x8000 + ((state & 0xffff) - (state >>> 16)) * depth;
      into[index] = scaled >= 0x7fff ? 0x7fff : scaled <= -0x8000 ? -0x8000 : (scaled + ROUND - ROUND) | 0;
    }
    this.state = state;
  }
}
