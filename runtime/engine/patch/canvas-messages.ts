/** Messages to a canvas, with which a patch builds itself. */
import { emptyDraft } from '../../../parser/draft.ts';
import { type BoxNode, COMMA, SEMI, type Word } from '../../../parser/tree.ts';
import { type Atom, type Atoms, floatOf, forwardingTo, type Receiver, symbolOf } from '../../authoring/messages.ts';
import { receiverOf } from '../messages/dispatch.ts';
import { connect } from './cords.ts';
import { addBox, addHiddenBox } from './create-box.ts';
import { refreshPorts } from './holder.ts';
import type { Cord, LiveCanvas } from './live-canvas.ts';
import { portalOf } from './structure/portals.ts';

const BOX_KINDS = {
  obj: 'object',
  msg: 'message',
  text: 'comment',
  floatatom: 'floatatom',
  symbolatom: 'symbolatom',
  listbox: 'listbox',
} as const;

/** These concern the window, and there is none. */
const IGNORED = `vis map dirty editmode coords donecanvasdialog relocate setbounds bounds xticks yticks xlabel ylabel
  font zoom goprect menusave menuclose selectall noselect mouse mouseup motion key tidy f`.split(/\s+/);

/** A symbol that looks like a dollar, comma or semicolon becomes one in the new box. */
function wordFor(atom: Atom): Word {
  if (typeof atom !== 'string') return floatOf(atom);
  if (atom === ';' || atom === ',') return atom === ';' ? SEMI : COMMA;
  return /\$\d/.test(atom) ? { kind: 'dollar', text: atom } : atom;
}

const openGraphs = (): { stop?: () => void } => ({});

export function canvasReceiver(canvas: LiveCanvas): Receiver {
  const errorSource = canvas.holder ?? canvas.context;
  const at = canvas.holder?.node.at ?? canvas.tree.at;

  const adder = (kind: (typeof BOX_KINDS)[keyof typeof BOX_KINDS]) => (atoms: Atoms) => {
    const place = { at, x: floatOf(atoms[0]), y: floatOf(atoms[1]), words: atoms.slice(2).map(wordFor) };
    const node: BoxNode = kind === 'object' ? { kind, attributes: [], ...place } : { kind, ...place };
    if (portalOf(addBox(canvas, node))) refreshPorts(canvas);
  };

  function cordNamed(atoms: Atoms): (cord: Cord) => boolean {
    const [from, outlet, to, inlet] = atoms.map((atom) => floatOf(atom));
    return (cord) =>
      cord.from === canvas.boxes[from] &&
      cord.outlet === outlet &&
      cord.to === canvas.boxes[to] &&
      cord.inlet === inlet;
  }

  function join(atoms: Atoms): void {
    const [from, outlet, to, inlet] = [0, 1, 2, 3].map((index) => Math.trunc(floatOf(atoms[index], -1)));
    canvas.context.budget.charge(canvas.cords.length >> 3, errorSource);
    if (!canvas.boxes[from] || !canvas.boxes[to] || canvas.cords.some(cordNamed(atoms))) {
      errorSource.warn(
        `cannot connect ${from} ${outlet} ${to} ${inlet}: a box is missing, or the cord is there already`,
      );
    } else connect(canvas, { arrow: '->', from: { box: from, port: outlet, at }, to: { box: to, port: inlet, at } });
  }

  /** As in a file, `#X` stands for the new graph until it is sent `pop`. */
  function graph([name]: Atoms): void {
    const body = emptyDraft(canvas.tree.format, at);
    const holder = addBox(canvas, { kind: 'subpatch', words: ['graph', symbolOf(name, 'graph')], body, at });
    const open = holder.shared(openGraphs);
    open.stop?.();
    open.stop = holder.listen('#X', forwardingTo(holder.children[0].receiver));
  }

  const messages: Record<string, (atoms: Atoms) => void> = {
    ...Object.fromEntries(IGNORED.map((selector) => [selector, () => {}])),
    ...Object.fromEntries(Object.entries(BOX_KINDS).map(([selector, kind]) => [selector, adder(kind)])),
    graph,
    array: (atoms) => addBox(canvas, { kind: 'array', words: atoms.map(wordFor), at }),
    pop: () => canvas.context.shared(openGraphs).stop?.(),
    connect: join,
    disconnect: (atoms) => canvas.removeCords(cordNamed(atoms)),
    loadbang: () => canvas.loadbang(),
    clear() {
      canvas.clear();
      refreshPorts(canvas);
    },
  };

  function anything(selector: string, atoms: Atoms): void {
    const extension =
      canvas.hidden.find(({ name }) => name === '#canvas') ??
      addHiddenBox(canvas, '#canvas', { kind: 'object', words: [], attributes: [], at });
    if (extension?.instance) extension.inlet(0).message(selector, atoms);
    else errorSource.warn(`a canvas has no method for "${selector}"`);
  }

  return receiverOf({ messages, anything }, errorSource);
}
