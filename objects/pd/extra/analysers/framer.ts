/** Cuts signals into frames of `size` samples that start `hop` apart. */
export class Framer {
  /** One for each signal. They are whole only during `onFrame`. */
  readonly frames: readonly Float32Array[];
  /** Negative while the gap between two frames passes. */
  private filled: number;

  /** The first frame starts with `leadingZeros` of silence. */
  constructor(
    readonly size: number,
    public hop: number,
    private readonly onFrame: (frames: readonly Float32Array[]) => void,
    { signals = 1, leadingZeros = 0 } = {},
  ) {
    this.frames = Array.from({ length: signals }, () => new Float32Array(size));
    this.filled = leadingZeros;
  }

  restart(): void {
    this.filled = 0;
  }

  push(blocks: readonly Float32Array[]): void {
    const { frames, size } = this;
    const { length } = blocks[0];
    for (let from = 0; from < length;) {
      const { filled } = this;
      const count = Math.min(length - from, filled < 0 ? -filled : size - filled);
      for (let signal = 0; filled >= 0 && signal < frames.length; signal++) {
        frames[signal].set(count === length ? blocks[signal] : blocks[signal].subarray(from, from + count), filled);
      }
      from += count;
      this.filled += count;
      if (this.filled === size) this.advance();
    }
  }

  private advance(): void {
    this.onFrame(this.frames);
    for (const frame of this.frames) frame.copyWithin(0, this.hop);
    this.filled = this.size - this.hop;
  }
}
