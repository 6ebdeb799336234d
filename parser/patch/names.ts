/** Turns chains into cords, following names to the boxes that they stand for. */
import { quoted, type Report } from '../report.ts';
import type { CordEnd, CordNode, Position } from '../tree.ts';

/** `a, b -> c, d` multiplies, so a short file could otherwise ask for any number of cords. */
const MOST_CORDS = 1_000_000;

export interface Term {
  /** A box's index, or a name. */
  readonly target: number | string;
  readonly port?: number | string;
  readonly at: Position;
}

/** The places of a chain, each with the arrow that leads to it. */
export type Chain = readonly { readonly arrow: CordNode['arrow']; readonly terms: readonly Term[] }[];

type Side = 'first' | 'last';
type End = Omit<CordEnd, 'at'>;

interface Named {
  readonly at: Position;
  readonly chain: Chain;
  first?: readonly End[];
  last?: readonly End[];
}

/** The name that picks a chain's noise streams: all of it, or what stands before a double underscore. */
export function streamName(name: string | undefined): string | undefined {
  return name?.split('__', 1)[0] || undefined;
}

export const withoutPort = ({ target, at }: Term): Term => ({ target, at });

/** What is left of one file's allowance of cords. */
export class CordBudget {
  private left = MOST_CORDS;

  constructor(private readonly report: Report) {}

  spend(count: number, at: Position): boolean {
    if (this.left >= 0 && count > this.left) this.report.error(at, `the file makes more than ${MOST_CORDS} cords`);
    return (this.left -= count) >= 0;
  }
}

export class Names {
  private readonly named = new Map<string, Named>();

  constructor(
    private readonly report: Report,
    private readonly budget: CordBudget,
    private readonly outer?: Names,
  ) {}

  /** An empty chain stands for one with a syntax error, so that uses of its name add no errors. */
  define(name: string, at: Position, chain: Chain): void {
    const earlier = this.named.get(name);
    if (!earlier) this.named.set(name, { at, chain });
    else this.report.error(at, `${quoted(name)} is defined twice`, `It is first defined on line ${earlier.at.line}.`);
  }

  connect(chain: Chain, cords: CordNode[]): void {
    let sources = this.endsOf(chain[0].terms, chain.length > 1 ? 'last' : 'first');
    for (let place = 1; place < chain.length; place++) {
      const { arrow, terms } = chain[place];
      const sinks = this.endsOf(terms, 'first');
      if (!this.budget.spend(sources.length * sinks.length, terms[0].at)) return;
      for (const from of sources) for (const to of sinks) cords.push({ arrow, from, to });
      if (place + 1 < chain.length) sources = this.endsOf(terms.map(withoutPort), 'last', false);
    }
  }

  private endsOf(terms: readonly Term[], side: Side, reportsUnknown = true): CordEnd[] {
    const ends: CordEnd[] = [];
    for (const { target, port, at } of terms) {
      if (typeof target === 'number') {
        ends.push({ box: target, port, at });
        continue;
      }
      const named = this.named.get(target);
      if (named) {
        const inner = named[side] ?? this.resolve(target, named, side);
        if (inner.length > 1 && !this.budget.spend(inner.length, at)) break;
        for (const end of inner) ends.push({ box: end.box, port: port ?? end.port, at });
      } else if (reportsUnknown) this.reportUnknown(target, at);
    }
    return ends;
  }

  private reportUnknown(name: string, at: Position): void {
    const message = `nothing is named ${quoted(name)}`;
    if (this.outer?.named.has(name)) {
      const hint = `Cords do not cross braces. Use [inlet] and [outlet], [send] and [receive], or $name for a param.`;
      this.report.error(at, `${message} inside these braces`, hint);
    } else {
      const hint = 'Define it, as in "name = [...]". If it is an object, write it in brackets.';
      this.report.unknown(at, message, name, this.named.keys(), hint);
    }
  }

  /** The terms at one side of a chain. Only a lone term's port is part of what the name stands for. */
  private termsAt({ chain }: Named, side: Side): readonly Term[] {
    const terms = chain.at(side === 'first' ? 0 : -1)?.terms ?? [];
    return chain.length > 1 ? terms.map(withoutPort) : terms;
  }

  /** Depth first with a stack of its own, as names of names may run thousands deep. */
  private resolve(name: string, named: Named, side: Side): readonly End[] {
    const terms = this.termsAt(named, side);
    if (terms.every(({ target }) => typeof target === 'number')) return (named[side] = this.endsOf(terms, side));
    const visit = (name: string, named: Named) => ({ name, named, terms: this.termsAt(named, side), next: 0 });
    const path = [visit(name, named)];
    const onPath = new Set([named]);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { name: own, terms } = step;
      // In `count = [f] -> [+ 1] -> count.1` the chain ends where it began.
      const loopsBack = ({ target }: Term) => target === own && side === 'last' && step.named.chain.length > 1;
      const term = terms.at(step.next++);
      if (!term) {
        const ends = terms.flatMap((term) => this.endsOf([term], loopsBack(term) ? 'first' : side, false));
        step.named[side] ??= ends.length > 1 ? distinct(ends) : ends;
        path.pop();
      } else if (typeof term.target === 'string' && !loopsBack(term)) {
        const inner = this.named.get(term.target);
        if (!inner || inner[side]) continue;
        if (onPath.has(inner)) {
          const hint = `Follow it from line ${inner.at.line}: it must lead to a box.`;
          this.report.error(term.at, `${quoted(term.target)} is defined in terms of itself`, hint);
          inner.first = inner.last = [];
        } else {
          onPath.add(inner);
          path.push(visit(term.target, inner));
        }
      }
    }
    return named[side] ?? [];
  }
}

function distinct(ends: readonly End[]): End[] {
  return [...new Map(ends.map((end) => [`${end.box} ${end.port}`, end])).values()];
}
