/** Creates one box: a declared object, a subpatch or an abstraction. */
import { PatchError } from '../../../parser/diagnostic.ts';
import { suggestion } from '../../../parser/nearest.ts';
import type { BoxNode } from '../../../parser/tree.ts';
import { formatWord } from '../../../parser/words.ts';
import { type ObjectDeclaration, type Ports, portsOf } from '../../authoring/declaration.ts';
import { FanOut } from '../messages/fan-out.ts';
import { hintToRaise } from '../messages/limits.ts';
import { findAbstraction, openAbstraction, openSubpatch } from './abstraction.ts';
import { applySettings, attributesOf, BoxFault, faultParts, givenValues, withAttributesSplit } from './arguments.ts';
import { expandWord } from './expand.ts';
import { holdCanvas } from './holder.ts';
import { type BoxText, LiveBox, type NamedPort } from './live-box.ts';
import type { LiveCanvas } from './live-canvas.ts';
import { LiveSignalBox } from './signal-box.ts';

const portLists = () => new WeakMap<Ports, NamedPort[]>();

function listed(box: LiveBox, ports: Ports): NamedPort[] {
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
  const [first = '', second] = atoms;
  // As in Pd, [5] is short for [float 5].
  if (typeof first !== 'string') return { node, name: 'float', words: written, args: atoms, attributes };
  const pair = typeof second === 'string' ? `${first} ${second}` : '';
  const [name, skipped] = canvas.context.catalogue.objects.has(pair) ? [pair, 2] : [first, 1];
  return { node, name, words: written.slice(skipped), args: atoms.slice(skipped), attributes };
}

function startObject(box: LiveBox, declaration: ObjectDeclaration): void {
  box.inletPorts = listed(box, portsOf(declaration.inlets, box.args));
  box.outletPorts = listed(box, portsOf(declaration.outlets, box.args));
  box.outlets = box.outletPorts.map(() => new FanOut(box.context.budget));
  // A clone hands its attributes to its copies.
  const given = declaration.name === 'clone' ? new Map<string, number>() : givenValues(box, declaration);
  if (box instanceof LiveSignalBox) {
    box.startParameters(given);
    box.instance = box.declaration.create?.(box) ?? {};
    box.recompile();
  } else if (declaration.kind === 'control') box.instance = declaration.create(box);
  applySettings(box, declaration);
}

const ONLY_IN_PD = ['sigmund~', 'bonk~', 'fiddle~', 'pique', 'snake~', 'pd~', 'stdout'];

function unknownObject({ name, canvas }: LiveBox): BoxFault {
  const defined = canvas.scopes().flatMap(({ tree }) => [...tree.definitions.keys()]);
  const hint = ONLY_IN_PD.includes(name)
    ? 'It is one of the few objects of Pd that tildeflow lacks. With --keep-going, the rest of the patch runs.'
    : suggestion(name, [...defined, ...canvas.context.catalogue.names()]);
  const elsewhere = `There is no ${name}.patch or ${name}.pd beside the patch or on --path.`;
  return new BoxFault(`unknown object "${formatWord(name)}"`, hint ?? elsewhere);
}

/** Runs `start`, and leaves the box inert, with its fault reported, if that throws. */
function started(box: LiveBox, start: () => void): LiveBox {
  try {
    start();
  } catch (error) {
    if (error instanceof PatchError || !(error instanceof Error) || error.name === 'AbortError') throw error;
    box.reject(...faultParts(error));
    box.dispose();
  }
  return box;
}

function create(canvas: LiveCanvas, text: BoxText): LiveBox {
  const { node, name } = text;
  if (node.kind === 'comment' || name === '') return new LiveBox(canvas, text);
  if (name === 'pd') {
    const box = new LiveBox(canvas, text);
    return started(box, () => holdCanvas(box, openSubpatch(box)));
  }
  const isDefinedHere = canvas.scopes().some(({ tree }) => tree.definitions.has(name));
  const isTypedHiddenName = node.kind === 'object' && node.words[0] === name && name.startsWith('#');
  const declaration = isDefinedHere || isTypedHiddenName ? undefined : canvas.context.catalogue.objects.get(name);
  if (declaration) {
    const hasAttributes = declaration.kind === 'signal' || declaration.attributes;
    const Kind = declaration.kind === 'signal' ? LiveSignalBox : LiveBox;
    const box = new Kind(canvas, hasAttributes ? withAttributesSplit(canvas, text) : text, declaration);
    return started(box, () => startObject(box, declaration));
  }
  const box = new LiveBox(canvas, text);
  return started(box, () => {
    const abstraction = findAbstraction(box, name);
    if (!abstraction) throw unknownObject(box);
    holdCanvas(
      box,
      openAbstraction(box, abstraction, (args) => args),
    );
  });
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
  if (!canvas.context.catalogue.objects.has(name)) return undefined;
  const box = create(canvas, textOf(canvas, node, name));
  canvas.hidden.push(box);
  return box;
}
