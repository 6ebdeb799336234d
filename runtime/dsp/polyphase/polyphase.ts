/** The inner loop of a polyphase resampler, in WebAssembly SIMD. In JavaScript it took ten times as long. */
import { Vectors } from '../compiler/emit/vectors.ts';
import { Func } from '../compiler/wasm/code.ts';
import { ModuleWriter } from '../compiler/wasm/module.ts';
import { LANEWISE, OP, SIMD } from '../compiler/wasm/opcodes.ts';

const { add: ADD, sub: SUB, mul: MUL } = LANEWISE.f32 as Record<string, number>;

const PAGE = 65536;
const [MOST_POINTS, WINDOW_LENGTH] = [64, 32768];
const ROW = 4 * MOST_POINTS;
const AT = {
  starts: 0,
  rows: ROW,
  fractions: 2 * ROW,
  results: 3 * ROW,
  window: 4 * ROW,
  banks: 4 * ROW + 4 * WINDOW_LENGTH,
};

/** `run(pointBytes, tapBytes)`: each point's sums with its row and the next, and the line between those. */
function emitRun(): Func {
  const func = new Func(2);
  const { code } = func;
  const vectors = new Vectors(func, code);
  const [POINT_BYTES, TAP_BYTES] = [0, 1];
  const [point, sample, row, next, end] = [0, 1, 2, 3, 4].map(() => func.integer());
  const load = (address: number, base = 0, opcode: number = SIMD.load) => (
    code.get(address).access(opcode, base),
    vectors.keep()
  );
  code.repeat(() => {
    code.get(point).load(AT.starts).const(4).byte(OP.mul).set(sample);
    code.get(point).load(AT.rows).set(row);
    code.get(row).get(TAP_BYTES).byte(OP.add).set(next).get(next).set(end);
    const sums = [0, 1].map(() => vectors.splatOf('f32', 0)[0]);
    code.repeat(() => {
      const x = load(sample, AT.window);
      vectors.assign(
        sums,
        [row, next].map((taps, k) => vectors.op(ADD, sums[k], vectors.op(MUL, x, load(taps)))),
      );
      code.advance(sample, 16).set(sample).advance(next, 16).set(next);
      code.advance(row, 16).get(end).byte(OP.ltU);
    });
    const change = vectors.op(MUL, vectors.op(SUB, sums[1], sums[0]), load(point, AT.fractions, SIMD.load32Splat));
    const parts = vectors.op(ADD, sums[0], change);
    const total = vectors.sums([parts, parts, parts, parts]);
    code.get(point).get(total).access(SIMD.store32Lane, AT.results, 0);
    code.advance(point, 4).get(POINT_BYTES).byte(OP.ltU);
  });
  return func;
}

/** Rows of `taps` weights, a multiple of 4, for each of `phases` fractions of a sample and then for a whole one. */
export interface Bank {
  readonly address: number;
  readonly taps: number;
  readonly phases: number;
}

export class Polyphase {
  static readonly MOST_POINTS = MOST_POINTS;

  /** The samples to be read. */
  readonly window: Float32Array;
  readonly results: Float32Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly fractions: Float32Array;
  private readonly floats: Float32Array;
  private readonly run: (pointBytes: number, tapBytes: number) => void;
  private used = AT.banks;

  /** `capacity` is the count of weights in all the banks that it may get. Pages that are never used cost nothing. */
  constructor(capacity: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((AT.banks + 4 * capacity) / PAGE) });
    const writer = new ModuleWriter();
    writer.add(emitRun(), 'run');
    const module = new WebAssembly.Module(writer.encode());
    this.run = new WebAssembly.Instance(module, { engine: { memory, routines() {} } }).exports.run as typeof this.run;
    const { buffer } = memory;
    [this.starts, this.rows] = [AT.starts, AT.rows].map((at) => new Int32Array(buffer, at, MOST_POINTS));
    [this.fractions, this.results] = [AT.fractions, AT.results].map((at) => new Float32Array(buffer, at, MOST_POINTS));
    this.window = new Float32Array(buffer, AT.window, WINDOW_LENGTH);
    this.floats = new Float32Array(buffer);
  }

  /** `weightAt` takes a distance in samples. */
  addBank(taps: number, phases: number, weightAt: (distance: number) => number): Bank {
    const address = this.used;
    for (let phase = 0; phase <= phases; phase++) {
      for (let tap = 0; tap < taps; tap++, this.used += 4)
        this.floats[this.used / 4] = weightAt(tap - (taps / 2 - 1) - phase / phases);
    }
    return { address, taps, phases };
  }

  /** Says where the next runs read. `origin` is the position of the window's first sample, with room for half the taps. */
  aim(bank: Bank, positions: Float64Array, count: number, origin: number): void {
    const { starts, rows, fractions } = this;
    const { address, taps, phases } = bank;
    for (let point = 0; point < count; point++) {
      const place = (positions[point] - origin - (taps / 2 - 1)) * phases;
      const whole = place | 0;
      starts[point] = (whole / phases) | 0;
      rows[point] = address + 4 * taps * (whole - starts[point] * phases);
      fractions[point] = place - whole;
    }
  }

  /** Fills `results` from `window`. */
  read(bank: Bank, count: number): void {
    this.run(4 * count, 4 * bank.taps);
  }
}
