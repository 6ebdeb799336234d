/** Checks a box's arguments and attributes against its declaration, and ties them to the params that they name. */
import { withAttributes } from '../../../parser/attributes.ts';
import { suggestion } from '../../../parser/nearest.ts';
import type { ObjectNode, Position, Word } from '../../../parser/tree.ts';
import type { Attribute, ObjectDeclaration } from '../../authoring/declaration.ts';
import { type Atom, sendAtom } from '../../authoring/messages.ts';
import { expandWord } from './expand.ts';
import type { LiveCanvas } from './live-canvas.ts';
import type { BoxText, GivenAttribute, LiveBox } from './live-box.ts';
import { notANumber, numberFor } from './signal-box.ts';

/** A mistake in a box's text. */
export class BoxFault extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly at?: Position,
  ) {
    super(message);
  }
}

/** In a `.pd` file `@name` is a plain word, and is an attribute only to a box that has attributes. */
export function withAttributesSplit(canvas: LiveCanvas, text: BoxText): BoxText {
  const { node, words } = text;
  const split = node.kind === 'object' && canvas.tree.format === 'pd' ? withAttributes(node) : node;
  if (split === node || split.kind !== 'object' || node.kind !== 'object') return text;
  const count = words.length - (node.words.length - split.words.length);
  return {
    ...text,
    words: words.slice(0, count),
    args: text.args.slice(0, count),
    attributes: attributesOf(canvas, split),
  };
}

export const attributesOf = (canvas: LiveCanvas, { attributes }: ObjectNode): GivenAttribute[] =>
  attributes.map(({ name, values: words, at }) => ({
    name,
    words,
    values: words.map((word) => expandWord(word, canvas)),
    at,
  }));

export function unknownAttribute({ name, at }: GivenAttribute, known: readonly string[]): BoxFault {
  const all = known.length > 0 ? `It has ${known.map((other) => `@${other}`).join(', ')}.` : 'It has none.';
  return new BoxFault(`no attribute "@${name}"`, suggestion(name, known) ?? all, at);
}

/** What `@name` may stand for: the declared attributes and the dual inlets. */
function settingsOf(box: LiveBox, declaration: ObjectDeclaration): Map<string, Attribute> {
  const duals = box.inletPorts.filter(([, { kind }]) => kind === 'dual');
  return new Map<string, Attribute>([...duals, ...Object.entries(declaration.attributes ?? {})]);
}

/** The floats that the box's text gives its inlets and attributes, by name. */
export function givenValues(box: LiveBox, declaration: ObjectDeclaration): Map<string, number> {
  const given = new Map<string, number>();
  function take(name: string, parameter: Attribute, atom: Atom | undefined, at?: Position): void {
    const value = numberFor(parameter, atom);
    if (value === undefined) throw new BoxFault(...notANumber(name, parameter, atom), at);
    given.set(name, value);
  }

  const { args = [] } = declaration;
  for (let index = 0; index < Math.min(args.length, box.args.length); index++) {
    const argument = args[index];
    const atom = box.args[index];
    if (typeof argument === 'string') {
      const port = box.inletPorts.find(([name]) => name === argument)?.[1];
      take(argument, port ?? declaration.attributes?.[argument] ?? { help: '' }, atom);
    } else if (argument.type === 'rest') break;
    else if (argument.type === 'float') take(argument.name, argument, atom);
    else if (argument.type === 'symbol' && typeof atom !== 'string' && atom !== 0) {
      throw new BoxFault(`${argument.name} must be a name, not a number`);
    }
  }

  if (box.attributes.length === 0) return given;
  const settings = settingsOf(box, declaration);
  for (const attribute of box.attributes) {
    const setting = settings.get(attribute.name);
    if (!setting) box.reject(...faultParts(unknownAttribute(attribute, [...settings.keys()])));
    else if (!setting.fixed || setting.default !== undefined) {
      take(attribute.name, setting, attribute.values[0], attribute.at);
    }
  }
  return given;
}

export const faultParts = ({ message, hint, at }: BoxFault) => [message, hint, at] as const;

/** After `create`: hands attributes to the object's own handlers, and makes inlets follow their params. */
export function applySettings(box: LiveBox, declaration: ObjectDeclaration): void {
  const handlerOf = (name: string) => {
    const messages = box.instance?.inlets?.[0]?.messages ?? {};
    return Object.hasOwn(messages, name) ? messages[name] : undefined;
  };
  const isFixed = (name: string) => declaration.attributes?.[name]?.fixed;
  function follow(word: Word, name: string): void {
    const index = box.inletPorts.findIndex(([other]) => other === name);
    const isParam = typeof word === 'object' && word.kind === 'param';
    if (!isParam || (index < 0 && (box.inletCount === 0 || isFixed(name)))) return;
    // Asked for now, so that the box knows from the start that this inlet takes messages.
    const inlet = box.inlet(Math.max(index, 0));
    box.follow(word, (value) => (index < 0 ? inlet.message(name, [value]) : sendAtom(inlet, value)));
  }

  box.words.forEach((word, index) => {
    if (typeof word !== 'object') return;
    const argument = declaration.args?.[index];
    const inlet = declaration.inletOfArgument?.(index, box.args);
    if (inlet !== undefined) box.follow(word, (value) => sendAtom(box.inlet(inlet), value));
    else if (typeof argument === 'string') follow(word, argument);
  });
  for (const { name, words, values } of box.attributes) {
    if (isFixed(name) || !settingsOf(box, declaration).has(name)) continue;
    handlerOf(name)?.(values);
    follow(words[0], name);
  }
}
