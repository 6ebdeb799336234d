import { type Box, floatOf, flow, type SampleBuffer, suggestion } from '../../../runtime/authoring/index.ts';
import { type Variable, variableNamed } from '../control/variables.ts';
import { randomStream } from './random.ts';
import type { TableName } from './tree.ts';

/** What a box's expressions reach by name. Whatever is missing counts as 0, and is reported once. */
export class Scope {
  /** The names that the `$s` inlets hold. */
  readonly symbols: string[] = [];
  private readonly reported = new Set<string>();
  private draw?: () => number;

  constructor(readonly box: Box) {}

  param(word: number): number {
    return floatOf(this.box.expand(this.box.words[word]));
  }

  table(table: TableName): SampleBuffer | undefined {
    // A `$s` inlet may be given another name at any time.
    if (typeof table === 'number') flow.giveUpIfTracing();
    const name = typeof table === 'string' ? table : this.symbols[table];
    // No warning for an empty name, because a signal box runs before its `$s` inlet has received one.
    if (name === undefined) return undefined;
    const found = this.box.tables.find(name);
    if (!found && this.isNews(`table ${name}`)) {
      this.box.warn(`there is no table "${name}"`, suggestion(name, this.box.tables.names()));
    }
    return found;
  }

  /** Gives a function, since the `[value]` box may be made after this one. */
  variable(name: string): () => Variable | undefined {
    const variable = variableNamed(this.box, name);
    return () => {
      if (variable.exists.get()) return variable;
      if (this.isNews(name)) this.box.warn(`there is no variable "${name}"`, `A box [value ${name}] makes one.`);
      return undefined;
    };
  }

  random(): number {
    return (this.draw ??= randomStream(this.box))();
  }

  private isNews(fault: string): boolean {
    flow.giveUpIfTracing();
    return !this.reported.has(fault) && Boolean(this.reported.add(fault));
  }
}
