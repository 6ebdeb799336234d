/** Decides which tasks share a loop, so that samples pass between them in registers. */
import type { Access } from '../kernel/ir.ts';
import type { Step } from './schedule.ts';
import { accumulates, clearsBus, type Task } from './tasks.ts';
import { fitsOneLoop, type Load, plus, type Shapes, type Unit } from './units.ts';

/** Fewer alike than this are left apart, where they may be packed with unrelated boxes instead. */
const FEWEST_REPEATS = 3;
/** One-off loops stop being made past this many operations in all. */
const MOST_ONE_OFF_WEIGHT = 2500;

/** A new loop costs the same to compile in any patch, but is less of a huge one's work. This many times less. */
const dilution = (taskCount: number): number => Math.max(1, taskCount / 2000);

/** A task with the branches that have been fused into it. */
interface Tree extends Load {
  /** Equal for trees of one form. */
  readonly form: number;
  readonly root: Task;
  readonly branches: readonly Tree[];
  isBranch: boolean;
}

const NO_BRANCHES: readonly Tree[] = [];

function tasksIn({ branches, root }: Tree, into: Task[] = []): Task[] {
  for (const branch of branches) tasksIn(branch, into);
  into.push(root);
  return into;
}

class NodeTrees {
  /** By task. */
  readonly trees: (Tree | undefined)[];
  private readonly forms = new Map<number | string, number>();

  constructor(
    tasks: readonly Task[],
    private readonly shapes: Shapes,
  ) {
    this.trees = tasks.map((task) => this.seedling(task));
  }

  private formOf(key: number | string): number {
    return this.forms.get(key) ?? this.forms.set(key, this.forms.size).size - 1;
  }

  private seedling(root: Task): Tree | undefined {
    const shape = this.shapes.of(root);
    if (!shape?.isFusable || clearsBus(root)) return undefined;
    const form = this.formOf(2 * this.shapes.idOf(root.template!) + (accumulates(root) ? 1 : 0));
    return { weight: shape.weight, states: shape.states, form, root, branches: NO_BRANCHES, isBranch: false };
  }

  /** The task's tree with every source that feeds nothing else, if there is one and they fit a loop. */
  private grown(root: Task): Tree | undefined {
    const seedling = this.trees[root.index];
    if (!seedling) return undefined;
    const branches: Tree[] = [];
    let [load, key]: [Load, string] = [seedling, `${seedling.form}`];
    for (const { isBus, writers } of root.inputs) {
      const branch = !isBus && writers[0].after.every((next) => next === root) && this.trees[writers[0].index];
      key += branch ? ` ${branch.form}` : ' -';
      if (!branch || branches.includes(branch)) continue;
      branches.push(branch);
      load = plus(load, branch);
    }
    if (branches.length === 0 || !fitsOneLoop(load)) return undefined;
    return { weight: load.weight, states: load.states, form: this.formOf(key), root, branches, isBranch: false };
  }

  /** Tasks of one level do not depend on each other, so their trees could run side by side. */
  grow(level: readonly Task[]): void {
    const grown = level.map((task) => this.grown(task));
    const counts = new Map<number, number>();
    for (const tree of grown) if (tree) counts.set(tree.form, (counts.get(tree.form) ?? 0) + 1);
    const fewest = FEWEST_REPEATS * dilution(this.trees.length);
    for (const tree of grown) {
      if (!tree || counts.get(tree.form)! < fewest) continue;
      this.trees[tree.root.index] = tree;
      for (const branch of tree.branches) branch.isBranch = true;
    }
  }
}

/** Groups the trees of boxes that occur several times side by side, as voices do. Each other task stays alone. */
export function fuseRepeats(tasks: readonly Task[], shapes: Shapes): Task[][] {
  const forest = new NodeTrees(tasks, shapes);
  const levels: Task[][] = [];
  for (const task of tasks) (levels[task.level] ??= []).push(task);
  for (const level of levels) if (level.length >= FEWEST_REPEATS) forest.grow(level);
  const groups: Task[][] = [];
  forest.trees.forEach((tree, index) => tree?.isBranch || groups.push(tree ? tasksIn(tree) : [tasks[index]]));
  return groups;
}

/** A loop being filled with consecutive steps. */
class Run {
  readonly units: Unit[] = [];
  load: Load = { weight: 0, states: 0 };
  private readonly accesses = new Map<number, Access>();

  accepts(unit: Unit): boolean {
    const conflicts = ([buffer, access]: readonly [number, Access]) =>
      this.accesses.has(buffer) && (access === 'write' || this.accesses.get(buffer) !== access);
    const readsOwnBus = unit.inputs.some(
      (wire) => wire.isBus && this.units.some(({ outputs }) => outputs.includes(wire)),
    );
    // One loop that has to be stepped would keep all in the run from looking ahead.
    const clashes = ({ shape }: Unit) =>
      shape!.isWorthPacking && unit.shape!.isWorthPacking && !shape!.lookingAhead !== !unit.shape!.lookingAhead;
    return (
      !this.units.some(clashes) &&
      fitsOneLoop(plus(this.load, unit.shape!)) &&
      !readsOwnBus &&
      !unit.tasks.some((task) => task.accesses.some(conflicts))
    );
  }

  add(unit: Unit): void {
    this.units.push(unit);
    this.load = plus(this.load, { weight: Math.max(1, unit.shape!.weight), states: unit.shape!.states });
    for (const task of unit.tasks) for (const [buffer, access] of task.accesses) this.accesses.set(buffer, access);
  }
}

/** Joins consecutive steps that each run one unit. Any such stretch of a valid order can share a loop. */
export class NeighbourFuser {
  private weightLeft = MOST_ONE_OFF_WEIGHT;

  constructor(private readonly shapes: Shapes) {}

  fuse(steps: readonly Step[], taskCount: number): Step[] {
    const fused: Step[] = [];
    let run = new Run();
    const close = () => {
      const { units, load } = run;
      if (units.length === 0) return;
      const known = this.shapes.count;
      const unit = units.length === 1 ? units[0] : this.shapes.unitOf(units.flatMap(({ tasks }) => tasks));
      if (this.shapes.count > known) this.weightLeft -= load.weight * dilution(taskCount);
      fused.push({ lanes: 1, units: [unit] });
      run = new Run();
    };
    for (const step of steps) {
      const [unit] = step.units;
      const canJoin =
        this.weightLeft > 0 && step.units.length === 1 && unit.shape?.isFusable && !clearsBus(unit.tasks[0]);
      if (!canJoin || !run.accepts(unit)) close();
      if (canJoin) run.add(unit);
      else fused.push(step);
    }
    close();
    return fused;
  }
}
