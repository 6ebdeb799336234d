/** Creates one box: a declared object, a subpatch or an abstraction. */
import { PatchError } from '../../../parser/diagnostic.ts';
import type { BoxNode } from '../../../parser/tree.ts';
import { type ObjectDeclaration, type Ports, portsOf } from '../../authoring/declaration.ts';
import { FanOut } from '../messages/fan-out.ts';
import { hintToRaise } from '../messages/limits.ts';
import { openAbstraction, openSubpatch } from './abstraction.ts';
import { applySettings, attributesOf, faultParts, givenValues, withAttributesSplit } from './arguments.ts';
import { expandWord } from './expand.ts';
import { holdCanvas } from './holder.ts';
import { type BoxText, LiveBox, type NamedPort } from './live-box.ts';
import type { LiveCanvas } from './live-canvas.ts';
import { fixedObject, isTwoWordName, lookUp, lookUpAbstraction, type Meaning } from './lookup.ts';
import { LibraryNotLoaded } from './not-loaded.ts';
import { LiveSignalBox } from './signal-box.ts';
import { unknownObject } from './unknown-object.ts';

const portLists = () => new WeakMap<Ports, NamedPort[]>();

function listed(box: LiveBox, ports: ObjectDeclaration['inlets' | 'outlets'], owner?: LiveBox): NamedPort[] {
  if (typeof ports === 'function') return Object.entries(portsOf(ports, box.args, owner));
  const lists = box.shared(portLists);
  if (!lists.has(ports)) lists.set(ports, Object.entries(ports));
  return lists.get(ports)!;
}

function textOf(canvas: LiveCanvas, node: BoxNode, hiddenName?: string): BoxText {
  const written = 'words' in node ? node.words : [];
  // A message box fills in its dollars each time that it is sent.
  const atoms = node.kind === 'message' ? [] : written.map((word) => expandWord(word, canvas));
  if (node.kind !== 'object' || hiddenName) {
    const name = hiddenName ?? (node.kind === 'subpatch' ? 'pd' : `#${node.kind}`);
    return { node, name, words: written, args: atoms, attributes: [] };
  }
  const attributes = attributesOf(canvas, node);
  const first = atoms.at(0) ?? '';
  const second = atoms.at(1);
  // As in Pd, [5] is short for [float 5].
  if (typeof first !== 'string') return { node, name: 'float', words: written, args: atoms, attributes };
  const isPair = typeof second === 'string' && isTwoWordName(canvas, first, second);
  const name = isPair ? `${first} ${second}` : first;
  const skipped = isPair ? 2 : 1;
  return { node, name, words: written.slice(skipped), args: atoms.slice(skipped), attributes };
}

function startObject(box: LiveBox, declaration: ObjectDeclaration): void {
  box.inletPorts = listed(box, declaration.inlets);
  box.outletPorts = listed(box, declaration.outlets, box);
  box.outlets = box.outletPorts.map(() => new FanOut(box.context.budget));
  // These hand their attributes to their copies.
  const given = ['clone', 'voices'].includes(declaration.name)
    ? new Map<string, number>()
    : givenValues(box, declaration);
  if (box instanceof LiveSignalBox) {
    box.startParameters(given);
    box.instance = box.declaration.create?.(box) ?? {};
    box.recompile();
  } else if (declaration.kind === 'control') box.instance = declaration.create(box);
  applySettings(box, declaration);
}

const rivalriesSaid = () => new Set<string>();

/** Once for each name, since a large patch may have hundreds of such boxes. */
function warnOfRival(box: LiveBox, { name, library, rival }: Meaning): void {
  const said = box.shared(rivalriesSaid);
  if (!library || !rival || said.has(name)) return;
  said.add(name);
  const message = `${library.name} and ${rival.name} both have this object, and ${library.name}'s was taken`;
  box.warn(message, `--lib ${rival.name} picks the other, and --lib ${library.name} keeps this one.`);
}

