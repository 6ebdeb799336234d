/** Decides which line each cord is written on, so that few boxes need names and every outlet keeps its order. */
import type { CordNode, PatchTree } from '../tree.ts';
import { isFromFirstOutlet, isTerm, type Run } from './runs.ts';

/** `source -> run -> sinks`, or with no run, cords from one outlet between named boxes. */
export type Line =
  | { readonly run: Run; readonly source?: CordNode; readonly sinks: readonly CordNode[] }
  | { readonly run?: undefined; readonly sinks: CordNode[] };

export interface Plan {
  readonly lines: readonly Line[];
  /** The runs that other lines refer to. */
  readonly mentioned: ReadonlySet<Run>;
}

const sharesOutlet = (a: CordNode, b: CordNode) =>
  a.from.box === b.from.box && a.from.port === b.from.port && a.arrow === b.arrow;

/** For each cord, the one that must be written before it. */
function predecessors(cords: readonly CordNode[]): Map<CordNode, CordNode | undefined> {
  // A named outlet or a `=>` may mean any of a box's outlets.
  const vague = new Set(
    cords.filter((c) => c.arrow === '=>' || typeof c.from.port === 'string').map((c) => c.from.box),
  );
  const latest = new Map<string, CordNode>();
  return new Map(
    cords.map((cord) => {
      const { box, port = 0 } = cord.from;
      const outlet = vague.has(box) ? `${box}` : `${box} ${port}`;
      const earlier = latest.get(outlet);
      latest.set(outlet, cord);
      return [cord, earlier];
    }),
  );
}

export function planLines({ boxes, cords }: PatchTree, runs: readonly Run[]): Plan {
  const runOf = new Map(runs.flatMap((run) => run.boxes.map((box) => [box, run])));
  const sourceOf = (cord: CordNode) => runOf.get(cord.from.box) as Run;
  const sinkOf = (cord: CordNode) => runOf.get(cord.to.box) as Run;
  const before = predecessors(cords);
  const lines: Line[] = [];
  const mentioned = new Set<Run>();
  const placed = new Set<Run>();
  const written = new Set<CordNode>();
  const isCue = (run: Run) => boxes[run.boxes[0]].kind === 'cue';

  function write(sinks: readonly CordNode[]): void {
    for (const cord of sinks) {
      written.add(cord);
      mentioned.add(sinkOf(cord));
    }
  }

  /** Gives a cord a line between names, after those that precede it. */
  function flush(last: CordNode | undefined): void {
    const due = [];
    for (let cord = last; cord && !written.has(cord); cord = before.get(cord)) due.push(cord);
    for (const cord of due.reverse()) {
      const line = lines.at(-1);
      if (line && !line.run && sharesOutlet(line.sinks[0], cord)) line.sinks.push(cord);
      else lines.push({ sinks: [cord] });
      mentioned.add(sourceOf(cord));
      write([cord]);
    }
  }

  /** Whether the run's line can end in all that it feeds, with no name made just for that. */
  function endsInSinks(run: Run): boolean {
    const needsName = (other: Run) => other.inward.length > 1 || mentioned.has(other) || !isPlain(other);
    const isNamedAnyway = (sink: Run) => placed.has(sink) || needsName(sink);
    const fits = (cord: CordNode) =>
      isFromFirstOutlet(cord) &&
      cord.arrow === run.outward[0].arrow &&
      ((run.outward.length === 1 && !needsName(run)) || isNamedAnyway(sinkOf(cord)));
    return isTerm(boxes[run.boxes[0]]) && run.outward.every(fits);
  }

  function isPlain({ boxes: [first] }: Run): boolean {
    return isTerm(boxes[first]) && boxes[first].chain === undefined;
  }

  /** Whether the run's line can start at the one outlet that feeds it. */
  function startsAtSource(run: Run): boolean {
    return run.inward.length === 1 && isPlain(run) && !mentioned.has(run) && endsInSinks(run);
  }

  for (const [index, run] of runs.entries()) {
    const next = runs.at(index + 1);
    const [only, second] = run.outward;
    if (isCue(run) && next && only && !second && sinkOf(only) === next && !only.to.port && startsAtSource(next)) {
      // The next line starts with `at`.
      placed.add(run);
      continue;
    }
    const [cord] = run.inward;
    const source = startsAtSource(run) && placed.has(sourceOf(cord)) && !written.has(cord) ? cord : undefined;
    if (source) {
      flush(before.get(source));
      written.add(source);
      mentioned.add(sourceOf(source));
    }
    const sinks = isCue(run) || endsInSinks(run) ? run.outward : [];
    placed.add(run);
    write(sinks);
    lines.push({ run, source, sinks });
    for (const cord of run.inward) if (placed.has(sourceOf(cord))) flush(cord);
    for (const cord of run.outward) if (placed.has(sinkOf(cord))) flush(cord);
  }
  return { lines, mentioned };
}
