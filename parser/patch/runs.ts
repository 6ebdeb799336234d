/** Finds the chains in a tree, and an order to write them in. */
import type { BoxNode, CordNode, PatchTree } from '../tree.ts';

/** Boxes that can be written as one chain: nothing enters but at the first, and nothing leaves but at the last. */
export interface Run {
  readonly boxes: readonly number[];
  /** The cord into each box but the first. */
  readonly links: readonly CordNode[];
  readonly inward: readonly CordNode[];
  readonly outward: readonly CordNode[];
}

/** Whether a chain can go on along this cord, with no outlet written. */
export function isFromFirstOutlet({ arrow, from }: CordNode): boolean {
  return from.port === undefined || (from.port === 0 && arrow === '->');
}

/** Whether the box can be a term of a chain, rather than a statement of its own. */
export function isTerm(box: BoxNode): boolean {
  return (
    ['object', 'message', 'floatatom', 'symbolatom', 'listbox'].includes(box.kind) && !('saved' in box && box.saved)
  );
}

function findRuns({ boxes, cords }: PatchTree, isFixed: readonly boolean[]): Run[] {
  const inward = boxes.map((): CordNode[] => []);
  const outward = boxes.map((): CordNode[] => []);
  for (const cord of cords) {
    inward[cord.to.box].push(cord);
    outward[cord.from.box].push(cord);
  }
  const links = outward.map(([cord, second], from) => {
    if (!cord || second || !isFromFirstOutlet(cord)) return undefined;
    const [source, sink] = [boxes[from], boxes[cord.to.box]];
    const isOnlyCord = inward[cord.to.box].length === 1;
    return isOnlyCord && isTerm(source) && isTerm(sink) && source.chain === sink.chain ? cord : undefined;
  });
  let fixedCount = 0;
  const ranks = isFixed.map((fixed) => (fixed ? fixedCount++ : undefined));

  const runs: Run[] = [];
  const taken = new Set<number>();
  function follow(start: number): void {
    let box: number | undefined = start;
    while (box !== undefined && !taken.has(box)) {
      const members: number[] = [];
      let lastRank: number | undefined;
      // A run's fixed boxes are created one after the other, so they must have been neighbours before.
      while (box !== undefined && !taken.has(box)) {
        const rank = ranks[box];
        if (rank !== undefined && lastRank !== undefined && rank !== lastRank + 1) break;
        lastRank = rank ?? lastRank;
        members.push(box);
        taken.add(box);
        box = links[box]?.to.box;
      }
      runs.push({
        boxes: members,
        links: members.slice(1).map((member) => inward[member][0]),
        inward: inward[members[0]],
        outward: outward[members[members.length - 1]],
      });
    }
  }
  const linkedTo = new Set(links.map((cord) => cord?.to.box));
  for (const box of boxes.keys()) if (!linkedTo.has(box)) follow(box);
  // What is left are rings.
  for (const box of boxes.keys()) follow(box);
  return runs;
}

/** Fixed boxes keep their order of creation. A run with none follows what feeds it. */
export function runsInOrder(tree: PatchTree, isFixed: readonly boolean[]): Run[] {
  const anchor = ({ boxes }: Run) => boxes.find((box) => isFixed[box]) ?? boxes[0];
  const runs = findRuns(tree, isFixed).sort((a, b) => anchor(a) - anchor(b));
  const startingAt = new Map(runs.map((run) => [run.boxes[0], run]));
  const unfed = new Map(runs.filter((run) => !isFixed[anchor(run)]).map((run) => [run, run.inward.length]));
  const ordered = new Set<Run>();
  function place(first: Run): void {
    const stack = [first];
    for (let run = stack.pop(); run; run = stack.pop()) {
      if (ordered.has(run)) continue;
      ordered.add(run);
      for (const { to } of run.outward.toReversed()) {
        const next = startingAt.get(to.box);
        const waiting = next && unfed.get(next);
        if (!next || !waiting) continue;
        unfed.set(next, waiting - 1);
        if (waiting === 1) stack.push(next);
      }
    }
  }
  for (const run of runs) {
    const waiting = unfed.get(run);
    if (!waiting || waiting < run.inward.length) place(run);
    // Its place in the order has been passed, so it is written after the first of its sources.
    else unfed.set(run, 1);
  }
  for (const run of runs) place(run);
  return [...ordered];
}
