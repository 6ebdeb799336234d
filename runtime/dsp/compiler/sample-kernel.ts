/**
 * Joins kernels that were traced for blocks of one sample into one kernel for blocks of any length. What each did once
 * a block, the new one does once a sample.
 */
import {
  type Access,
  type CellSpec,
  type Effect,
  inTurn,
  type Pass,
  type Template,
  type Value,
  value,
} from '../kernel/ir.ts';
import { add, flush, type Real, single } from '../kernel/real.ts';
import { PassAnalysis } from './analysis.ts';
import { ALL_OPTIMISATIONS } from './optimisations.ts';

const FIRST_SAMPLE = value('const', 'i32');
const TRASH_PAGE = value('trashPage', 'i32');

/** The setting or the scratch block from which `address` counts. */
function baseOf(address: Value): Value {
  const { op, args } = address;
  return args.length === 0 ? address : baseOf(args[op === 'select' ? 1 : 0]);
}

/** A scratch block becomes a plain value, so it must be written whole. A repeated pass has no form without branches. */
function isStraight(effect: Effect): boolean {
  if (!('address' in effect)) return effect.kind !== 'again';
  return effect.address.op === 'scratch' || baseOf(effect.address).op !== 'scratch';
}

export const fitsSampleLoop = ({ passes }: Template): boolean =>
  passes.every(({ effects }) => effects.every(isStraight));

function zeroOf(type: Value['type']): Value {
  return type === 'mask' ? value('ne', type, [FIRST_SAMPLE, FIRST_SAMPLE]) : value('const', type);
}

const onlyIf = (condition: Value | undefined, given: Value, otherwise: Value): Value =>
  condition ? value('select', given.type, [condition, given, otherwise]) : given;

/** One kernel's passes, as plain arithmetic on one sample. */
class Member {
  /** Each cell that the kernel sets, as the passes so far have left it. */
  private readonly held = new Map<number, Value>();
  private readonly starts = new Map<number, Value>();
  private readonly kept = new Map<Value, Value>();
  /** The addresses of the buffers that this kernel writes, as cells. */
  private readonly written = new Set<number>();
  private readonly scratch: Value[] = [];
  private copies = new Map<Value, Value>();
  private stepping = new Map<number, Value>();
  private condition: Value | undefined;
  /** The `last` values of the current pass. */
  private keeping = new Set<Value>();

  constructor(
    private readonly loop: SampleKernel,
    private readonly template: Template,
    private readonly firstCell: number,
    private readonly inputs: readonly Value[],
    private readonly sharesWrittenBuffer: boolean,
  ) {
    for (const effect of template.passes.flatMap(({ effects }) => effects)) {
      if ('address' in effect && effect.address.op !== 'scratch') this.written.add(baseOf(effect.address).data);
      if (effect.kind !== 'state' && effect.kind !== 'blockState') continue;
      this.starts.set(effect.cell, value('state', template.cells[effect.cell].type, [], firstCell + effect.cell));
      this.held.set(effect.cell, this.starts.get(effect.cell)!);
    }
  }

  /** Returns the outputs. */
  run(): Value[] {
    for (const pass of this.template.passes) this.runPass(pass);
    for (const [cell, next] of this.held)
      this.loop.effects.push({ kind: 'state', cell: this.firstCell + cell, value: next });
    return this.template.outputs.map((output) => this.copy(output));
  }

  private runPass(pass: Pass): void {
    const { loop, held } = this;
    const { effects } = pass;
    const cells = this.template.cells.map((spec) => ({ spec, member: 0, offset: 0 }));
    const { loopCells } = new PassAnalysis(pass, cells, ALL_OPTIMISATIONS, true);
    [this.copies, this.stepping, this.keeping] = [new Map(), new Map(), new Set()];
    const condition = (this.condition = pass.condition && this.copy(pass.condition));
    this.copies = new Map();
    for (const effect of effects) {
      if (effect.kind === 'state') this.stepping.set(effect.cell, held.get(effect.cell)!);
      if (effect.kind === 'keep') this.keeping.add(effect.value);
    }
    // The outputs are copied here, since they too read memory as it was before this pass.
    if (pass === this.template.passes.at(-1)) for (const output of this.template.outputs) this.copy(output);
    const stores: [kind: Effect['kind'], address: Value, sample: Value][] = [];
    for (const effect of effects) {
      const given = this.copy(effect.value);
      if ('address' in effect) {
        stores.push([effect.kind, this.copy(effect.address), given]);
      } else if (effect.kind === 'flag') {
        const isSet = condition ? value('and', 'mask', [condition, given]) : given;
        loop.effects.push({ kind: 'flag', cell: this.firstCell + effect.cell, value: isSet });
      } else if ('cell' in effect) {
        const decays = effect.kind === 'state' && loopCells.has(effect.cell) && given.type !== 'i32';
        held.set(effect.cell, onlyIf(condition, decays ? flush(given as Real) : given, held.get(effect.cell)!));
      }
    }
    for (const [kind, address, sample] of stores) this.store(address, sample as Real, kind === 'addRun');
  }

