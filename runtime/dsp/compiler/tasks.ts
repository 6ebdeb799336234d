/** Turns a section's nodes into tasks: sums spelled out, dead boxes dropped, and every dependency an edge. */
import type { Access, Template, Value } from '../kernel/ir.ts';
import { value } from '../kernel/ir.ts';
import { add, type Real, single } from '../kernel/real.ts';
import type { Accesses, GraphNode, RoutineNode, SectionNode } from './graph.ts';
import type { Optimisations } from './optimisations.ts';
import { steadyFormOf } from './steady.ts';

export interface Task {
  /** Its place in the list. */
  readonly index: number;
  /** A kernel has a template, a routine or section has a node, and a mere ordering point has neither. */
  readonly template: Template | undefined;
  readonly node: RoutineNode | SectionNode | undefined;
  readonly firstCell: number;
  readonly inputs: readonly Wire[];
  readonly outputs: readonly Wire[];
  readonly accesses: Accesses;
  readonly before: Task[];
  readonly after: Task[];
  /** The length of the longest path that leads to it. */
  level: number;
}

export interface Wire {
  readonly writers: Task[];
  readonly readers: Task[];
  /** Many tasks add into it, after one has cleared it. */
  readonly isBus: boolean;
  isSteady: boolean;
  address: number;
  readsLeft: number;
}

/** Up to this many signals are added by their reader. More are added into a bus, each by its own maker. */
const LARGEST_DIRECT_SUM = 4;

const computing = (output: Value): Template => ({
  cells: [],
  passes: [{ effects: [] }],
  outputs: [output],
  scratchBlocks: 0,
  buffers: new Map(),
});

const SUMS = Array.from({ length: LARGEST_DIRECT_SUM }, (_, extra) => {
  const [first, ...rest] = Array.from({ length: extra + 1 }, (_, index): Real => value('input', 'f32', [], index));
  return computing(add(first, ...rest));
});
const CLEAR = computing(single(0));

const newWire = (isBus = false): Wire => ({
  writers: [],
  readers: [],
  isBus,
  isSteady: false,
  address: 0,
  readsLeft: 0,
});

/** Whether the task adds its output to what is there. */
export const accumulates = (task: Task): boolean => task.outputs[0]?.isBus && task.template !== CLEAR;
export const clearsBus = (task: Task): boolean => task.template === CLEAR;

function hasEffect(node: GraphNode): boolean {
  if (node.kind !== 'kernel') return true;
  const { cells, buffers } = node.template;
  return cells.some(({ observed }) => observed) || [...buffers.values()].some((access) => access !== 'read');
}

export function withoutUnheard(nodes: readonly GraphNode[]): GraphNode[] {
  const heard = new Set<number>();
  const kept = nodes.toReversed().filter((node) => {
    if (!node.outputs.some((wire) => heard.has(wire)) && !hasEffect(node)) return false;
    for (const sources of node.inputs) for (const wire of sources) heard.add(wire);
    return true;
  });
  return kept.reverse();
}

function order(first: Task, second: Task): void {
  first.after.push(second);
  second.before.push(first);
  second.level = Math.max(second.level, first.level + 1);
}

/** The tasks that have used a buffer in the same way since its use last changed, and the point before them. */
interface AccessGroup {
  readonly access: Access;
  readonly start: Task | undefined;
  readonly tasks: Task[];
}

/** Writers of a buffer keep their order, so those that add to one are treated as writers. */
const withOrderedAdds = (node: GraphNode): GraphNode => ({
  ...node,
  accesses: node.accesses.map(([buffer, access]) => [buffer, access === 'add' ? 'write' : access]),
});

class TaskList {
  readonly tasks: Task[] = [];
  private readonly wires = new Map<number, Wire>();
  private readonly epochs = new Map<number, AccessGroup>();

  constructor(private readonly optimisations: Optimisations) {}

  addNode(given: GraphNode): void {
    const node = this.optimisations.reorderSums ? given : withOrderedAdds(given);
    const inputs = node.inputs.map((sources) => this.sumOf(sources.map((id) => this.wires.get(id)!)));
    const outputs = node.outputs.map((id) => this.wires.set(id, newWire()).get(id)!);
    const starts = node.accesses.map(([buffer, access]) => this.epochFor(buffer, access));
    const task =
      node.kind === 'kernel'
        ? this.add(node.template, inputs, outputs, node)
        : this.add(undefined, inputs, outputs, node);
    for (const { start, tasks } of starts) {
      if (start) order(start, task);
      tasks.push(task);
    }
  }

  private add(template: Template | undefined, inputs: Wire[], outputs: Wire[], source?: GraphNode): Task {
    const isKernel = source?.kind === 'kernel';
    const task: Task = {
      index: this.tasks.length,
      template: template && this.withSteadyInputs(template, inputs, outputs),
      node: isKernel ? undefined : source,
      firstCell: isKernel ? source.firstCell : 0,
      inputs,
      outputs,
      accesses: source?.accesses ?? [],
      before: [],
      after: [],
      level: 0,
    };
    for (const wire of inputs) {
      wire.readers.push(task);
      for (const writer of wire.writers) order(writer, task);
    }
    for (const wire of outputs) wire.writers.push(task);
    this.tasks.push(task);
    return task;
  }

  /** Also marks the steady outputs. */
  private withSteadyInputs(template: Template, inputs: readonly Wire[], outputs: readonly Wire[]): Template {
    if (!this.optimisations.steady || outputs[0]?.isBus) return template;
    const form = steadyFormOf(
      template,
      inputs.map(({ isSteady }) => isSteady),
    );
    outputs.forEach((wire, index) => (wire.isSteady = form.outputs[index]));
    return form.template;
  }

  private sumOf(sources: Wire[]): Wire {
    if (sources.length === 1) return sources[0];
    if (!this.optimisations.reorderSums && sources.length > LARGEST_DIRECT_SUM) {
      return sources.reduce((sum, source) => this.sumOf([sum, source]));
    }
    const sum = newWire(sources.length > LARGEST_DIRECT_SUM);
    if (sum.isBus) {
      const clear = this.add(CLEAR, [], [sum]);
      for (const source of sources) order(clear, this.add(SUMS[0], [source], [sum]));
    } else this.add(SUMS[sources.length - 1], sources, [sum]);
    return sum;
  }

  private epochFor(buffer: number, access: Access): AccessGroup {
    const last = this.epochs.get(buffer);
    if (last?.access === access && access !== 'write') return last;
    const start = last && this.add(undefined, [], []);
    for (const task of last?.tasks ?? []) order(task, start!);
    const epoch = { access, start, tasks: [] };
    this.epochs.set(buffer, epoch);
    return epoch;
  }
}

/** Each task comes after all that it depends on. */
export function tasksOf(nodes: readonly GraphNode[], optimisations: Optimisations): Task[] {
  const list = new TaskList(optimisations);
  for (const node of optimisations.prune ? withoutUnheard(nodes) : nodes) list.addNode(node);
  return list.tasks;
}
