/** Emits lane-wise arithmetic. Every value is four lanes in locals: one vector, or two for doubles. */
import { ofFour, type Value, type ValueType } from '../../kernel/ir.ts';
import type { Code, Func } from '../wasm/code.ts';
import { LANEWISE, SIMD } from '../wasm/opcodes.ts';

export type Lanes = readonly number[];
type Pattern = readonly [number, number, number, number];

const isZero = ({ op, data }: Value) => op === 'const' && Object.is(data, 0);

/** One constant's bytes. A buffer for each would be a large part of the time to emit a kernel. */
const STAGED_BYTES = new Uint8Array(16);
const STAGED = {
  f32: new Float32Array(STAGED_BYTES.buffer),
  f64: new Float64Array(STAGED_BYTES.buffer),
  i32: new Int32Array(STAGED_BYTES.buffer),
};

export class Vectors {
  /** By the local that holds their addresses. Any store ends them: see `forgetReads`. */
  private readonly fours = new Map<number, number[]>();

  constructor(
    readonly func: Func,
    /** Where instructions go. */
    public code: Code,
  ) {}

  /** Takes the vector on the stack into a new local. */
  keep(): number {
    const local = this.func.vector();
    this.code.set(local);
    return local;
  }

  op(opcode: number, ...operands: number[]): number {
    for (const operand of operands) this.code.get(operand);
    this.code.simd(opcode);
    return this.keep();
  }

  /** Picks four 32-bit lanes: 0 to 3 from `a`, 4 to 7 from `b`. */
  shuffle(a: number, b: number, pattern: Pattern): number {
    this.code.get(a).get(b).simd(SIMD.shuffle);
    for (const lane of pattern) for (let byte = 0; byte < 4; byte++) this.code.byte(4 * lane + byte);
    return this.keep();
  }

  constant(values: Float64Array | Int32Array): number {
    (values instanceof Float64Array ? STAGED.f64 : STAGED.i32).set(values);
    return this.staged();
  }

  private staged(): number {
    this.code.simd(SIMD.const).raw(STAGED_BYTES);
    return this.keep();
  }

  splatOf(type: ValueType, number: number): Lanes {
    STAGED[type === 'mask' ? 'i32' : type].fill(number);
    const local = this.staged();
    return type === 'f64' ? [local, local] : [local];
  }

  /** One lane in all four. */
  spread(from: Lanes, lane: number): Lanes {
    if (from.length === 1) return [this.shuffle(from[0], from[0], [lane, lane, lane, lane])];
    const [source, low] = [from[lane >> 1], 2 * (lane & 1)];
    const half = this.shuffle(source, source, [low, low + 1, low, low + 1]);
    return [half, half];
  }

  /** One lane of each of four spread values. */
  collect([a, b, c, d]: readonly Lanes[]): Lanes {
    if (a.length === 2) return [this.shuffle(a[0], b[0], [0, 1, 4, 5]), this.shuffle(c[0], d[0], [0, 1, 4, 5])];
    return [this.shuffle(this.shuffle(a[0], b[0], [0, 4, 1, 5]), this.shuffle(c[0], d[0], [0, 4, 1, 5]), [0, 1, 4, 5])];
  }

  /** The last lane of `before`, then the first three of `now`. */
  delayed(before: Lanes, now: Lanes): Lanes {
    if (now.length === 1) return [this.shuffle(before[0], now[0], [3, 4, 5, 6])];
    return [this.shuffle(before[1], now[0], [2, 3, 4, 5]), this.shuffle(now[0], now[1], [2, 3, 4, 5])];
  }

  transpose([a, b, c, d]: readonly number[]): number[] {
    const pairs = (pattern: Pattern) => [this.shuffle(a, b, pattern), this.shuffle(c, d, pattern)];
    return [pairs([0, 4, 1, 5]), pairs([2, 6, 3, 7])].flatMap(([first, second]) => [
      this.shuffle(first, second, [0, 1, 4, 5]),
      this.shuffle(first, second, [2, 3, 6, 7]),
    ]);
  }

  /** The sum of each vector's lanes, always added as (0 + 1) + (2 + 3). */
  sums([a, b, c, d]: readonly number[]): number {
    const paired = (x: number, y: number) =>
      this.op(LANEWISE.f32.add!, this.shuffle(x, y, [0, 2, 4, 6]), this.shuffle(x, y, [1, 3, 5, 7]));
    return paired(paired(a, b), paired(c, d));
  }

