/** Joins the kernels of neighbouring boxes into one shape, whose code all groups that look alike share. */
import { type CellSpec, type Effect, inTurn, type Pass, type Template, type Value, value } from '../kernel/ir.ts';

/** One kernel of a shape. An input is a port of the shape, or an output of an earlier member. */
export interface Member {
  readonly template: Template;
  readonly inputs: readonly (number | readonly [member: number, output: number])[];
  /** The port of each output that leaves the shape. */
  readonly outputs: readonly (number | undefined)[];
  readonly accumulates: boolean;
}

export interface ShapeCell {
  readonly spec: CellSpec;
  readonly member: number;
  /** Its distance from its member's first cell in the graph. */
  readonly offset: number;
}

export interface Joined {
  readonly cells: readonly ShapeCell[];
  readonly passes: readonly Pass[];
  /** Scratch blocks are the ports after the inputs and outputs. */
  readonly scratchBlocks: number;
}

/** Makes equal values one object, so that each is computed once. */
class Interner {
  private readonly values = new Map<string, Value>();
  private readonly ids = new Map<Value, number>();

  make(op: Value['op'], type: Value['type'], args: readonly Value[], data: number): Value {
    let key = `${op} ${type} ${Object.is(data, -0) ? '-0' : data}`;
    for (const arg of args) key += ` ${this.ids.get(arg)}`;
    let made = this.values.get(key);
    if (!made) {
      this.values.set(key, (made = value(op, type, args, data)));
      this.ids.set(made, this.ids.size);
    }
    return made;
  }
}

/** Each member's turns at memory come after those of the members before it. */
const TURNS_PER_MEMBER = 2 ** 16;

/** Copies one member's values into the shape. Only the effects that something depends on are copied. */
class MemberCopier {
  private readonly copies = new Map<Value, Value>();
  private readonly unused: Set<Effect>;
  private readonly pending: [pass: number, Effect][] = [];

  constructor(
    private readonly template: Template,
    private readonly firstCell: number,
    private readonly firstTurn: number,
    private readonly interner: Interner,
    private readonly effects: Effect[][],
    private readonly source: (op: 'input' | 'scratch', index: number) => Value,
  ) {
    this.unused = new Set(template.passes.flatMap((pass) => pass.effects));
    this.need((effect) =>
      'cell' in effect ? !template.cells[effect.cell].name.startsWith('#') : effect.kind !== 'keep',
    );
  }

  copy(original: Value): Value {
    let copy = this.copies.get(original);
    if (!copy) this.copies.set(original, (copy = this.translate(original)));
    return copy;
  }

  finish(): void {
    // Copying an effect may find more that are needed, and this loop then reaches those too.
    for (const [pass, effect] of this.pending) {
      const copy = { ...effect, value: this.copy(effect.value) };
      if ('cell' in copy) copy.cell += this.firstCell;
      if ('address' in copy) copy.address = this.copy(copy.address);
      if (copy.kind === 'store') copy.turn = this.firstTurn + (copy.turn ?? 0);
      this.effects[pass].push(copy);
    }
    this.pending.length = 0;
  }

  private need(isNeeded: (effect: Effect) => boolean): void {
    this.template.passes.forEach(({ effects }, pass) => {
      for (const effect of effects)
        if (isNeeded(effect) && this.unused.delete(effect)) this.pending.push([pass, effect]);
    });
  }

  private translate(original: Value): Value {
    const { op, type, args, data } = original;
    if (op === 'input' || op === 'scratch') return this.source(op, data);
    if (op === 'state' || op === 'blockState' || op === 'setting') {
      const sets = (effect: Effect) => 'cell' in effect && effect.cell === data;
      this.need(sets);
      const isEverSet = this.template.passes.some(({ effects }) => effects.some(sets));
      return this.interner.make(
        !isEverSet ? 'setting' : op === 'setting' ? 'blockState' : op,
        type,
        [],
        this.firstCell + data,
      );
    }
    if (op !== 'last')
      return this.interner.make(
        op,
        type,
        args.map((arg) => this.copy(arg)),
        op === 'load' ? inTurn(data, this.firstTurn) : data,
      );
    const keeps = (effect: Effect) => effect.kind === 'keep' && effect.value === original;
    this.need(keeps);
    const pass = this.template.passes.findIndex(({ effects }) => effects.some(keeps));
    return this.interner.make(op, type, [this.copy(args[0])], pass);
  }
}

/** A template with several passes is always a shape's only member. */
export function join(members: readonly Member[], portCount: number): Joined {
  const interner = new Interner();
  const port = (index: number) => interner.make('port', 'i32', [], index);
  const cells: ShapeCell[] = [];
  const effects = members[0].template.passes.map((): Effect[] => []);
  const copiers: MemberCopier[] = [];

  members.forEach(({ template, inputs, outputs, accumulates }, member) => {
    const source = (op: 'input' | 'scratch', index: number) => {
      if (op === 'scratch') return port(portCount + index);
      const input = inputs[index];
      if (typeof input === 'number')
        return interner.make(template.steadyInputs?.[index] ? 'gather' : 'run', 'f32', [port(input)], 0);
      return copiers[input[0]].copy(members[input[0]].template.outputs[input[1]]);
    };
    const copier = new MemberCopier(template, cells.length, member * TURNS_PER_MEMBER, interner, effects, source);
    copiers.push(copier);
    let offset = 0;
    for (const spec of template.cells) {
      cells.push({ spec, member, offset });
      offset += spec.wide ? 4 : 1;
    }
    outputs.forEach((index, output) => {
      if (index === undefined) return;
      const kind = accumulates ? 'addRun' : 'writeRun';
      effects.at(-1)!.push({ kind, address: port(index), value: copier.copy(template.outputs[output]) });
    });
  });

  const conditions = members[0].template.passes.map(({ condition }) => condition && copiers[0].copy(condition));
  // Later members first, as they may call for more of the earlier ones' outputs.
  for (const copier of copiers.toReversed()) copier.finish();
  const passes = effects.map((list, pass) => ({ condition: conditions[pass], effects: list }));
  return { cells, passes, scratchBlocks: members[0].template.scratchBlocks };
}
