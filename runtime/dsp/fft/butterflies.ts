/**
 * Emits the Fourier transforms of one size: Stockham's radix 4, with one complex number of doubles in each vector.
 */
import { Vectors } from '../compiler/emit/vectors.ts';
import { Func } from '../compiler/wasm/code.ts';
import { LANEWISE, OP, SIMD } from '../compiler/wasm/opcodes.ts';

const { add: ADD, sub: SUB, mul: MUL } = LANEWISE.f64 as Record<string, number>;

export const POINT_BYTES = 16;
/** A factor is kept as (re, re) and (−im, im), ready to multiply by. */
export const FACTOR_BYTES = 32;

export interface Addresses {
  /** Singles. `re` has room for all the samples of a real signal. */
  readonly re: number;
  readonly im: number;
  /** Points pass from one to the other. Each has room for one more than the size. */
  readonly work: readonly [number, number];
  /** For each k below a quarter of the size, the first three powers of e^(−2πik/size). */
  readonly twiddles: number;
  /** −i·e^(−πik/size), for k up to half the size. */
  readonly partings: number;
}

export class Butterflies {
  readonly func = new Func(0);
  private readonly code = this.func.code;
  private readonly vectors = new Vectors(this.func, this.code);
  private readonly index = this.func.integer();
  private readonly imaginarySign = this.vectors.constant(Float64Array.of(0, -0));

  constructor(
    private readonly size: number,
    private readonly at: Addresses,
  ) {}

  complex(): Func {
    const { size, at } = this;
    this.each(size, () => this.put(this.times(POINT_BYTES), at.work[0], this.readParts(this.times(4))));
    const result = this.transform();
    this.each(size, () => this.writeParts(this.times(4), this.get(this.times(POINT_BYTES), result)));
    return this.func;
  }

  /** Transforms even and odd samples as one complex signal, then parts their spectra. */
  real(): Func {
    const { size, at, code, vectors } = this;
    this.each(size, () => {
      code.get(this.times(8)).access(SIMD.load64Splat, at.re).simd(SIMD.f32ToF64);
      const pair = vectors.keep();
      this.put(this.times(POINT_BYTES), at.work[0], pair);
    });
    const result = this.transform();
    code
      .const(0)
      .const(0)
      .access(SIMD.load, result)
      .access(SIMD.store, result + POINT_BYTES * size);
    const [half] = vectors.splatOf('f64', 0.5);
    this.mirrored(
      (bin) => this.get(bin(POINT_BYTES), result),
      (bin, point) => this.writeParts(bin(4), vectors.op(MUL, point, half)),
    );
    return this.func;
  }

  /** The steps of `real` backwards, on conjugates. */
  realInverse(): Func {
    const { size, at, code } = this;
    this.mirrored(
      (bin) => this.conjugate(this.readParts(bin(4))),
      (bin, point) => this.put(bin(POINT_BYTES), at.work[0], point),
    );
    const result = this.transform();
    this.each(size, () => {
      const pair = this.conjugate(this.get(this.times(POINT_BYTES), result));
      code.get(this.times(8)).get(pair).simd(SIMD.f64ToF32).access(SIMD.store64Lane, at.re, 0);
    });
    return this.func;
  }

  /** Mixes each bin with its mirror image. A `bin` gives its offset, in elements of so many bytes. */
  private mirrored(
    read: (bin: (bytes: number) => number) => number,
    write: (bin: (bytes: number) => number, point: number) => void,
  ): void {
    const { size, at, code } = this;
    const low = (bytes: number) => this.times(bytes);
    const high = (bytes: number) =>
      this.integer(() =>
        code
          .const(size * bytes)
          .get(low(bytes))
          .byte(OP.sub),
      );
    this.each(size / 2 + 1, () => {
      const [a, b] = [read(low), this.conjugate(read(high))];
      const [sum, gap] = this.sumAndGap(a, b);
      const [first, second] = this.sumAndGap(sum, this.turned(gap, this.times(FACTOR_BYTES), at.partings));
      write(high, this.conjugate(second));
      write(low, first);
    });
  }

