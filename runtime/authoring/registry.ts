import { Assumption } from '../dsp/control/state.ts';
import { tracing } from '../dsp/control/trace.ts';

/** Things that boxes define under a name and others look up: tables, delay lines, texts. */
export class Registry<Item> {
  private readonly items = new Map<string, Item[]>();
  /** For the names that compiled messages have looked up. */
  private readonly assumptions = new Map<string, Assumption>();

  constructor(private readonly onChange?: () => void) {}

  /** Returns the function that takes the definition back. */
  define(name: string, item: Item): () => void {
    const items = this.items.get(name) ?? [];
    this.items.set(name, items);
    items.push(item);
    this.changed(name);
    return () => {
      const index = items.indexOf(item);
      if (index >= 0) items.splice(index, 1);
      this.changed(name);
    };
  }

  /** Of several with one name, the oldest, as in Pd. */
  find(name: string): Item | undefined {
    if (tracing.recorder) {
      if (!this.assumptions.has(name)) this.assumptions.set(name, new Assumption());
      this.assumptions.get(name)!.rely();
    }
    return this.items.get(name)?.[0];
  }

  count(name: string): number {
    return this.items.get(name)?.length ?? 0;
  }

  names(): string[] {
    return [...this.items.keys()].filter((name) => this.count(name) > 0);
  }

  private changed(name: string): void {
    this.assumptions.get(name)?.fail();
    this.onChange?.();
  }
}