/** Reports a fault of the box's text. Whatever ends the whole run is thrown on. */
function leftInert(box: LiveBox, error: unknown, isHarmless = false): LiveBox {
  if (error instanceof PatchError || !(error instanceof Error) || error.name === 'AbortError') throw error;
  if (error instanceof LibraryNotLoaded && !box.context.reporter.isRunning) throw error;
  const [message, hint, at] = faultParts(error);
  if (isHarmless) box.warn(message, `No cord leaves it, so the patch runs without it. ${hint ?? ''}`.trim());
  else box.reject(message, hint, at);
  box.dispose();
  return box;
}

function started(box: LiveBox, start: () => void): LiveBox {
  try {
    start();
    return box;
  } catch (error) {
    return leftInert(box, error);
  }
}

export function createObject(canvas: LiveCanvas, text: BoxText, declaration: ObjectDeclaration): LiveBox {
  const hasAttributes = declaration.kind === 'signal' || declaration.attributes;
  const Kind = declaration.kind === 'signal' ? LiveSignalBox : LiveBox;
  const box = new Kind(canvas, hasAttributes ? withAttributesSplit(canvas, text) : text, declaration);
  return started(box, () => startObject(box, declaration));
}

function createHolder(canvas: LiveCanvas, text: BoxText, open: (holder: LiveBox) => LiveCanvas): LiveBox {
  const box = new LiveBox(canvas, text);
  return started(box, () => holdCanvas(box, open(box)));
}

function meaningOf(canvas: LiveCanvas, { node, name }: BoxText): Meaning {
  const isTypedHiddenName = node.kind === 'object' && node.words[0] === name && name.startsWith('#');
  const meaning = isTypedHiddenName ? { name, abstraction: lookUpAbstraction(canvas, name) } : lookUp(canvas, name);
  if (meaning?.declaration || meaning?.abstraction) return meaning;
  throw unknownObject(canvas, name);
}

/** A box of a `.pd` file from which no cord leaves, such as a meter. It is the next of its canvas. */
function feedsNothing({ canvas: { tree, boxes } }: LiveBox): boolean {
  return tree.format === 'pd' && !tree.cords.some(({ from }) => from.box === boxes.length);
}

function create(canvas: LiveCanvas, text: BoxText): LiveBox {
  if (text.node.kind === 'comment' || text.name === '') return new LiveBox(canvas, text);
  if (text.name === 'pd') return createHolder(canvas, text, openSubpatch);
  let meaning: Meaning;
  try {
    meaning = meaningOf(canvas, text);
  } catch (error) {
    const box = new LiveBox(canvas, text);
    return leftInert(
      box,
      error,
      error instanceof Error && error.message.startsWith('unknown object') && feedsNothing(box),
    );
  }
  const { name, declaration, abstraction } = meaning;
  const named = name === text.name ? text : { ...text, name };
  const box = declaration
    ? createObject(canvas, named, declaration)
    : createHolder(canvas, named, (holder) => openAbstraction(holder, abstraction!, (args) => args));
  box.library = meaning.library;
  if (meaning.rival) warnOfRival(box, meaning);
  return box;
}

/** Adds a box to the end of a canvas. */
export function addBox(canvas: LiveCanvas, node: BoxNode): LiveBox {
  const { context } = canvas;
  const text = textOf(canvas, node);
  if (++context.boxCount > context.limits.boxes) {
    new LiveBox(canvas, text).refuse(`the patch grows past ${context.limits.boxes} boxes`, hintToRaise('boxes'));
  }
  const box = create(canvas, text);
  canvas.boxes.push(box);
  box.spend(100);
  return box;
}

/** Adds a box that cords do not count, if the catalogue has one of that name. */
export function addHiddenBox(canvas: LiveCanvas, name: string, node: BoxNode): LiveBox | undefined {
  if (!fixedObject(canvas, name)) return undefined;
  const box = create(canvas, textOf(canvas, node, name));
  canvas.hidden.push(box);
  return box;
}
