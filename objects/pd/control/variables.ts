import type { Box } from '../../../runtime/authoring/index.ts';

/** The number that all `[value name]` boxes share, which `expr` sees too. */
export class Variable {
  value = 0;
  /** Whether a `[value]` box has had this name. */
  isDeclared = false;
  private watchers?: Set<(value: number) => void>;

  set(value: number): void {
    this.value = value;
    if (this.watchers) for (const watcher of this.watchers) watcher(value);
  }

  /** Returns the function that stops it. */
  watch(watcher: (value: number) => void): () => void {
    (this.watchers ??= new Set()).add(watcher);
    return () => this.watchers?.delete(watcher);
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