  /** With `areAlike`, all lanes hold one number, which saves half the work of doubles. */
  apply(value: Value, operands: readonly Lanes[], areAlike: boolean): Lanes {
    const { op, type, args } = value;
    const halves = (make: (half: number) => number): Lanes => {
      const low = make(0);
      return [low, areAlike ? low : make(1)];
    };
    const [x] = operands;
    const from = args[0].type;
    switch (op) {
      case 'bits':
        return x;
      case 'lanes':
        return this.collect(operands);
      case 'sumLanes':
        return [this.sums([x[0], x[0], x[0], x[0]])];
      case 'load':
      case 'gather':
        if (ofFour(value) > 0 && areAlike) return [this.gather(x[0], true, 4 * (ofFour(value) - 1))];
        if (ofFour(value) > 0) return [this.gatherFours(x[0])[ofFour(value) - 1]];
        return type === 'f64' ? this.gatherDoubles(x[0], areAlike) : [this.gather(x[0], areAlike)];
      case 'highWord':
        return [this.shuffle(x[0], x[1], [1, 3, 5, 7])];
      case 'lowWord':
        return [this.shuffle(x[0], x[1], [0, 2, 4, 6])];
      case 'abs':
      case 'neg': {
        // V8 would make the mask for these anew at each use.
        const [sign] = this.splatOf(type, -0);
        const one = (half: number) => this.op(op === 'abs' ? SIMD.andNot : SIMD.xor, x[half], sign);
        return type === 'f64' ? halves(one) : [one(0)];
      }
      case 'fromHighWord':
        return halves((half) => this.shuffle(this.splatOf('i32', 0)[0], x[0], half ? [2, 6, 3, 7] : [0, 4, 1, 5]));
      case 'select':
        if (type !== 'f64') return [this.select(args, x[0], operands[1][0], operands[2][0])];
        return halves((half) => {
          const mask = areAlike ? x[0] : this.shuffle(x[0], x[0], half ? [2, 2, 3, 3] : [0, 0, 1, 1]);
          return this.select(args, mask, operands[1][half], operands[2][half]);
        });
      case 'fromUnsigned':
      case 'convert': {
        if (type === 'f64') {
          const opcode = op === 'fromUnsigned' ? SIMD.u32ToF64 : from === 'f32' ? SIMD.f32ToF64 : SIMD.i32ToF64;
          return halves((half) => this.op(opcode, half ? this.shuffle(x[0], x[0], [2, 3, 2, 3]) : x[0]));
        }
        if (from !== 'f64') return [this.op(type === 'f32' ? SIMD.i32ToF32 : SIMD.f32ToI32, x[0])];
        const [low, high] = halves((half) => this.op(type === 'f32' ? SIMD.f64ToF32 : SIMD.f64ToI32, x[half]));
        return [this.shuffle(low, high, [0, 1, 4, 5])];
      }
      case 'shl':
      case 'shr':
      case 'shrUnsigned':
        this.code.get(x[0]).const(value.data).simd(LANEWISE.i32[op]!);
        return [this.keep()];
      default: {
        const lanewise = (half: number) => this.op(LANEWISE[from][op]!, ...operands.map((operand) => operand[half]));
        if (from !== 'f64') return [lanewise(0)];
        const [low, high] = halves(lanewise);
        return type === 'mask' ? [areAlike ? low : this.shuffle(low, high, [0, 2, 4, 6])] : [low, high];
      }
    }
  }

  private select(args: readonly Value[], mask: number, whenTrue: number, whenFalse: number): number {
    if (isZero(args[2])) return this.op(SIMD.and, whenTrue, mask);
    if (isZero(args[1])) return this.op(SIMD.andNot, whenFalse, mask);
    return this.op(SIMD.bitselect, whenTrue, whenFalse, mask);
  }

  private gather(addresses: number, areAlike: boolean, offset = 0): number {
    this.code.extract(addresses, 0).access(SIMD.load32Splat, offset);
    let gathered = this.keep();
    for (let lane = 1; lane < (areAlike ? 1 : 4); lane++) {
      this.code.extract(addresses, lane).get(gathered).access(SIMD.load32Lane, offset, lane);
      gathered = this.keep();
    }
    return gathered;
  }

  private gatherFours(addresses: number): number[] {
    const row = (lane: number) => (this.code.extract(addresses, lane).access(SIMD.load, 0), this.keep());
    if (!this.fours.has(addresses)) this.fours.set(addresses, this.transpose([0, 1, 2, 3].map(row)));
    return this.fours.get(addresses)!;
  }

  forgetReads(): void {
    this.fours.clear();
  }

  gatherDoubles(addresses: number, areAlike: boolean): Lanes {
    const one = (lane: number) => (this.code.extract(addresses, lane).access(SIMD.load64Splat, 0), this.keep());
    if (!areAlike) return this.collect([0, 1, 2, 3].map(one).map((half) => [half, half]));
    const half = one(0);
    return [half, half];
  }

  /** Copies values into locals that outlast a loop's turn. No target may be read as a later source. */
  assign(targets: Lanes, values: Lanes): void {
    targets.forEach((target, half) => {
      if (half === 0 || target !== targets[0]) this.code.get(values[half]).set(target);
    });
  }

  /** New locals with the same values. With `areAlike`, both halves of a double share one. */
  copy(values: Lanes, areAlike = false): Lanes {
    const copied = (local: number) => (this.code.get(local), this.keep());
    const low = copied(values[0]);
    return values.length === 1 ? [low] : [low, areAlike ? low : copied(values[1])];
  }
}
