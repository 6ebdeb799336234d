/** Opens canvases: the main patch, subpatches and abstractions. */
import type { PatchTree } from '../../../parser/tree.ts';
import { formatWord } from '../../../parser/words.ts';
import type { Atoms } from '../../authoring/messages.ts';
import { folderOf } from '../../authoring/paths.ts';
import { BoxFault, faultParts, unknownAttribute, withAttributesSplit } from './arguments.ts';
import { canvasReceiver } from './canvas-messages.ts';
import { connect } from './cords.ts';
import { addBox, addHiddenBox } from './create-box.ts';
import { declare } from './declare.ts';
import type { Abstraction } from './lookup.ts';
import { offerOrWarn } from './param.ts';
import { sortPortals } from './holder.ts';
import type { LiveBox } from './live-box.ts';
import { type CanvasOrigin, LiveCanvas } from './live-canvas.ts';
import type { EngineContext } from './context.ts';

/** Far beyond real use, and well inside JavaScript's stack. */
const DEEPEST_NESTING = 200;

/** `configure` runs once the canvas has its params, before any box reads them. */
export function openCanvas(
  context: EngineContext,
  origin: CanvasOrigin,
  configure?: (canvas: LiveCanvas) => void,
): LiveCanvas {
  const canvas = new LiveCanvas(context, origin, canvasReceiver);
  const { tree, holder, name } = origin;
  if (canvas.depth > DEEPEST_NESTING) holder!.refuse(`patches are nested over ${DEEPEST_NESTING} deep`);
  configure?.(canvas);

  const channel = context.channel(`pd-${name}`);
  const link = channel.attach(lazyReceiver(canvas), holder ?? context, 'first');
  canvas.onDispose(() => channel.detach(link));
  canvas.onDispose(context.canvases.define(`pd-${name}`, canvas));

  for (const [kind, ...words] of tree.directives) {
    if (kind === 'declare') declare(canvas, words);
    if (kind === 'struct') addHiddenBox(canvas, '#struct', { kind: 'object', words, attributes: [], at: tree.at });
  }
  for (const node of tree.boxes) addBox(canvas, node);
  for (const cord of tree.cords) connect(canvas, cord);
  sortPortals(canvas);
  if (holder?.saved.length)
    for (const box of canvas.descendants()) if (box.canvas.owner === canvas) box.instance?.restore?.();
  return canvas;
}

/** Few canvases ever get a message, so their receivers are made when one does. */
const lazyReceiver = (canvas: LiveCanvas): LiveCanvas['receiver'] => ({
  bang: () => canvas.receiver.bang(),
  float: (value) => canvas.receiver.float(value),
  symbol: (value) => canvas.receiver.symbol(value),
  pointer: (value) => canvas.receiver.pointer(value),
  list: (atoms) => canvas.receiver.list(atoms),
  message: (selector, atoms) => canvas.receiver.message(selector, atoms),
});

export function openSubpatch(holder: LiveBox): LiveCanvas {
  const { node, args, canvas } = holder;
  const empty: PatchTree = { ...canvas.tree, boxes: [], cords: [], definitions: new Map(), directives: [] };
  const name = args[node.kind === 'subpatch' ? 1 : 0];
  return openCanvas(holder.context, {
    name:
      typeof name === 'object' || name === undefined
        ? '(subpatch)'
        : typeof name === 'number'
          ? formatWord(name)
          : name,
    tree: node.kind === 'subpatch' ? node.body : empty,
    holder,
  });
}

function checkNotInsideItself(holder: LiveBox, tree: PatchTree): void {
  const path = [holder.label];
  for (let above: LiveCanvas | undefined = holder.canvas; above; above = above.parent) {
    if (above.holder) path.unshift(above.holder.label);
    if (above.tree === tree) throw new BoxFault(`the abstraction contains itself: ${path.join(' holds ')}`);
  }
}

/** `argsFrom` picks the copy's `$1`, `$2`… from the holder's arguments, once attributes have been taken out. */
export function openAbstraction(
  holder: LiveBox,
  { name, tree, definedIn }: Abstraction,
  argsFrom: (args: Atoms) => Atoms,
  copy?: number,
): LiveCanvas {
  checkNotInsideItself(holder, tree);
  const hasParams = tree.boxes.some(({ kind }) => kind === 'param');
  const { node, words } = holder;
  const written = { node, name, words, args: holder.args, attributes: holder.attributes };
  const { args, attributes } = hasParams ? withAttributesSplit(holder.canvas, written) : written;
  const own = { args: argsFrom(args), folder: definedIn?.folder ?? folderOf(tree.at.file), definedIn };

  return openCanvas(holder.context, { name, tree, holder, copy, own }, ({ params }) => {
    for (const attribute of attributes) {
      if (Object.hasOwn(holder.declaration?.attributes ?? {}, attribute.name)) continue;
      const param = params.get(attribute.name);
      const refusal = param?.offer(attribute.values[0]);
      if (!param) holder.reject(...faultParts(unknownAttribute(attribute, [...params.keys()])));
      else if (refusal) holder.reject(refusal, undefined, attribute.at);
      else holder.follow(attribute.words[0], (value) => offerOrWarn(holder, param.offer(value)));
    }
  });
}