  private store(address: Value, sample: Real, adds: boolean): void {
    const { loop, scratch, condition } = this;
    if (address.op === 'scratch') {
      const before = (scratch[address.data] ?? zeroOf('f32')) as Real;
      scratch[address.data] = onlyIf(condition, adds ? add(before, sample) : sample, before);
    } else {
      const target = onlyIf(condition, address, TRASH_PAGE);
      loop.store(target, adds ? add(loop.load('f32', target) as Real, sample) : sample);
    }
  }

  private copy(original: Value): Value {
    let copy = this.copies.get(original);
    if (!copy) {
      this.copies.set(original, (copy = this.translate(original)));
      this.loop.size++;
    }
    return copy;
  }

  private translate(original: Value): Value {
    const { op, type, data } = original;
    if (op === 'index') return FIRST_SAMPLE;
    if (op === 'input') return this.inputs[data];
    if (op === 'state' || op === 'blockState' || op === 'setting') {
      const stepped = op === 'state' ? this.stepping.get(data) : undefined;
      return stepped ?? this.starts.get(data) ?? value('setting', type, [], this.firstCell + data);
    }
    if (op === 'last') {
      if (this.keeping.has(original)) {
        const [last, { condition }] = [this.copy(original.args[0]), this];
        const isMask = type === 'mask' && condition;
        this.kept.set(original, isMask ? value('and', type, [condition, last]) : onlyIf(condition, last, zeroOf(type)));
      }
      return this.kept.get(original)!;
    }
    const args = original.args.map((arg) => this.copy(arg));
    if (op === 'run' || op === 'gather' || op === 'load') {
      if (args[0].op === 'scratch') return this.scratch[args[0].data] ?? zeroOf('f32');
      const mayChange = this.sharesWrittenBuffer || this.written.has(baseOf(original.args[0]).data);
      return mayChange ? this.loop.load(type, args[0], data) : value('gather', type, args, data);
    }
    if (op === 'shl' && args[0] === FIRST_SAMPLE) return FIRST_SAMPLE;
    if ((op === 'add' || op === 'sub') && args[1] === FIRST_SAMPLE) return args[0];
    return args.length === 0 ? original : value(op, type, args, data);
  }
}

export class SampleKernel {
  readonly effects: Effect[] = [];
  /** How many values it has. */
  size = 0;
  private readonly cells: CellSpec[] = [];
  private readonly buffers = new Map<string, Access>();
  /** Loads and stores happen in the order in which they were asked for. */
  private turn = 0;

  /** Gives the cells of a kernel their place, whether or not it runs. Returns the first. */
  reserve({ cells }: Template): number {
    for (const spec of cells) this.cells.push({ ...spec, isNeverFlushed: true });
    return this.cells.length - cells.length;
  }

  /** Runs a kernel after those so far, and returns its outputs. */
  add(template: Template, firstCell: number, inputs: readonly Value[], sharesWrittenBuffer: boolean): Value[] {
    for (const [name, access] of template.buffers) this.buffers.set(`${firstCell} ${name}`, access);
    return new Member(this, template, firstCell, inputs, sharesWrittenBuffer).run();
  }

  load(type: Value['type'], address: Value, ofFour = 0): Value {
    return value('load', type, [address], inTurn(ofFour, this.turn));
  }

  store(address: Value, sample: Value): void {
    this.effects.push({ kind: 'store', address, value: sample, turn: this.turn++ });
  }

  finish(outputs: readonly Value[]): Template {
    const { cells, effects, buffers } = this;
    return {
      cells,
      passes: [{ effects }],
      outputs: outputs.map((output) => single(output as Real)),
      scratchBlocks: 0,
      buffers,
    };
  }
}
