/** Emits the values of one function, and keeps its locals. */
import { OP } from '../../compiler/wasm/opcodes.ts';
import { isInteger, type Node, type Source, type ValueType } from '../ir.ts';
import type { PureFunction, Slot, Value } from '../trace.ts';
import { CLOCK, WORD } from './layout.ts';
import { SCALAR, type ScalarCode, type ScalarFunction } from './wasm.ts';

/** Where things are in the memory and in the module. */
export interface Places {
  readonly base: number;
  addressOf(slot: Slot): number;
  /** The flag that makes a kernel recompute what it has hoisted from the slot, or 0. */
  staleFlagOf(slot: Slot): number;
  clockAt(clock: number): number;
  memoOf(pure: PureFunction): number;
}

const ON_DOUBLES: Partial<Record<Source, number>> = {
  add: SCALAR.f64Add, sub: SCALAR.f64Sub, mul: SCALAR.f64Mul, div: SCALAR.f64Div,
  neg: SCALAR.f64Neg, abs: SCALAR.f64Abs, sqrt: SCALAR.f64Sqrt,
  floor: SCALAR.f64Floor, ceil: SCALAR.f64Ceil, trunc: SCALAR.f64Trunc,
  eq: SCALAR.f64Eq, ne: SCALAR.f64Ne, lt: SCALAR.f64Lt, le: SCALAR.f64Le,
}; // prettier-ignore

const ON_INTEGERS: Partial<Record<Source, number>> = {
  and: OP.and, or: OP.or, xor: OP.xor, shl: SCALAR.shl, shr: SCALAR.shr,
  intAdd: OP.add, intMul: OP.mul, intRem: SCALAR.rem, unsigned: SCALAR.u32ToF64,
}; // prettier-ignore

const COMPARING_INTEGERS: Partial<Record<Source, number>> = {
  eq: SCALAR.eq, ne: SCALAR.ne, lt: SCALAR.lt, le: SCALAR.le,
}; // prettier-ignore

/** These must be worked out where they stand, as a later store could change them. */
const READS_MEMORY = new Set<Source>(['slot', 'readSingle', 'readDouble', 'isSet']);

export class Values {
  private readonly code: ScalarCode;
  private readonly free: Record<ValueType, number[]> = { f64: [], i32: [] };
  /** Those that have a local, oldest first. */
  private readonly live: Node[] = [];

  constructor(
    private readonly func: ScalarFunction,
    private readonly places: Places,
  ) {
    this.code = func.code;
  }

  get mark(): number {
    return this.live.length;
  }

  /** Frees the locals taken since `mark`, since V8's compile time grows with their number. */
  releaseTo(mark: number): void {
    while (this.live.length > mark) {
      const node = this.live.pop()!;
      this.free[node.type].push(node.local);
    }
  }

  /** A value that is used once is worked out there instead. */
  define(node: Node): void {
    node.local = -1;
    const isGiven = node.source === 'given';
    if (!isGiven && node.uses < (READS_MEMORY.has(node.source) ? 1 : 2)) return;
    if (!isGiven) this.compute(node);
    node.local = this.free[node.type].pop() ?? this.func.local(node.type);
    this.live.push(node);
    if (!isGiven) this.code.set(node.local);
  }

  push(given: Value, type: ValueType): ScalarCode {
    const { code } = this;
    const value = resolve(given);
    if (typeof value === 'number') return type === 'i32' ? code.const(value) : code.double(value);
    const node = value as Node;
    if (node.local >= 0) code.get(node.local);
    else this.compute(node);
    if (node.type === type) return code;
    return type === 'f64' ? code.byte(SCALAR.i32ToF64) : code.toInteger();
  }

  /** Leaves an integer that is 0 if the value is. */
  pushTruth(value: Value): ScalarCode {
    return isInteger(resolve(value)) ? this.push(value, 'i32') : this.push(value, 'f64').double(0).byte(SCALAR.f64Ne);
  }

  store(slot: Slot, value: Value): void {
    const { code, places } = this;
    code.const(0);
    this.storeAt(slot.type, places.addressOf(slot), value);
    const flag = places.staleFlagOf(slot);
    if (flag !== 0) code.const(0).const(1).store(flag);
  }

  /** The address, less `offset`, is on the stack. */
  storeAt(type: Slot['type'], offset: number, value: Value): void {
    if (type === 'i32') this.push(value, 'i32').store(offset);
    else if (type === 'f64') this.push(value, 'f64').memory(SCALAR.f64Store, offset);
    else this.push(value, 'f64').byte(SCALAR.f64ToF32).memory(SCALAR.f32Store, offset);
  }

  private loadAt(type: Slot['type'], offset: number): ScalarCode {
    if (type === 'i32') return this.code.load(offset);
    if (type === 'f64') return this.code.memory(SCALAR.f64Load, offset);
    return this.code.memory(SCALAR.f32Load, offset).byte(SCALAR.f32ToF64);
  }

  private apply(opcode: number, operands: readonly Value[], type: ValueType): ScalarCode {
    for (let i = 0; i < operands.length; i++) this.push(operands[i], type);
    return this.code.byte(opcode);
  }

  private compute({ source, type, operands, subject }: Node): ScalarCode {
    const { code, places } = this;
    switch (source) {
      case 'slot':
        code.const(0);
        return this.loadAt((subject as Slot).type, places.addressOf(subject as Slot));
      case 'single':
        return this.push(operands[0], 'f64').byte(SCALAR.f64ToF32).byte(SCALAR.f32ToF64);
      case 'integer':
        return this.push(operands[0], 'i32');
      case 'select':
        this.push(operands[1], type);
        this.push(operands[2], type);
        return this.pushTruth(operands[0]).byte(SCALAR.select);
      case 'readSingle':
      case 'readDouble':
        this.push(operands[0], 'i32');
        return this.loadAt(source === 'readSingle' ? 'f32' : 'f64', subject as number);
      case 'pure':
        return this.apply(OP.call, operands, 'f64').unsigned(places.memoOf(subject as PureFunction));
      case 'now':
        return code.const(0).memory(SCALAR.f64Load, places.base + WORD.now);
      case 'isSet':
        code.const(0).memory(SCALAR.f64Load, places.clockAt(subject as number) + CLOCK.turn);
        return code.double(Infinity).byte(SCALAR.f64Lt);
    }
    const onIntegers = ON_INTEGERS[source] ?? (operands.every(isInteger) ? COMPARING_INTEGERS[source] : undefined);
    return onIntegers ? this.apply(onIntegers, operands, 'i32') : this.apply(ON_DOUBLES[source]!, operands, 'f64');
  }
}

/** The caller's value, for a parameter of an inlined procedure. */
export const resolve = (value: Value): Value => (typeof value === 'number' ? value : ((value as Node).alias ?? value));
