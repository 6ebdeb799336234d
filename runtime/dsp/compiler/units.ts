/** A unit is a group of tasks that run in one loop. Units that look alike share a shape. */
import type { Pass, Template, Value } from '../kernel/ir.ts';
import { PassAnalysis } from './analysis.ts';
import type { Optimisations } from './optimisations.ts';
import { join, type Joined, type Member } from './shape.ts';
import { accumulates, type Task, type Wire } from './tasks.ts';

export interface Shape extends Joined {
  readonly analyses: readonly PassAnalysis[];
  /** Its one pass with some feedback computed by look-ahead, where that leaves no other. */
  readonly lookingAhead: PassAnalysis | undefined;
  readonly portCount: number;
  /** Operations per sample, and the states that they keep in registers. */
  readonly weight: number;
  readonly states: number;
  /** It has feedback, so four of them in four lanes cost little more than one. */
  readonly isWorthPacking: boolean;
  readonly isFusable: boolean;
}

export interface Unit {
  readonly tasks: readonly Task[];
  /** None for a routine, a section or an ordering point. */
  readonly shape: Shape | undefined;
  /** The shape's ports: these, then the outputs. */
  readonly inputs: readonly Wire[];
  readonly outputs: readonly Wire[];
}

/** A fused loop stays small enough for its states to live in the sixteen vector registers. */
const [MOST_WEIGHT, MOST_STATES] = [96, 8];

export interface Load {
  readonly weight: number;
  readonly states: number;
}

export const plus = (a: Load, b: Load): Load => ({ weight: a.weight + b.weight, states: a.states + b.states });
export const fitsOneLoop = ({ weight, states }: Load): boolean => weight <= MOST_WEIGHT && states <= MOST_STATES;

export class Shapes {
  private readonly byKey = new Map<string, Shape>();
  private readonly ids = new Map<Template, number>();
  private readonly alone = new Map<Template, Shape>();

  constructor(private readonly optimisations: Optimisations) {}

  get count(): number {
    return this.byKey.size;
  }

  idOf(template: Template): number {
    if (!this.ids.has(template)) this.ids.set(template, this.ids.size);
    return this.ids.get(template)!;
  }

  /** The shape of a kernel by itself, from which its cost is known. */
  of({ template, inputs }: Task): Shape | undefined {
    if (template && !this.alone.has(template)) {
      const outputs = template.outputs.map((_, index) => inputs.length + index);
      const member = { template, inputs: inputs.map((_, index) => index), outputs, accumulates: false };
      this.alone.set(template, this.shapeOf([member], inputs.length + outputs.length));
    }
    return template && this.alone.get(template);
  }

  /** Each task must come after those of the group that feed it. */
  unitOf(tasks: readonly Task[]): Unit {
    if (!tasks[0].template) return { tasks, shape: undefined, inputs: tasks[0].inputs, outputs: tasks[0].outputs };
    const inputs: Wire[] = [];
    const outputs: Wire[] = [];
    const sources = tasks.map((task) =>
      task.inputs.map((wire): Member['inputs'][number] => {
        const member = wire.isBus ? -1 : tasks.indexOf(wire.writers[0]);
        return member < 0 ? inputs.push(wire) - 1 : [member, tasks[member].outputs.indexOf(wire)];
      }),
    );
    const members = tasks.map((task, index): Member => {
      const portOf = (wire: Wire) =>
        wire.readers.some((reader) => !tasks.includes(reader)) ? inputs.length + outputs.push(wire) - 1 : undefined;
      return {
        template: task.template!,
        inputs: sources[index],
        outputs: task.outputs.map(portOf),
        accumulates: accumulates(task),
      };
    });
    return { tasks, shape: this.shapeOf(members, inputs.length + outputs.length), inputs, outputs };
  }

  private shapeOf(members: readonly Member[], portCount: number): Shape {
    let key = '';
    for (const { template, inputs, outputs, accumulates: adds } of members) {
      key += `${this.idOf(template)}<${inputs.join(' ')}${adds ? '+' : '>'}${outputs.join(' ')};`;
    }
    let shape = this.byKey.get(key);
    if (!shape) this.byKey.set(key, (shape = this.analysed(join(members, portCount), portCount)));
    return shape;
  }

  private analysed(joined: Joined, portCount: number): Shape {
    const isScratch = ({ op, data, args }: Value): boolean =>
      op === 'port' ? data >= portCount : args.some(isScratch);
    const writesBuffer = ({ effects }: Pass) =>
      effects.some((effect) => 'address' in effect && !isScratch(effect.address));
    const analyses = joined.passes.map(
      (pass, index) =>
        new PassAnalysis(pass, joined.cells, this.optimisations, !joined.passes.slice(0, index).some(writesBuffer)),
    );
    const [{ weight, nextOf, loops, wide }] = analyses;
    const isFusable = analyses.length === 1 && joined.scratchBlocks === 0 && wide.size === 0;
    const mayLookAhead = isFusable && loops > 0 && joined.cells.some(({ spec }) => spec.mayLookAhead);
    const quicker = mayLookAhead
      ? new PassAnalysis(joined.passes[0], joined.cells, this.optimisations, true, true)
      : undefined;
    return {
      ...joined,
      analyses,
      lookingAhead: quicker?.loops === 0 ? quicker : undefined,
      portCount,
      weight,
      states: nextOf.size,
      isFusable,
      isWorthPacking: isFusable && loops > 0,
    };
  }
}
