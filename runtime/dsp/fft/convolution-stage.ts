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

const { add: ADD, sub: SUB, mul: MUL } = LANEWISE.f32 as Record<string, number>;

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

/** The locals that hold four complex numbers. */
type Complex = readonly [re: number, im: number];

/** Both functions take the byte offset of a block in the input ring, and that of a partition within a row. */
const [POSITION, SLOT] = [0, 1];
const FOUR = [0, 1, 2, 3];

export class StageWriter {
  private readonly func = new Func(2);
  private readonly code = this.func.code;
  private readonly vectors = new Vectors(this.func, this.code);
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
      const points = this.transposed(this.join(bins, factors()));
      points.forEach((point, k) => this.put(chunk, at.work + k * GROUP_BYTES, point));
    });
    for (const level of this.levels.toReversed()) this.pass(level, (points, factors) => this.join(points, factors));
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
    const { at, code, func, vectors, rowBytes } = this;
    const [[zero], [scale]] = [0, gain].map((x) => vectors.splatOf('f32', x));
    this.each(4 * at.size, 16, (offset) => {
      const samples = vectors.op(MUL, this.load(this.sum(POSITION, offset), at.input), scale);
      this.put(this.sum(offset, offset), at.work, [samples, zero]);
    });
    for (const level of this.levels) this.pass(level, (points, factors) => this.split(points, factors));

    const [row, twiddle] = [func.integer(), func.integer()];
    const factors = () => [0, 1, 2].map((k) => this.get(twiddle, this.lastTwiddles + k * GROUP_BYTES));
    this.each(8 * at.size, CHUNK_BYTES, (chunk) => {
      const points = this.transposed(FOUR.map((k) => this.get(chunk, at.work + k * GROUP_BYTES)));
      const target = this.sum(row, SLOT);
      this.split(points, factors()).forEach((bins, k) => this.put(target, spectra + k * rowBytes, bins));
      then(chunk, row, factors);
      code.advance(row, 4 * rowBytes).set(row);
      code.advance(twiddle, 3 * GROUP_BYTES).set(twiddle);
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
          vectors.assign(sum, this.plus(sum, this.times(x, h)));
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
    return this.plus(this.get(chunk, at.ahead + k * GROUP_BYTES), this.times(x, h));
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

  /** yⱼ = Σ xₖ·rᵏ·iʲᵏ */
  private split([first, ...rest]: Complex[], factors: Complex[]): Complex[] {
    return this.fourPoints([first, ...rest.map((point, k) => this.times(point, factors[k]))]);
  }

  /** Four times the inverse of `split`. Swapping the parts of a number before and after conjugates an operation. */
  private join(points: Complex[], factors: Complex[]): Complex[] {
    const swapped = ([re, im]: Complex): Complex => [im, re];
    const [first, ...rest] = this.fourPoints(points.map(swapped));
    return [first, ...rest.map((point, k) => this.times(point, factors[k]))].map(swapped);
  }

  private fourPoints([a, b, c, d]: Complex[]): Complex[] {
    const op = this.vectors.op.bind(this.vectors);
    const [evenSum, evenGap, oddSum, oddGap] = [this.plus(a, c), this.minus(a, c), this.plus(b, d), this.minus(b, d)];
    return [
      this.plus(evenSum, oddSum),
      [op(SUB, evenGap[0], oddGap[1]), op(ADD, evenGap[1], oddGap[0])],
      this.minus(evenSum, oddSum),
      [op(ADD, evenGap[0], oddGap[1]), op(SUB, evenGap[1], oddGap[0])],
    ];
  }

  private transposed(points: Complex[]): Complex[] {
    const [re, im] = [0, 1].map((part) => this.vectors.transpose(points.map((point) => point[part])));
    return FOUR.map((k) => [re[k], im[k]]);
  }

  private plus(a: Complex, b: Complex): Complex {
    return [this.vectors.op(ADD, a[0], b[0]), this.vectors.op(ADD, a[1], b[1])];
  }

  private minus(a: Complex, b: Complex): Complex {
    return [this.vectors.op(SUB, a[0], b[0]), this.vectors.op(SUB, a[1], b[1])];
  }

  private times([a, b]: Complex, [c, d]: Complex): Complex {
    const op = this.vectors.op.bind(this.vectors);
    return [op(SUB, op(MUL, a, c), op(MUL, b, d)), op(ADD, op(MUL, a, d), op(MUL, b, c))];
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
