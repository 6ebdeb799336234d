/** A WebAssembly encoder of our own, because importing the lightest library costs half of Node's start-up. */
import { I32, NO_RESULT, OP, SIMD, V128 } from './opcodes.ts';

/** A growing run of instructions. */
export class Code {
  private data = new Uint8Array(64);
  length = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.data.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.data);
    this.data = larger;
  }

  byte(value: number): this {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
    return this;
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.data.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  append(other: Code): this {
    return this.raw(other.bytes);
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  get(local: number): this {
    return this.byte(OP.localGet).unsigned(local);
  }

  set(local: number): this {
    return this.byte(OP.localSet).unsigned(local);
  }

  const(value: number): this {
    let rest = value | 0;
    this.byte(OP.const);
    for (; rest > 63 || rest < -64; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest & 0x7f);
  }

  call(index: number): this {
    return this.byte(OP.call).unsigned(index);
  }

  load(offset: number): this {
    return this.byte(OP.load).byte(2).unsigned(offset);
  }

  store(offset: number): this {
    return this.byte(OP.store).byte(2).unsigned(offset);
  }

  simd(opcode: number): this {
    return this.byte(OP.simd).unsigned(opcode);
  }

  /** A vector load or store. */
  access(opcode: number, offset: number, lane?: number): this {
    this.simd(opcode).byte(2).unsigned(offset);
    return lane === undefined ? this : this.byte(lane);
  }

  extract(local: number, lane: number): this {
    return this.get(local).simd(SIMD.extractLane).byte(lane);
  }

  /** Runs `body` if the value on the stack is not 0. */
  when(body: () => void, otherwise?: () => void): this {
    this.byte(OP.if).byte(NO_RESULT);
    body();
    if (otherwise) {
      this.byte(OP.else);
      otherwise();
    }
    return this.byte(OP.end);
  }

  /** Runs `body` at least once, and again while the value that it leaves on the stack is not 0. */
  repeat(body: () => void): this {
    this.byte(OP.loop).byte(NO_RESULT);
    body();
    return this.byte(OP.brIf).byte(0).byte(OP.end);
  }

  /** Adds to a local and leaves the sum on the stack. */
  advance(local: number, step: number): this {
    return this.get(local).const(step).byte(OP.add).byte(OP.localTee).unsigned(local);
  }

  /** Runs `body` with `counter` at 0, `step`… up to `end`, which is above 0. */
  countUp(counter: number, end: number, step: number, body: () => void): this {
    return this.const(0)
      .set(counter)
      .repeat(() => {
        body();
        this.advance(counter, step).const(end).byte(OP.ltU);
      });
  }
}

/** A function of up to two integers that returns nothing. */
export class Func {
  readonly code = new Code();
  private readonly locals: number[] = [];

  constructor(readonly parameters: 0 | 1 | 2) {}

  integer(): number {
    return this.parameters + this.locals.push(I32) - 1;
  }

  vector(): number {
    return this.parameters + this.locals.push(V128) - 1;
  }

  encode(): Code {
    const runs: [count: number, type: number][] = [];
    for (const type of this.locals) {
      if (runs.at(-1)?.[1] === type) runs.at(-1)![0]++;
      else runs.push([1, type]);
    }
    const body = new Code().unsigned(runs.length);
    for (const [count, type] of runs) body.unsigned(count).byte(type);
    return body.append(this.code).byte(OP.end);
  }
}
