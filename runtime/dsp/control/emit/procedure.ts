/**
 * Emits a procedure as a function of `room` and its floats, with most of its callees inlined.
 *
 * Compiled code checks neither the limits nor the cords at each message. It counts its steps down in `fuel`, and its
 * depth down in `room`. A guard hands over to the closures once either is negative, which is well before a limit, and
 * the engine takes all fuel away when the patch changes. Only JavaScript can do that, so most guards can be left out.
 */
import { OP } from '../../compiler/wasm/opcodes.ts';
import type { Action, Block, Procedure, Statement } from '../ir.ts';
import type { Value } from '../trace.ts';
import { MOST_UNGUARDED_STEPS, WORD } from './layout.ts';
import { type Places, resolve, Values } from './values.ts';
import { SCALAR, type ScalarCode, type ScalarFunction } from './wasm.ts';

/** One place where compiled code calls JavaScript. */
export interface Exit {
  readonly action: Action;
  readonly valueCount: number;
  /** How much deeper it is than the start of its function. */
  readonly depth: number;
  /** The steps that the code has yet to take off the fuel, before the call and after it. */
  readonly owedBefore: number;
  readonly owedAfter: number;
}

export interface Linkage extends Places {
  readonly exits: Exit[];
  /** The indices of the functions that all procedures call. */
  readonly escape: number;
  readonly setClock: number;
  readonly unsetClock: number;
  functionOf(procedure: Procedure): number;
  isFunction(procedure: Procedure): boolean;
}

const ROOM = 0;
/** In statements. A procedure this small, with all that it calls, is inlined wherever it is called. */
const SMALL = 24;
/** V8's optimiser is slow on larger functions. */
const LARGEST_FUNCTION = 1500;
const DEEPEST_INLINING = 32;
/** This leaves the other half for the steps that the guard itself stands before. */
const STEPS_BEFORE_GUARD = MOST_UNGUARDED_STEPS / 2;

/** What is left of `allowance` once the procedure and its callees are paid for. */
function sizeLeft(procedure: Procedure, allowance: number): number {
  let left = allowance - procedure.size - 1;
  for (let i = 0; i < procedure.callees.length && left >= 0; i++) left = sizeLeft(procedure.callees[i], left);
  return left;
}

export class ProcedureEmitter {
  /** The greatest depth that the function adds without a guard. */
  reach = 0;
  private readonly code: ScalarCode;
  private readonly values: Values;
  private readonly inlined: Procedure[] = [];
  private size = 0;
  private depth = 0;
  private owed = 0;
  /** The most steps since a guard passed; infinite where JavaScript may have run since. */
  private unguarded = 0;

  constructor(
    func: ScalarFunction,
    private readonly linkage: Linkage,
  ) {
    this.code = func.code;
    this.values = new Values(func, linkage);
  }

  emit(procedure: Procedure): void {
    const { code } = this;
    procedure.parameters.forEach((node, index) => Object.assign(node, { local: index + 1, alias: undefined }));
    this.loadFuel().get(ROOM).byte(OP.or).const(0).byte(SCALAR.lt).open(OP.if);
    this.escape(procedure.fallback, procedure.parameters, 0);
    code.byte(SCALAR.return).end();
    this.unguarded = 0;
    this.inline(procedure);
    this.payDownTo(0);
  }

  private inline(procedure: Procedure): void {
    const { code, values, owed, depth } = this;
    const { mark } = values;
    let hasGuard = false;
    const guard = (rest: Action) => {
      if (this.unguarded < STEPS_BEFORE_GUARD) return;
      if (!hasGuard) code.open(SCALAR.block);
      hasGuard = true;
      this.loadFuel().const(this.owed).byte(SCALAR.lt).open(OP.if);
      this.escape(rest, procedure.parameters, owed);
      code.byte(SCALAR.br).byte(1).end();
      this.unguarded = 0;
    };
    this.inlined.push(procedure);
    this.size += procedure.size;
    guard(procedure.fallback);
    if (procedure.isDeeper) this.reach = Math.max(this.reach, ++this.depth);
    for (const statement of procedure.body) {
      if (statement.kind === 'guard') guard(statement.rest);
      else this.statement(statement);
    }
    if (hasGuard) {
      this.payDownTo(owed);
      code.end();
      this.unguarded = Infinity;
    }
    this.depth = depth;
    this.inlined.pop();
    values.releaseTo(mark);
  }

