/** What a `.patch` text may change about a tree without changing its sound. */
import type { AllowedRewrites } from '../../../parser/patch/print.ts';
import { portSide } from '../../../parser/ports.ts';
import type { BoxNode, PatchTree, Word } from '../../../parser/tree.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import { isInPd, SELF_CONTAINED } from './pd-objects.ts';
import type { PatchInspection } from '../inspect/inspection.ts';

/** Where an atom box's words have its receive name. */
const RECEIVE_NAME = 5;

/** Whether a box sends `connect` with box numbers, to a canvas. Then every box must keep its number. */
export function patchesItself({ boxes, definitions }: PatchTree): boolean {
  const connects = (word: Word, i: number, words: readonly Word[]) =>
    (word === 'connect' || word === 'disconnect') && i + 2 < words.length && typeof words[i + 1] !== 'string';
  const isDynamic = (box: BoxNode) =>
    box.kind === 'subpatch' ? patchesItself(box.body) : box.kind === 'message' && box.words.some(connects);
  return boxes.some(isDynamic) || [...definitions.values()].some(patchesItself);
}

/** `list append` is a `list`. */
export const classOf = (box: LiveBox): string => box.name.split(' ')[0];

/** Of Pd's objects, `noise~` and those that have `random` in their name or formula. */
function drawsRandomly({ name, args }: LiveBox): boolean {
  return name === 'noise~' || [name, ...args].some((atom) => typeof atom === 'string' && atom.includes('random'));
}

function mayHaveStream(box: LiveBox): boolean {
  if (box.children.length > 0) return box.children[0].boxes.some(mayHaveStream);
  if (box.node.kind !== 'object' || box.name === '') return false;
  return drawsRandomly(box) || !isInPd(classOf(box));
}

export function allowedRewritesIn(tree: PatchTree, inspection: PatchInspection): AllowedRewrites {
  const boxes = inspection.canvasOf(tree)?.boxes.slice(0, tree.boxes.length) ?? [];
  // Boxes of a class are ranked together, so naming a silent subpatch would change the stream of a noisy one.
  const streamClasses = new Set(boxes.filter(mayHaveStream).map(({ name }) => name));
  const fedSignals = new Set(inspection.wiresOf(tree).flatMap(({ to, isSignal }) => (isSignal ? to : [])));

  function mayMove(box: LiveBox, index: number): boolean {
    const { node, declaration, instance } = box;
    if (node.kind === 'message') return true;
    if (['floatatom', 'symbolatom', 'listbox'].includes(node.kind)) return (box.words[RECEIVE_NAME] ?? '-') === '-';
    if (!declaration || !instance || instance.loadbang || portSide(node) || streamClasses.has(box.name)) return false;
    if (declaration.kind === 'control') return SELF_CONTAINED.has(classOf(box));
    // Pd sorts signals from the boxes that no signal feeds, so only their order counts. Names bind in order, too.
    return fedSignals.has(index) && box.args.every((atom) => typeof atom === 'number');
  }
  return { mayMove: boxes.map(mayMove), mayName: boxes.map(({ name }) => !streamClasses.has(name)) };
}
