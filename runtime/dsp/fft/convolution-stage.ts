/**
 * Emits one stage of a partitioned convolution: overlap-add with a delay line of spectra, in single-precision SIMD.
 *
 * It multiplies polynomials modulo zᴺ − i (Crandall's right-angle convolution). For two real blocks of N samples, the
 * real part of the product is the first half of their convolution and the imaginary part the second, so nothing is
 * padded. The transform splits that modulus in four, over and over. Its bins come out in no useful order, which a
 * product does not mind.
 */
import { Vectors } from '../compiler/emit/vectors.ts';
import { Func } from '../compiler/wasm/code.ts';
import { LANEWISE, OP, SIMD } from '../compiler/wasm/opcodes.ts';
import { cos, sin } from '../math/index.ts';
import { type Complex, ComplexLanes } from './complex-lanes.ts';

const { add: ADD, mul: MUL } = LANEWISE.f32 as Record<string, number>;

/** Four real parts, then their four imaginary parts. */
const GROUP_BYTES = 32;
/** Sixteen bins, which the last level of the transform makes together. */
const CHUNK_BYTES = 4 * GROUP_BYTES;
/** Four bins of one partition. A row holds those bins of every partition, then zeros, so that memory is read in order. */
export const SLOT_BYTES = GROUP_BYTES;

/** Sizes are in samples, and addresses in bytes. */
export interface StageLayout {
  /** Of a partition: a power of 4, from 16. */
  readonly size: number;
  readonly partitions: number;
  /** Where in the response its first partition lies: 0, or one partition in. */
  readonly start: number;
  /** The rings of input and output that all stages share, and their length, a power of 2. */
  readonly input: number;
  readonly output: number;
  readonly ringSize: number;
  /** Where the first stage leaves each finished block. */
  readonly result: number;
  readonly work: number;
  readonly twiddles: number;
  readonly inputSpectra: number;
  readonly responseSpectra: number;
  /** The sums that an even turn leaves for the odd one. */
  readonly ahead: number;
}

/** Both functions take the byte offset of a block in the input ring, and that of a partition within a row. */
const [POSITION, SLOT] = [0, 1];
const FOUR = [0, 1, 2, 3];

export class StageWriter {
  private readonly func = new Func(2);
  private readonly code = this.func.code;
  private readonly vectors = new Vectors(this.func, this.code);
  private readonly complex = new ComplexLanes(this.vectors);
  /** Each level but the last: the length of its blocks, and where its twiddles are. */
  private readonly levels: { length: number; twiddles: number }[] = [];
  private readonly lastTwiddles: number;

  constructor(private readonly at: StageLayout) {
    let { twiddles } = at;
    for (let length = at.size; length > 4; twiddles += (24 * at.size) / length, length /= 4)
      this.levels.push({ length, twiddles });
    this.lastTwiddles = twiddles;
  }

  /** Keeps a block's spectrum as a partition of the response. */
  learn(): Func {
    // Dividing by the size here spares the inverse transform from it.
    this.transformInput(this.at.responseSpectra, 1 / this.at.size, () => {});
    return this.func;
  }

  /**
   * Takes a block of input, and adds the stage's next two blocks to the output. Even and odd turns alternate: an even
   * one also does what it can of the next turn's sums, which halves the reading of memory.
   */
  run(turn: 'even' | 'odd'): Func {
    const { at } = this;
    this.transformInput(at.inputSpectra, 1, (chunk, row, factors) => {
      const bins = FOUR.map((k) => (turn === 'even' ? this.twoSums(chunk, row, k) : this.finishedSum(chunk, row, k)));
      const points = this.complex.transposed(this.complex.join(bins, factors()));
      points.forEach((point, k) => this.put(chunk, at.work + k * GROUP_BYTES, point));
    });
    for (const level of this.levels.toReversed())
      this.pass(level, (points, factors) => this.complex.join(points, factors));
    this.addToOutput();
    return this.func;
  }

  private get rowBytes(): number {
    return (this.at.partitions + 1) * SLOT_BYTES;
  }

  private transformInput(
    spectra: number,
    gain: number,
    then: (chunk: number, row: number, factors: () => Complex[]) => void,
  ): void {
    const { at, code, func, rowBytes } = this;
    this.splitInput(gain);
    for (const level of this.levels.slice(1))
      this.pass(level, (points, factors) => this.complex.split(points, factors));

    const [row, twiddle] = [func.integer(), func.integer()];
    const factors = () => [0, 1, 2].map((k) => this.get(twiddle, this.lastTwiddles + k * GROUP_BYTES));
    this.each(8 * at.size, CHUNK_BYTES, (chunk) => {
      const points = this.complex.transposed(FOUR.map((k) => this.get(chunk, at.work + k * GROUP_BYTES)));
      const target = this.sum(row, SLOT);
      this.complex.split(points, factors()).forEach((bins, k) => this.put(target, spectra + k * rowBytes, bins));
      then(chunk, row, factors);
      code.advance(row, 4 * rowBytes).set(row);
      code.advance(twiddle, 3 * GROUP_BYTES).set(twiddle);
    });
  }

