/** Turns what traced handlers do into statements. */
import { type Action, type Block, isInteger, MOST_VALUES, Node, Procedure, type Source, type Statement } from './ir.ts';
import { and, intAdd, intMul, le, select, shr } from './operations.ts';
import {
  giveUp,
  type Operator,
  type PureFunction,
  type Recorder,
  type Samples,
  type Slot,
  Traced,
  type Validity,
  type Value,
} from './trace.ts';

const GIVES_TRUTH = new Set<Source>(['eq', 'ne', 'lt', 'le', 'isSet']);
const GIVES_INTEGER = new Set<Source>(['integer', 'and', 'or', 'xor', 'shl', 'shr', 'intAdd', 'intMul', 'intRem']);
const KEEPS_SINGLE = new Set<Source>(['neg', 'abs', 'floor', 'ceil', 'trunc']);
const NO_VALUES: readonly Value[] = [];
const BYTES = { f32: 4, f64: 8 };
const LONGEST_ROW = 8;

const isSingle = (value: Value) => (typeof value === 'number' ? Math.fround(value) === value : value.isSingle);

/** The slots that say where a buffer is. */
export interface BufferSlots {
  readonly address: Slot;
  readonly length: Slot;
}

/** The part of a recorder that knows numbers only. The engine adds cords and clocks. */
export abstract class StatementRecorder implements Recorder {
  readonly validity: Validity = { isValid: true };
  readonly slots = new Set<Slot>();
  readonly pureFunctions = new Set<PureFunction>();
  protected procedure!: Procedure;
  protected block: Block = [];
  /** Whether other boxes may have run, and changed the patch, since the last guard. */
  protected hasSent = false;
  private reliances = 0;
  private readonly subroutines = new Map<object, Procedure>();

  abstract send(fanOut: object, selector: string, atoms: readonly unknown[], isByName?: boolean): void;
  abstract setClock(clock: object, time?: Value): void;
  abstract isSet(clock: object): Value;
  protected abstract slotsOf(buffer: Samples): BufferSlots;

  operate(operator: Operator, a: Value, b?: Value, c?: Value): Value {
    if (operator === 'select') {
      const type = isInteger(b!) && isInteger(c!) ? 'i32' : 'f64';
      return this.define(operator, type, [a, b!, c!], isSingle(b!) && isSingle(c!));
    }
    const operands = b === undefined ? [a] : [a, b];
    if (GIVES_TRUTH.has(operator)) return this.define(operator, 'i32', operands, true);
    if (GIVES_INTEGER.has(operator)) return this.define(operator, 'i32', operands, false);
    return this.define(operator, 'f64', operands, operator === 'single' || (KEEPS_SINGLE.has(operator) && isSingle(a)));
  }

  call(pure: PureFunction, a: Value, b: Value): Value {
    this.pureFunctions.add(pure);
    return this.define('pure', 'f64', [a, b], false, pure);
  }

  now(): Value {
    return this.define('now', 'f64', NO_VALUES, false);
  }

  load(slot: Slot): Value {
    this.slots.add(slot);
    return this.define('slot', slot.type === 'i32' ? 'i32' : 'f64', NO_VALUES, slot.type === 'f32', slot);
  }

  store(slot: Slot, value: Value): void {
    this.slots.add(slot);
    this.add({ kind: 'store', slot, value: this.use(value) });
  }

  lengthOf(buffer: Samples): Value {
    return this.load(this.slotsOf(buffer).length);
  }

  locate(buffer: Samples, type: 'f32' | 'f64', index: Value, count: number): Value {
    if (count > LONGEST_ROW) giveUp();
    const slots = this.slotsOf(buffer);
    const length = type === 'f32' ? this.load(slots.length) : shr(this.load(slots.length), 1);
    const address = intAdd(this.load(slots.address), intMul(index, BYTES[type]));
    // The first bytes of the memory always hold zeros.
    return select(and(le(0, index), le(index, intAdd(length, -count))), address, 0);
  }

  read(address: Value, type: 'f32' | 'f64', offset: number): Value {
    const source = type === 'f32' ? 'readSingle' : 'readDouble';
    return this.define(source, 'f64', [address], type === 'f32', offset * BYTES[type]);
  }

  write(buffer: Samples, type: 'f32' | 'f64', index: Value, values: readonly Value[]): void {
    const address = this.locate(buffer, type, index, values.length);
    const writeOne = (value: Value, i: number) =>
      this.add({ kind: 'write', type, address: this.use(address), offset: i * BYTES[type], value: this.use(value) });
    this.when(address, () => values.forEach(writeOne));
  }

  when(condition: Value, yes: () => void, no?: () => void): void {
    const before = this.hasSent;
    const first = this.blockOf(yes);
    const afterFirst = this.hasSent;
    this.hasSent = before;
    this.add({ kind: 'if', condition: this.use(condition), yes: first, no: no ? this.blockOf(no) : [] });
    this.hasSent ||= afterFirst;
  }