  /** From the first work buffer. Returns the address of the result. */
  private transform(): number {
    const { size } = this;
    let [from, to] = this.at.work;
    for (let stride = 1; stride < size; stride *= 4, [from, to] = [to, from]) {
      if (2 * stride === size) this.inPairs(from, to);
      else this.inFours(from, to, stride);
    }
    return from;
  }

  private inPairs(from: number, to: number): void {
    const half = (POINT_BYTES * this.size) / 2;
    this.each(this.size / 2, () => {
      const offset = this.times(POINT_BYTES);
      const points = this.sumAndGap(this.get(offset, from), this.get(offset, from + half));
      points.forEach((point, k) => this.put(offset, to + k * half, point));
    });
  }

  private inFours(from: number, to: number, stride: number): void {
    const { size, at, code, index } = this;
    this.each(size / 4, () => {
      const offset = this.times(POINT_BYTES);
      const [a, b, c, d] = [0, 1, 2, 3].map((k) => this.get(offset, from + (k * POINT_BYTES * size) / 4));
      const [[evenSum, evenGap], [oddSum, oddGap]] = [this.sumAndGap(a, c), this.sumAndGap(b, d)];
      const [first, third] = this.sumAndGap(evenSum, oddSum);
      const [second, fourth] = this.sumAndGap(evenGap, this.conjugate(this.swapped(oddGap)));

      const group = (bytes: number) => code.get(index).const(-stride).byte(OP.and).const(bytes).byte(OP.mul);
      const target = this.integer(() =>
        group(3 * POINT_BYTES)
          .get(offset)
          .byte(OP.add),
      );
      const factors = this.integer(() => group(3 * FACTOR_BYTES));
      [first, second, third, fourth].forEach((point, k) => {
        const isTurned = k > 0 && 4 * stride < size;
        const turned = isTurned ? this.turned(point, factors, at.twiddles + (k - 1) * FACTOR_BYTES) : point;
        this.put(target, to + k * stride * POINT_BYTES, turned);
      });
    });
  }

  private each(count: number, body: () => void): void {
    this.code.countUp(this.index, count, 1, body);
  }

  private integer(compute: () => void): number {
    const local = this.func.integer();
    compute();
    this.code.set(local);
    return local;
  }

  private times(bytes: number): number {
    return this.integer(() => this.code.get(this.index).const(bytes).byte(OP.mul));
  }

  private get(offset: number, base: number): number {
    this.code.get(offset).access(SIMD.load, base);
    return this.vectors.keep();
  }

  private put(offset: number, base: number, point: number): void {
    this.code.get(offset).get(point).access(SIMD.store, base);
  }

  private readParts(offset: number): number {
    const { code, at } = this;
    code.get(offset).get(offset).access(SIMD.load32Splat, at.re).access(SIMD.load32Lane, at.im, 1).simd(SIMD.f32ToF64);
    return this.vectors.keep();
  }

  private writeParts(offset: number, point: number): void {
    const singles = this.vectors.op(SIMD.f64ToF32, point);
    [this.at.re, this.at.im].forEach((part, lane) =>
      this.code.get(offset).get(singles).access(SIMD.store32Lane, part, lane),
    );
  }

  private sumAndGap(a: number, b: number): number[] {
    return [this.vectors.op(ADD, a, b), this.vectors.op(SUB, a, b)];
  }

  private conjugate(point: number): number {
    return this.vectors.op(SIMD.xor, point, this.imaginarySign);
  }

  private swapped(point: number): number {
    return this.vectors.shuffle(point, point, [2, 3, 0, 1]);
  }

  private turned(point: number, offset: number, factor: number): number {
    const { vectors } = this;
    const straight = vectors.op(MUL, point, this.get(offset, factor));
    return vectors.op(ADD, straight, vectors.op(MUL, this.swapped(point), this.get(offset, factor + POINT_BYTES)));
  }
}
