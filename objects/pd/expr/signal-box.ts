/** What `[expr~]` and `[fexpr~]` share: the inlets, and the ties to tables, variables and params. */
import { floatOf, type Methods, type SignalBox } from '../../../runtime/authoring/index.ts';
import { variableNamed } from '../control/variables.ts';
import { paramCell, tableBuffer, variableCell } from './kernel.ts';
import { symbolInlet } from './ports.ts';
import { Scope } from './scope.ts';
import { type Formula, type Node, nodesIn, tablesIn } from './tree.ts';

export class SignalScope extends Scope {
  readonly inlets: (Methods | undefined)[];
  private readonly nodes: readonly Node[];
  private isCompiled = false;
  private unwatch: (() => void)[] = [];

  constructor(
    override readonly box: SignalBox,
    private readonly formula: Formula,
  ) {
    super(box);
    this.nodes = nodesIn(formula.expressions);
    this.inlets = formula.inlets.map((type, index) =>
      type === 's' ? symbolInlet(this, index, () => this.tieTables()) : undefined,
    );
    for (const node of this.nodes) {
      if (node.kind !== 'param') continue;
      const held = box.cell(paramCell(node.word));
      held.set(this.param(node.word));
      box.follow(box.words[node.word], (value) => held.set(floatOf(value)));
    }
  }

  /** The place of an inlet's block among a routine's inputs, where `$s` inlets have none. */
  blockOf(inlet: number): number {
    return this.formula.inlets.slice(0, inlet).filter((type) => type !== 's').length;
  }

  /** Names are looked up again each time the signal graph is built. */
  prepare(isCompiled: boolean): void {
    this.isCompiled = isCompiled;
    this.tieTables();
    this.dispose();
    if (!isCompiled) return;
    for (const node of this.nodes) {
      if (node.kind !== 'variable') continue;
      const held = this.box.cell(variableCell(node.name));
      held.set(this.variable(node.name)()?.get() ?? 0);
      this.unwatch.push(variableNamed(this.box, node.name).watch((value) => held.set(value)));
    }
  }

  dispose(): void {
    for (const unwatch of this.unwatch.splice(0)) unwatch();
  }

  private tieTables(): void {
    const access = this.nodes.some(({ kind }) => kind === 'setElement') ? 'write' : 'read';
    for (const name of tablesIn(this.formula.expressions)) {
      const table = this.table(name);
      if (this.isCompiled) this.box.bind(tableBuffer(name), table);
      else if (table) this.box.uses(table, access);
    }
  }
}
