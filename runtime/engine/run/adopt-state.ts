/** Carries signal state from a patch to its edited version. */
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';

const classKeyOf = ({ node, name }: LiveBox) => `${node.chain ?? ''} ${name}`;
const attributesOf = ({ attributes }: LiveBox) => JSON.stringify(attributes.map(({ name, words }) => [name, words]));
const variantOf = (box: LiveSignalBox) => JSON.stringify(box.declaration.variant?.(box));
const textOf = (box: LiveBox) => `${classKeyOf(box)} ${JSON.stringify(box.words)} ${attributesOf(box)}`;

/** Boxes with the same text are paired first, so that adding a box does not shift the rest; then edited ones. */
function pairs(older: LiveCanvas, newer: LiveCanvas): [older: LiveBox, newer: LiveBox][] {
  const found: [LiveBox, LiveBox][] = [];
  const [olders, newers] = [new Set(older.boxes), new Set(newer.boxes)];
  for (const keyOf of [textOf, classKeyOf]) {
    const waiting = new Map<string, LiveBox[]>();
    for (const box of [...olders].reverse()) {
      const key = keyOf(box);
      (waiting.get(key) ?? waiting.set(key, []).get(key)!).push(box);
    }
    for (const box of newers) {
      const match = waiting.get(keyOf(box))?.pop();
      if (!match) continue;
      found.push([match, box]);
      olders.delete(match);
      newers.delete(box);
    }
  }
  return found;
}

function adoptCells(older: LiveSignalBox, newer: LiveSignalBox, takesMessages: boolean): void {
  // An attribute may pick another seed or another algorithm.
  if (attributesOf(older) !== attributesOf(newer)) return;
  // Private states are numbered, and another variant's numbers mean other things.
  const isLaidOutAlike = variantOf(older) === variantOf(newer);
  const shared = newer.state.ownCells().flatMap(([name, cell]) => {
    const before = older.state.cells.get(name);
    return before?.type === cell.type && (isLaidOutAlike || !name.startsWith('#')) ? [{ name, cell, before }] : [];
  });
  const isUnchanged = textOf(older) === textOf(newer) && !takesMessages;
  const isLoadedAlike = ({ cell, before }: (typeof shared)[number]) => Object.is(cell.loaded, before.loaded);
  const takesAll = isUnchanged || shared.every(isLoadedAlike);
  // Where the edit sets a box up differently, as with a ramp's new target, the edit wins.
  for (const pair of shared) {
    const isKept = newer.state.isStepped(pair.name) ? takesAll || isLoadedAlike(pair) : takesAll && takesMessages;
    if (isKept) pair.cell.set(pair.before.get());
  }
}

function adoptBox(before: LiveBox, box: LiveBox, takesMessages: boolean): void {
  if (box instanceof LiveSignalBox && before instanceof LiveSignalBox) {
    adoptCells(before, box, takesMessages);
    box.copies.slice(0, before.copies.length).forEach((copy, i) => adoptBox(before.copies[i], copy, takesMessages));
  }
  const isSameLayout = box.buffers.every(({ length }, index) => before.buffers[index]?.length === length);
  box.buffers.forEach((buffer, index) => {
    if (isSameLayout && buffer.isWrittenBySignal) buffer.samples.set(before.buffers[index].samples);
  });
  box.children.slice(0, before.children.length).forEach((child, index) => adoptState(before.children[index], child));
}

export function adoptState(older: LiveCanvas, newer: LiveCanvas): void {
  const withMessages = new Set(newer.cords.flatMap(({ cut, to }) => (cut ? to : [])));
  for (const [before, box] of pairs(older, newer)) adoptBox(before, box, withMessages.has(box));
}
