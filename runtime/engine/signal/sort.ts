/** Pd's order for the signal boxes of one canvas. It can be heard through delay lines and `send~`. */
import type { PatchTree } from '../../../parser/tree.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { Cord, LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';

export interface Sorted {
  readonly box: LiveBox;
  /** Its signal cords, in the order in which their sources ran. */
  readonly incoming: Cord[];
  readonly outgoing: Cord[];
  waitingFor: number;
}

const LONGEST_LOOP_SHOWN = 12;

/** Sources go newest first, and each is followed depth first: outlets left to right, their cords newest first. */
export function sortSignalBoxes(canvas: LiveCanvas): Sorted[] {
  const entries = new Map<LiveBox, Sorted>();
  for (const box of canvas.boxes) {
    const isSignal = box.instance && (box instanceof LiveSignalBox || box.children.length > 0);
    if (isSignal) entries.set(box, { box, incoming: [], outgoing: [], waitingFor: 0 });
  }
  for (const cord of canvas.cords) {
    if (cord.cut) continue;
    entries.get(cord.from)!.outgoing.push(cord);
    entries.get(cord.to)!.waitingFor++;
  }

  const order: Sorted[] = [];
  const cords: Cord[] = [];
  function take(entry: Sorted): void {
    order.push(entry);
    if (entry.box.outletPorts.length > 1) entry.outgoing.sort((a, b) => b.outlet - a.outlet);
    for (const cord of entry.outgoing) cords.push(cord);
  }
  for (const source of [...entries.values()].filter(({ waitingFor }) => waitingFor === 0).reverse()) {
    take(source);
    for (let cord = cords.pop(); cord; cord = cords.pop()) {
      const entry = entries.get(cord.to)!;
      entry.incoming.push(cord);
      if (--entry.waitingFor === 0) take(entry);
    }
  }
  if (order.length < entries.size) reportLoops([...entries.values()].filter(({ waitingFor }) => waitingFor > 0));
  return order;
}

/** Every box that never ran has a source that never ran, so walking back from one must come round. */
function reportLoops(stuck: readonly Sorted[]): void {
  const sourceOf = new Map(stuck.flatMap(({ box, outgoing }) => outgoing.map(({ to }) => [to, box] as const)));
  const seen = new Set<LiveBox>();
  for (const { box: start } of stuck) {
    const path: LiveBox[] = [];
    let box = start;
    for (; !seen.has(box); box = sourceOf.get(box)!) {
      seen.add(box);
      path.push(box);
    }
    if (!path.includes(box)) continue;
    const labels = [box, ...path.slice(path.indexOf(box)).reverse()].map(({ label }) => label);
    if (labels.length > LONGEST_LOOP_SHOWN)
      labels.splice(LONGEST_LOOP_SHOWN - 2, labels.length - LONGEST_LOOP_SHOWN + 1, '…');
    const hint = 'Feed back through [delwrite~] and [delread~], or through [send~] and [receive~].';
    box.reject(`signal loop: ${labels.join(' -> ')}`, hint);
  }
}

/** Reports the loops in a canvas and those inside it. Copies of one abstraction are looked at once. */
export function checkForLoops(canvas: LiveCanvas, checked = new Set<PatchTree>()): void {
  if (checked.has(canvas.tree)) return;
  checked.add(canvas.tree);
  sortSignalBoxes(canvas);
  for (const box of canvas.boxes) for (const child of box.children) checkForLoops(child, checked);
}
