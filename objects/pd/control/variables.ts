import { type Box, flow, type Value } from '../../../runtime/authoring/index.ts';

type Watcher = (value: number) => void;

/** The number that all `[value name]` boxes share, which `expr` sees too. */
export class Variable {
  /** Whether a `[value]` box has had this name. */
  readonly exists = flow.fixed(false);
  private readonly stored = flow.stored();
  private readonly watchers = flow.fixed<Set<Watcher> | undefined>(undefined);

  get(): Value {
    return this.stored.get();
  }

  set(value: Value): void {
    const watchers = this.watchers.get();
    this.stored.set(value);
    if (watchers) flow.outside((known) => watchers.forEach((watcher) => watcher(known)), value);
  }

  /** Returns the function that stops it. */
  watch(watcher: Watcher): () => void {
    const watchers = this.watchers.get() ?? new Set();
    this.watchers.set(watchers.add(watcher));
    return () => watchers.delete(watcher);
  }
}

const allVariables = () => new Map<string, Variable>();

export function variableNamed(box: Box, name: string): Variable {
  const variables = box.shared(allVariables);
  let variable = variables.get(name);
  if (!variable) {
    variables.set(name, (variable = new Variable()));
    box.checkAtomCount(variables.size);
  }
  return variable;
}