  /** The first level of `split`, straight from the input: real samples need half the products. */
  private splitInput(gain: number): void {
    const { at, vectors } = this;
    const splat = (x: number) => vectors.splatOf('f32', gain * x)[0];
    const factors = FOUR.map((k) => [cos, sin].map((part) => splat(part((k * Math.PI) / 8))));
    this.each(at.size, 16, (offset) => {
      const [source, target] = [this.sum(POSITION, offset), this.sum(offset, offset)];
      const points = factors.map(([re, im], k): Complex => {
        const samples = this.load(source, at.input + k * at.size);
        return [vectors.op(MUL, samples, re), vectors.op(MUL, samples, im)];
      });
      this.complex.fourPoints(points).forEach((point, k) => this.put(target, at.work + 2 * k * at.size, point));
    });
  }

  /**
   * Gives Σ input[slot + p] · response[p] for a chunk's `k`th row, and keeps Σ input[slot + p] · response[p + 1]. The
   * first loop runs to the end of the input's row, and the second from its start.
   */
  private twoSums(chunk: number, row: number, k: number): Complex {
    const { at, code, func, vectors, rowBytes } = this;
    const sums = [0, 1].map((): Complex => [vectors.splatOf('f32', 0)[0], vectors.splatOf('f32', 0)[0]]);
    const [input, response, end] = [this.sum(row, SLOT), func.integer(), func.integer()];
    code.get(row).set(response).get(row).const(at.partitions * SLOT_BYTES).byte(OP.add).set(end); // prettier-ignore
    const until = (ending: number, other: number) =>
      code.repeat(() => {
        const x = this.get(input, at.inputSpectra + k * rowBytes);
        sums.forEach((sum, later) => {
          const h = this.get(response, at.responseSpectra + k * rowBytes + later * SLOT_BYTES);
          vectors.assign(sum, this.complex.plus(sum, this.complex.times(x, h)));
        });
        code.advance(other, SLOT_BYTES).set(other).advance(ending, SLOT_BYTES).get(end).byte(OP.ltU);
      });
    until(input, response);
    code.get(row).set(input);
    code.get(SLOT).when(() => until(response, input));
    this.put(chunk, at.ahead + k * GROUP_BYTES, sums[1]);
    return sums[0];
  }

  private finishedSum(chunk: number, row: number, k: number): Complex {
    const { at, rowBytes } = this;
    const x = this.get(this.sum(row, SLOT), at.inputSpectra + k * rowBytes);
    const h = this.get(row, at.responseSpectra + k * rowBytes);
    return this.complex.plus(this.get(chunk, at.ahead + k * GROUP_BYTES), this.complex.times(x, h));
  }

  private addToOutput(): void {
    const { at, code, func, vectors } = this;
    const [zero] = vectors.splatOf('f32', 0);
    const halves = [at.start, at.start + at.size].map((lag) => {
      const half = func.integer();
      code.get(POSITION).const(4 * lag).byte(OP.add).const(4 * at.ringSize - 1).byte(OP.and).set(half); // prettier-ignore
      return half;
    });
    this.each(4 * at.size, 16, (offset) => {
      this.get(this.sum(offset, offset), at.work).forEach((samples, part) => {
        const target = this.sum(halves[part], offset);
        const total = vectors.op(ADD, this.load(target, at.output), samples);
        const isFinished = at.start === 0 && part === 0;
        if (isFinished) code.get(offset).get(total).access(SIMD.store, at.result);
        code.get(target).get(isFinished ? zero : total).access(SIMD.store, at.output); // prettier-ignore
      });
    });
  }

  private pass(
    { length, twiddles }: { length: number; twiddles: number },
    butterfly: (points: Complex[], factors: Complex[]) => Complex[],
  ): void {
    const { at, code, func } = this;
    const [twiddle, quarterBytes] = [func.integer(), 2 * length];
    this.each(8 * at.size, 4 * quarterBytes, (block) => {
      const splat = (index: number) => this.load(twiddle, twiddles + 4 * index, SIMD.load32Splat);
      const factors = [0, 2, 4].map((index): Complex => [splat(index), splat(index + 1)]);
      this.each(quarterBytes, GROUP_BYTES, (offset) => {
        const first = this.sum(block, offset);
        const points = FOUR.map((k) => this.get(first, at.work + k * quarterBytes));
        butterfly(points, factors).forEach((point, k) => this.put(first, at.work + k * quarterBytes, point));
      });
      code.advance(twiddle, 24).set(twiddle);
    });
  }

  private each(end: number, step: number, body: (counter: number) => void): void {
    const counter = this.func.integer();
    this.code.countUp(counter, end, step, () => body(counter));
  }

  private sum(a: number, b: number): number {
    const local = this.func.integer();
    this.code.get(a).get(b).byte(OP.add).set(local);
    return local;
  }

  private load(offset: number, base: number, opcode: number = SIMD.load): number {
    this.code.get(offset).access(opcode, base);
    return this.vectors.keep();
  }

  private get(offset: number, base: number): Complex {
    return [this.load(offset, base), this.load(offset, base + 16)];
  }

  private put(offset: number, base: number, point: Complex): void {
    for (const part of [0, 1]) this.code.get(offset).get(point[part]).access(SIMD.store, base + 16 * part); // prettier-ignore
  }
}
