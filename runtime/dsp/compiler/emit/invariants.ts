/** Emits the values that stay the same throughout a block, each where it is cheapest. */
import type { Value } from '../../kernel/ir.ts';
import { type PassAnalysis, PER_SAMPLE, PER_SETTING } from '../analysis.ts';
import type { Code } from '../wasm/code.ts';
import { OP } from '../wasm/opcodes.ts';
import { emitPattern } from './patterns.ts';
import { loadSlot, RECORD, type RecordLayout, type Slot, storeSlot } from './record.ts';
import { type Lanes, Vectors } from './vectors.ts';

export interface EmitOptions {
  readonly blockSize: number;
  readonly hoist: boolean;
  readonly stage: boolean;
  /** Many units will run the code, so it is worth making longer. */
  readonly unroll: boolean;
  readonly clock: number;
  readonly zeroPage: number;
  readonly trashPage: number;
  readonly scratch: number;
}

/** What the passes of one function share. */
export interface Frame {
  readonly options: EmitOptions;
  readonly layout: RecordLayout;
  /** Runs when a setting has changed. */
  readonly onStale: Vectors;
  /** Runs for every record before any runs its passes. */
  readonly ahead: Frame | undefined;
  /** Runs before the first pass. */
  readonly atStart: Vectors;
  readonly hoisted: Map<Value, Slot>;
  /** The offset of each pattern. */
  readonly patterns: Map<Value, number>;
  readonly computedOnStale: Map<Value, Lanes>;
  readonly cellsAtStart: Map<number, Lanes>;
  /** The `last` values of the passes so far. */
  readonly kept: Map<Value, Lanes>;
}

/** A loop stalls on a chain of invariants this long, so such chains are computed for all records before any loop runs. */
const SHORTEST_LEAD_TIME = 6;

export class Invariants {
  readonly vectors: Vectors;
  private readonly known = new Map<Value, Lanes>();
  private readonly pointers = new Map<Value, number[]>();
  private ahead: Invariants | undefined;

  constructor(
    private readonly frame: Frame,
    readonly analysis: PassAnalysis,
    code: Code,
  ) {
    this.vectors = new Vectors(frame.atStart.func, code);
  }

  of(value: Value): Lanes {
    let lanes = this.known.get(value);
    if (!lanes) this.known.set(value, (lanes = this.compute(value)));
    return lanes;
  }

  patternAt(pattern: Value): number {
    const { frame } = this;
    if (!frame.patterns.has(pattern)) frame.patterns.set(pattern, emitPattern(frame, this, pattern));
    return frame.patterns.get(pattern)!;
  }

  /** An address for each lane, in integer locals. */
  pointersTo(address: Value): number[] {
    const { code, func } = this.vectors;
    const { layout } = this.frame;
    if (this.pointers.has(address)) return this.pointers.get(address)!;
    const vector = address.op === 'port' ? undefined : this.of(address)[0];
    const pointers = Array.from({ length: layout.lanes }, (_, lane) => {
      const local = func.integer();
      if (vector === undefined) code.get(RECORD).load(layout.port(address.data, lane));
      else code.extract(vector, lane);
      code.set(local);
      return local;
    });
    this.pointers.set(address, pointers);
    return pointers;
  }

  /** An integer local that is 0 if every lane has the same address. */
  differences(address: Value): number {
    const { code, func } = this.vectors;
    const [first, ...others] = this.pointersTo(address);
    const local = func.integer();
    code.const(0);
    for (const other of others) code.get(first).get(other).byte(OP.xor).byte(OP.or);
    code.set(local);
    return local;
  }

  private compute(value: Value): Lanes {
    const { frame, vectors } = this;
    const pace = this.analysis.paceOf(value);
    if (pace === PER_SAMPLE) throw new Error('a value that varies within a block is used where one may not');
    if (value.op === 'state' || value.op === 'blockState') {
      if (!frame.cellsAtStart.has(value.data)) {
        frame.cellsAtStart.set(value.data, frame.layout.loadCell(frame.atStart, value.data));
      }
      return frame.cellsAtStart.get(value.data)!;
    }
    if (value.op === 'last') {
      if (!frame.kept.has(value)) throw new Error('lastOf is used before its pass has ended');
      return frame.kept.get(value)!;
    }
    if (frame.ahead && this.analysis.leadTimeOf(value) >= SHORTEST_LEAD_TIME) {
      this.ahead ??= new Invariants(frame.ahead, this.analysis, frame.ahead.atStart.code);
      const slot = frame.layout.slotFor(value.type, this.analysis.wide.has(value));
      storeSlot(this.ahead.vectors, slot, this.ahead.of(value));
      return loadSlot(vectors, slot);
    }
    if (pace !== PER_SETTING || !frame.options.hoist || value.args.length === 0) {
      return this.evaluate(vectors, value, (arg) => this.of(arg));
    }
    if (!frame.hoisted.has(value)) {
      const slot = frame.layout.slotFor(value.type, this.analysis.wide.has(value));
      frame.hoisted.set(value, slot);
      storeSlot(frame.onStale, slot, this.onStale(value));
    }
    return loadSlot(vectors, frame.hoisted.get(value)!);
  }

  /** A value that depends only on settings, in the code that runs when one has changed. */
  onStale(value: Value): Lanes {
    const { computedOnStale, onStale, layout } = this.frame;
    if (value.op === 'setting') layout.settings.add(value.data);
    if (!computedOnStale.has(value)) {
      computedOnStale.set(
        value,
        this.evaluate(onStale, value, (arg) => this.onStale(arg)),
      );
    }
    return computedOnStale.get(value)!;
  }

  private evaluate(vectors: Vectors, value: Value, operand: (arg: Value) => Lanes): Lanes {
    const { op, type, data, args } = value;
    const { layout, options } = this.frame;
    if (op === 'const') return vectors.splatOf(type, data);
    if (op === 'zeroPage' || op === 'trashPage') return vectors.splatOf(type, options[op]);
    if (op === 'clock') return vectors.gatherDoubles(vectors.splatOf('i32', options.clock)[0], true);
    if (op === 'port') return loadSlot(vectors, layout.slotFor(type, false, layout.port(data, 0)));
    if (op === 'setting') return layout.loadCell(vectors, data);
    return vectors.apply(value, args.map(operand), layout.lanes === 1 && !this.analysis.wide.has(value));
  }
}
