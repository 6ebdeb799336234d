import { type Atoms, flow, isFloat, type Value } from '../../../runtime/authoring/index.ts';

const MOST_FLOATS = 4;

/** A list that declared handlers can use: one that stays as it is, or a few floats that stay as many. */
export class StoredList {
  private readonly floats: flow.Stored[] = [];
  /** The number of floats, or else the whole list. */
  private readonly held: flow.Fixed<number | Atoms>;

  constructor(start: Atoms) {
    this.held = flow.fixed<number | Atoms>(start);
  }

  get(): Atoms<Value> {
    const held = this.held.get();
    return typeof held === 'number' ? this.floats.slice(0, held).map((float) => float.get()) : held;
  }

  set(atoms: Atoms<Value>): void {
    if (atoms.length > MOST_FLOATS || !atoms.every(isFloat)) {
      flow.giveUpIfTracing();
      return this.held.set(atoms as Atoms);
    }
    this.held.set(atoms.length);
    for (let i = 0; i < atoms.length; i++) (this.floats[i] ??= flow.stored()).set(atoms[i]);
  }
}
