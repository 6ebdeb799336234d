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

const { add: ADD, sub: SUB, mul: MUL } = LANEWISE.f32 as Record<string, number>;

/** Four real parts, then their four imaginary parts. */
const GROUP_BYTES = 32;
/** Sixteen bins, which the last level of the transform makes together. */
const CHUNK_BYTES = 4 * GROUP_BYTES;
/**
 * Eight bins of one partition. A row holds those bins of every partition, so that memory is read in order. With longer
 * slots, the sums of products no longer fit in the registers.
 */
export const SLOT_BYTES = 2 * GROUP_BYTES;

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
}

/** r, r² and r³ for each block of each level, where r⁴ is the constant of the block's modulus. 2·size floats at most. */
export function twiddlesOf(size: number): number[] {
  const twiddles: number[] = [];
  let angles = [Math.PI / 8];
  for (let length = size; length >= 4; length /= 4) {
    // The last level works on four blocks at once, one in each lane.
    const lanes = length === 4 ? 4 : 1;
    for (let block = 0; block < angles.length; block += lanes) {
      const together = angles.slice(block, block + lanes);
      const roots = together.map((angle) => [cos(angle), sin(angle)]);
      for (let power = 1, factors = roots; power <= 3; power++) {
        for (const part of [0, 1]) for (const factor of factors) twiddles.push(factor[part]);
        factors = factors.map(([a, b], k) => [a * roots[k][0] - b * roots[k][1], a * roots[k][1] + b * roots[k][0]]);
      }
    }
    angles = angles.flatMap((angle) => [0, 1, 2, 3].map((quarter) => (angle + (quarter * Math.PI) / 2) / 4));
  }
  return twiddles;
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

  /** Takes a block of input, and adds the stage's next two blocks to the output. */
  run(): Func {
    const { at } = this;
    this.transformInput(at.inputSpectra, 1, (chunk, row, factors) => {
      const bins = [0, 1].flatMap((half) => this.sumOfProducts(row, half * this.rowBytes));
      const points = this.transposed(this.join(bins, factors()));
      points.forEach((point, k) => this.put(chunk, at.work + k * GROUP_BYTES, point));
    });
    for (const level of this.levels.toReversed()) this.pass(level, (points, factors) => this.join(points, factors));
    this.addToOutput();
    return this.func;
  }

  private get rowBytes(): number {
    return this.at.partitions * SLOT_BYTES;
  }

  private transformInput(spectra: number, gain: number, then: (chunk: number, row: number, factors: () => Complex[]) => void): void {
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
      this.split(points, factors()).forEach((bins, k) =>
        this.put(target, spectra + (k >> 1) * rowBytes + (k & 1) * GROUP_BYTES, bins),
      );
      then(chunk, row, factors);
      code.advance(row, 2 * rowBytes).set(row);
      code.advance(twiddle, 3 * GROUP_BYTES).set(twiddle);
    });
  }

  /** Σ input[slot + p] · response[p] for the row at `row + base`: to the end of the input's row, then from its start. */
  private sumOfProducts(row: number, base: number): Complex[] {
    const { at, code, func, vectors, rowBytes } = this;
    const sums = [0, 1].map((): Complex => [vectors.splatOf('f32', 0)[0], vectors.splatOf('f32', 0)[0]]);
    const [input, response, end] = [this.sum(row, SLOT), func.integer(), func.integer()];
    code.get(row).set(response).get(row).const(rowBytes).byte(OP.add).set(end);
    const until = (ending: number, other: number) =>
      code.repeat(() => {
        sums.forEach((sum, k) => {
          const x = this.get(input, at.inputSpectra + base + k * GROUP_BYTES);
          const h = this.get(response, at.responseSpectra + base + k * GROUP_BYTES);
          vectors.assign(sum, this.plus(sum, this.times(x, h)));
        });
        code.advance(other, SLOT_BYTES).set(other).advance(ending, SLOT_BYTES).get(end).byte(OP.ltU);
      });
    until(input, response);
    code.get(row).set(input);
    code.get(SLOT).when(() => until(response, input));
    return sums;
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
