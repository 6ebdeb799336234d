/** Finds the boxes that a hand could work, and names each by where it stands in the file. */
import type { BoxNode, PatchTree } from '../../../parser/tree.ts';
import { formatWord } from '../../../parser/words.ts';
import { type Control, type ControlInstance, numberByHand } from '../../authoring/controls.ts';
import type { LiveBox } from './live-box.ts';
import type { LiveCanvas } from './live-canvas.ts';

export interface PlacedControl extends Control {
  /** Its kind, then the number of its box and of each box around it: `slider-12.3` is box 3 inside box 12. */
  readonly id: string;
  readonly box: LiveBox;
  /** Whether a person would see it on opening the patch. */
  readonly isVisible: boolean;
}

const textOf = ({ node }: LiveBox): string =>
  'words' in node
    ? node.words
        .map(formatWord)
        .join(' ')
        .replace(/ ([,;])/g, '$1')
    : '';

/** A click fills the dollars with 0. Values fill them as they would through the inlet. */
const messageControl = (box: LiveBox): Control => ({
  kind: 'message',
  label: textOf(box),
  work: (values) => (values.length > 0 ? box.inlet(0).list(values) : box.inlet(0).message('click', [])),
});

function outputControl(box: LiveBox): Control {
  const range = [0, box.pdVersion >= 54 ? 1 : 100] as const;
  function work(values: Parameters<Control['work']>[0]): void {
    // Above 1, a level counts as decibels on either scale.
    const level = numberByHand(box, values, [0, 100]);
    if (level === undefined) box.inlet(0).bang();
    else box.inlet(0).message('level', [level]);
  }
  return { kind: 'output', range, work };
}

function controlOf(box: LiveBox): Control | undefined {
  if (!box.instance) return undefined;
  if (box.node.kind === 'message') return messageControl(box);
  if (box.name === 'output~' && box.library && !box.declaration) return outputControl(box);
  return (box.instance as Partial<ControlInstance>).control?.();
}

/** Whether a box is drawn on its canvas's parent, which Pd calls "graph on parent". Message boxes never are. */
function isShownOnParent({ directives }: PatchTree, { kind, x = 0, y = 0 }: BoxNode): boolean {
  const coords = directives.findLast(([selector]) => selector === 'coords') ?? [];
  const [width, height, isShown, left, top] = coords.slice(5).map(Number);
  if (!isShown || kind === 'message') return false;
  // An older file saves no corner, and shows all.
  return top === undefined || (x >= left && x < left + width && y >= top && y < top + height);
}

/** A clone has no single canvas to show, and the insides of a built-in object are not the user's. */
const insideOf = (box: LiveBox): LiveCanvas | undefined =>
  box.declaration || box.library ? undefined : box.children[0];

/** `isTaken` says which names mean a param or a receiver. An id gives way to those, by growing an underscore. */
function idOf(kind: string, path: readonly number[], isTaken: (name: string) => boolean): string {
  let id = `${kind}-${path.join('.')}`;
  while (isTaken(id)) id += '_';
  return id;
}

/** In the order of the file. */
export function controlsOf(root: LiveCanvas, isTaken: (name: string) => boolean): PlacedControl[] {
  const found: PlacedControl[] = [];
  function visit(canvas: LiveCanvas, path: readonly number[], isHolderVisible: boolean): void {
    const { tree } = canvas;
    const isOpen = canvas === root || (tree.isOpen === true && canvas.owner === root);
    // In the patch language, a message that something triggers is a step of a chain, and not a button.
    const steps = new Set(tree.format === 'patch' ? canvas.cords.map(({ to }) => to) : []);
    canvas.boxes.forEach((box, index) => {
      const [control, inside] = [controlOf(box), insideOf(box)];
      if (!control && !inside) return;
      const isDrawn = isOpen || (isHolderVisible && isShownOnParent(tree, box.node));
      const isVisible = isDrawn && !(box.node.kind === 'message' && steps.has(box));
      if (control) found.push({ ...control, id: idOf(control.kind, [...path, index], isTaken), box, isVisible });
      else visit(inside!, [...path, index], isVisible);
    });
  }
  visit(root, [], true);
  return found;
}

/** The control of an id, seen or not. */
export function findControl(root: LiveCanvas, id: string): (Control & { readonly box: LiveBox }) | undefined {
  const [, kind, path] = /^(.+)-(\d+(?:\.\d+)*)_*$/.exec(id) ?? [];
  let [canvas, box]: [LiveCanvas | undefined, LiveBox | undefined] = [root, undefined];
  for (const index of path?.split('.') ?? []) {
    box = canvas?.boxes[Number(index)];
    canvas = box && insideOf(box);
  }
  const control = box && controlOf(box);
  return control && control.kind === kind ? { ...control, box: box! } : undefined;
}
