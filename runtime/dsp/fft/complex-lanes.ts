/** Emits arithmetic on four complex numbers at once, and the butterflies of convolution-stage.ts. */
import type { Vectors } from '../compiler/emit/vectors.ts';
import { LANEWISE } from '../compiler/wasm/opcodes.ts';

const { add: ADD, sub: SUB, mul: MUL } = LANEWISE.f32 as Record<string, number>;

/** The locals that hold four complex numbers. */
export type Complex = readonly [re: number, im: number];

export class ComplexLanes {
  constructor(private readonly vectors: Vectors) {}

  /** yⱼ = Σ xₖ·rᵏ·iʲᵏ */
  split([first, ...rest]: Complex[], factors: Complex[]): Complex[] {
    return this.fourPoints([first, ...rest.map((point, k) => this.times(point, factors[k]))]);
  }

  /** Four times the inverse of `split`. Swapping the parts of a number before and after conjugates an operation. */
  join(points: Complex[], factors: Complex[]): Complex[] {
    const swapped = ([re, im]: Complex): Complex => [im, re];
    const [first, ...rest] = this.fourPoints(points.map(swapped));
    return [first, ...rest.map((point, k) => this.times(point, factors[k]))].map(swapped);
  }

  fourPoints([a, b, c, d]: Complex[]): Complex[] {
    const op = this.vectors.op.bind(this.vectors);
    const [evenSum, evenGap, oddSum, oddGap] = [this.plus(a, c), this.minus(a, c), this.plus(b, d), this.minus(b, d)];
    return [
      this.plus(evenSum, oddSum),
      [op(SUB, evenGap[0], oddGap[1]), op(ADD, evenGap[1], oddGap[0])],
      this.minus(evenSum, oddSum),
      [op(ADD, evenGap[0], oddGap[1]), op(SUB, evenGap[1], oddGap[0])],
    ];
  }

  transposed(points: Complex[]): Complex[] {
    const [re, im] = [0, 1].map((part) => this.vectors.transpose(points.map((point) => point[part])));
    return re.map((lanes, k) => [lanes, im[k]]);
  }

  plus(a: Complex, b: Complex): Complex {
    return [this.vectors.op(ADD, a[0], b[0]), this.vectors.op(ADD, a[1], b[1])];
  }

  minus(a: Complex, b: Complex): Complex {
    return [this.vectors.op(SUB, a[0], b[0]), this.vectors.op(SUB, a[1], b[1])];
  }

  times([a, b]: Complex, [c, d]: Complex): Complex {
    const op = this.vectors.op.bind(this.vectors);
    return [op(SUB, op(MUL, a, c), op(MUL, b, d)), op(ADD, op(MUL, a, d), op(MUL, b, c))];
  }
}