  choose(condition: Value, yes: () => Value, no: () => Value): Value {
    const node = this.define('given', 'f64', NO_VALUES, false);
    const assign = (side: () => Value) => () => this.add({ kind: 'assign', node, value: this.use(side()) });
    this.when(condition, assign(yes), assign(no));
    return node;
  }

  repeat(condition: () => Value, body: () => void): void {
    const before = this.reliances;
    let tested: Value = 0;
    const head = this.blockOf(() => (tested = this.use(condition())));
    this.add({ kind: 'loop', head, condition: tested, body: this.blockOf(body) });
    // The second turn would rely on what the first may have changed.
    if (this.hasSent && this.reliances > before) giveUp();
  }

  outside(action: (...values: number[]) => void, values: readonly Value[]): void {
    this.escape((numbers) => action(...numbers), values);
  }

  step<Item>(action: (items: readonly Item[]) => void, items: readonly Item[], steps?: number): void {
    const values = items.filter((item) => item instanceof Traced);
    const run = (given: readonly Value[]) => {
      let next = 0;
      action(items.map((item) => (item instanceof Traced ? (given[next++] as Item) : item)));
    };
    const procedure = this.procedureOf(run, values.map(isSingle), false);
    this.within(procedure, () => {
      if (steps !== undefined) this.count(steps);
      else this.attempt(() => run(procedure.parameters), run);
    });
    this.invoke(procedure, values);
  }

  subroutine(body: (...values: Value[]) => void, values: readonly Value[]): void {
    if (!this.subroutines.has(body)) {
      const run = (given: readonly Value[]) => body(...given);
      const procedure = this.procedureOf(
        run,
        values.map(() => false),
        false,
      );
      this.subroutines.set(body, procedure);
      this.within(procedure, () => this.attempt(() => run(procedure.parameters), run));
    }
    this.invoke(this.subroutines.get(body)!, values);
  }

  count(steps: number): void {
    this.add({ kind: 'count', steps });
  }

  rely(): Validity {
    if (this.hasSent) giveUp();
    this.reliances++;
    return this.validity;
  }

  protected procedureOf(fallback: Action, areSingle: readonly boolean[], isDeeper: boolean): Procedure {
    const procedure = new Procedure(fallback, isDeeper);
    for (const isSingle of areSingle) {
      procedure.parameters.push(new Node(procedure, 'given', 'f64', NO_VALUES, isSingle, undefined));
    }
    return procedure;
  }

  /** Records a procedure's body. */
  protected within(procedure: Procedure, record: () => void): void {
    const { procedure: outer, block, hasSent, reliances } = this;
    this.procedure = procedure;
    this.block = procedure.body;
    this.hasSent = false;
    record();
    for (const callee of procedure.callees) callee.callers++;
    this.procedure = outer;
    this.block = block;
    this.hasSent = hasSent;
    this.reliances = reliances;
  }

  /** Records `trace`, or if that fails, a call of `instead` with the procedure's parameters. Says which. */
  protected attempt(trace: () => void, instead: Action): boolean {
    const { procedure, block } = this;
    const { length } = block;
    const calls = procedure.callees.length;
    try {
      trace();
      return true;
    } catch {
      // A trace has no effects. Whatever it threw, the closure throws too, if and when it is called.
      this.procedure = procedure;
      this.block = block;
      block.length = length;
      procedure.callees.length = calls;
      this.escape(instead, procedure.parameters);
      return false;
    }
  }

  protected invoke(procedure: Procedure, values: readonly Value[]): void {
    if (values.length > MOST_VALUES) giveUp();
    // A second use keeps each value in a local, as the procedure and its fallback both need it.
    for (const value of values) this.use(this.use(value));
    this.add({ kind: 'call', procedure, values });
    this.procedure.callees.push(procedure);
    this.hasSent = true;
  }

  protected escape(action: Action, values: readonly Value[]): void {
    if (values.length > MOST_VALUES) giveUp();
    for (const value of values) this.use(value);
    this.add({ kind: 'escape', action, values });
    this.hasSent = true;
  }

  protected add(statement: Statement): void {
    this.block.push(statement);
    this.procedure.size++;
  }

  protected use(value: Value): Value {
    if (typeof value === 'number') return value;
    if (!(value instanceof Node) || value.owner !== this.procedure) giveUp();
    value.uses++;
    return value;
  }

  protected define(
    source: Source,
    type: Node['type'],
    operands: readonly Value[],
    isSingle: boolean,
    subject?: Node['subject'],
  ): Node {
    for (let i = 0; i < operands.length; i++) this.use(operands[i]);
    const node = new Node(this.procedure, source, type, operands, isSingle, subject);
    this.add({ kind: 'let', node });
    return node;
  }

  private blockOf(record: () => void): Block {
    const outer = this.block;
    const inner = (this.block = []);
    record();
    this.block = outer;
    return inner;
  }
}