  private statement(statement: Statement): unknown {
    const { code, values, linkage } = this;
    switch (statement.kind) {
      case 'let':
        return values.define(statement.node);
      case 'assign':
        return values.push(statement.value, 'f64').set(statement.node.local);
      case 'store':
        return values.store(statement.slot, statement.value);
      case 'write':
        values.push(statement.address, 'i32');
        return values.storeAt(statement.type, statement.offset, statement.value);
      case 'if':
        return this.branch(statement.condition, statement.yes, statement.no);
      case 'loop':
        return this.loop(statement.head, statement.condition, statement.body);
      case 'clock':
        code.const(linkage.clockAt(statement.clock));
        if (statement.time === undefined) return code.call(linkage.unsetClock);
        return values.push(statement.time, 'f64').call(linkage.setClock);
      case 'count':
        this.unguarded += statement.steps;
        return (this.owed += statement.steps);
      case 'call':
        return this.call(statement.procedure, statement.values);
      case 'escape':
        return this.escape(statement.action, statement.values, this.owed);
    }
  }

  /** The steps owed must be the same on every path that meets at the block's end. */
  private block(statements: Block): void {
    const { owed } = this;
    const { mark } = this.values;
    for (const statement of statements) this.statement(statement);
    this.payDownTo(owed);
    this.values.releaseTo(mark);
  }

  private branch(condition: Value, yes: Block, no: Block): void {
    const before = this.unguarded;
    this.values.pushTruth(condition).open(OP.if);
    this.block(yes);
    const afterYes = this.unguarded;
    this.unguarded = before;
    if (no.length > 0) this.code.byte(OP.else);
    this.block(no);
    this.code.end();
    this.unguarded = Math.max(this.unguarded, afterYes);
  }

  private loop(head: Block, condition: Value, body: Block): void {
    const { owed } = this;
    this.unguarded = Infinity;
    const test = () => {
      for (const statement of head) this.statement(statement);
      this.payDownTo(owed);
      this.values.pushTruth(condition);
    };
    this.code.while(test, () => this.block(body));
    this.unguarded = Infinity;
  }

  private call(procedure: Procedure, given: readonly Value[]): void {
    if (this.shouldInline(procedure)) {
      procedure.parameters.forEach((node, index) => (node.alias = resolve(given[index])));
      return this.inline(procedure);
    }
    this.payDownTo(0);
    this.code.get(ROOM).const(this.depth).byte(OP.sub);
    for (const value of given) this.values.push(value, 'f64');
    this.code.call(this.linkage.functionOf(procedure));
    this.unguarded = Infinity;
  }

  private shouldInline(procedure: Procedure): boolean {
    const { inlined } = this;
    if (inlined.length >= DEEPEST_INLINING || inlined.includes(procedure)) return false;
    const isOnlyUse = procedure.callers === 1 && !this.linkage.isFunction(procedure);
    return (isOnlyUse && this.size < LARGEST_FUNCTION) || sizeLeft(procedure, SMALL) >= 0;
  }

  private escape(action: Action, given: readonly Value[], owedAfter: number): void {
    const { code, linkage } = this;
    given.forEach((value, index) => {
      code.const(0);
      this.values.storeAt('f64', linkage.base + WORD.values + 8 * index, value);
    });
    const exit = { action, valueCount: given.length, depth: this.depth, owedBefore: this.owed, owedAfter };
    code
      .const(linkage.exits.push(exit) - 1)
      .get(ROOM)
      .call(linkage.escape);
    this.unguarded = Infinity;
  }

  private loadFuel(): ScalarCode {
    return this.code.const(0).load(this.linkage.base + WORD.fuel);
  }

  private payDownTo(owed: number): void {
    if (this.owed === owed) return;
    this.code.const(0);
    this.loadFuel()
      .const(this.owed - owed)
      .byte(OP.sub)
      .store(this.linkage.base + WORD.fuel);
    this.owed = owed;
  }
}
