/** Decides which tasks share a loop, so that samples pass between them in registers. */
import type { Access } from '../kernel/ir.ts';
import type { Step } from './schedule.ts';
import { accumulates, clearsBus, type Task } from './tasks.ts';
import { fitsOneLoop, type Load, plus, type Shapes, type Unit } from './units.ts';

/** Fewer alike than this are left apart, where they may be packed with unrelated boxes instead. */
const FEWEST_REPEATS = 3;
/** One-off loops stop being made past this many operations in all, which keeps a huge patch quick to compile. */
const MOST_ONE_OFF_WEIGHT = 2500;

interface Tree extends Load {
  /** Equal for trees of one form. */
  readonly form: number;
  readonly tasks: readonly Task[];
}

/** Groups the trees of boxes that occur several times side by side, as voices do. Each other task stays alone. */
export function fuseRepeats(tasks: readonly Task[], shapes: Shapes): (readonly Task[])[] {
  const forms = new Map<string, number>();
  const formOf = (key: string) => forms.get(key) ?? forms.set(key, forms.size).size - 1;
  const trees = new Map<Task, Tree>();
  const levels: Task[][] = [];
  for (const task of tasks) (levels[task.level] ??= []).push(task);

  function branchesOf(task: Task): (Task | undefined)[] {
    return task.inputs.map(({ isBus, writers: [writer] }) =>
      !isBus && trees.has(writer) && writer.after.every((next) => next === task) ? writer : undefined,
    );
  }

  for (const level of levels) {
    const candidates = new Map<number, [root: Task, tree: Tree, branches: Task[]][]>();
    for (const task of level ?? []) {
      const shape = shapes.of(task);
      if (!shape?.isFusable || clearsBus(task)) continue;
      const own = `${shapes.idOf(task.template!)}${accumulates(task) ? '+' : ''}`;
      trees.set(task, { weight: shape.weight, states: shape.states, form: formOf(own), tasks: [task] });
      const byInlet = branchesOf(task);
      const branches = [...new Set(byInlet)].filter((branch) => branch !== undefined);
      if (level.length < FEWEST_REPEATS || branches.length === 0) continue;
      const load = branches.reduce<Load>((sum, branch) => plus(sum, trees.get(branch)!), shape);
      if (!fitsOneLoop(load)) continue;
      const form = formOf(`${own}(${byInlet.map((branch) => branch && trees.get(branch)!.form).join()})`);
      const tree = { ...load, form, tasks: [...branches.flatMap((branch) => trees.get(branch)!.tasks), task] };
      if (!candidates.has(form)) candidates.set(form, []);
      candidates.get(form)!.push([task, tree, branches]);
    }
    for (const alike of candidates.values()) {
      for (const [root, tree, branches] of alike.length >= FEWEST_REPEATS ? alike : []) {
        trees.set(root, tree);
        for (const branch of branches) trees.set(branch, { ...tree, tasks: [] });
      }
    }
  }
  return tasks.map((task) => trees.get(task)?.tasks ?? [task]).filter((group) => group.length > 0);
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
    return (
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

  fuse(steps: readonly Step[]): Step[] {
    const fused: Step[] = [];
    let run = new Run();
    const close = () => {
      const { units, load } = run;
      if (units.length === 0) return;
      const known = this.shapes.count;
      const unit = units.length === 1 ? units[0] : this.shapes.unitOf(units.flatMap(({ tasks }) => tasks));
      if (this.shapes.count > known) this.weightLeft -= load.weight;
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
