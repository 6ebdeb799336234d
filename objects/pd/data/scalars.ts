/** Objects that define templates and hold scalars. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  symbolOf,
  type Word,
} from '../../../runtime/authoring/index.ts';
import { argument, channelNamed, hidden, takeFlags } from '../../shared/messages.ts';
import { readWords, writeText } from './files.ts';
import { ScalarReader, wordsOfScalars } from './scalar-text.ts';
import {
  findTemplate,
  newDatum,
  pointerTo,
  type Scalar,
  ScalarList,
  setValue,
  structuresOf,
  templateOf,
} from './structures.ts';
import { fileTextOf, meaningOf } from './text-buffer.ts';

const struct = defineControl({
  name: 'struct',
  help: 'Defines a template for data structures.',
  example: '[struct note float x float y symbol name]',
  args: [
    argument('name', 'any', "The template's name."),
    argument('fields', 'rest', 'Each as float NAME, symbol NAME, text NAME or array NAME TEMPLATE [LENGTH].'),
  ],
  inlets: { in: control('Takes `add`.') },
  outlets: { events: control('Reports mouse actions in Pd, and is silent here.') },
  messages: { 'add pd-NAME [FIELD VALUE]…': 'Adds a scalar to the end of that canvas.' },
  create(box) {
    const [name, template] = [symbolOf(box.args[0]), templateOf(box, box.args.slice(1))];
    const structures = structuresOf(box);
    structures.remembered.set(name, template);
    function add([canvasName, ...pairs]: Atoms): void {
      const canvas = box.canvases.find(symbolOf(canvasName));
      if (!canvas) return box.warn(`there is no canvas "${symbolOf(canvasName)}"`);
      const [scalar, list] = [newDatum(name), structures.scalarsOf(canvas)];
      for (let i = 0; i + 1 < pairs.length; i += 2) {
        const value = pairs[i + 1];
        if (typeof value !== 'object') setValue(box, scalar, symbolOf(pairs[i]), value);
      }
      list.insert(box, scalar, list.last);
    }
    return { inlets: [{ messages: { add } }], dispose: structures.declared.define(name, template) };
  },
});

const savedStruct = hidden('#struct', 'A template that a file brings for its scalars.', (box) => {
  const { remembered } = structuresOf(box);
  const name = symbolOf(box.args[0]);
  if (!remembered.has(name)) remembered.set(name, templateOf(box, box.args.slice(1)));
  return {};
});

function addScalar(box: Box, words: readonly Word[], name?: string): void {
  const scalar = new ScalarReader(box, words).scalar(name);
  const list = structuresOf(box).scalarsOf(box.canvas);
  if (scalar) list.insert(box, scalar, list.last);
}

const savedScalar = hidden('#scalar', 'A scalar saved in a patch.', (box) => {
  addScalar(box, box.words, symbolOf(box.args[0]));
  return {};
});

function canvasMethods(box: Box): Methods {
  const list = structuresOf(box).scalarsOf(box.canvas);
  const xOf = ({ values }: Scalar) => floatOf(values.get('x') as number | undefined);
  const reading =
    (clears: boolean) =>
    ([name, format]: Atoms) => {
      const words = readWords(box, symbolOf(name), format === 'cr');
      if (!words) return;
      const reader = new ScalarReader(box, words);
      if (clears) box.canvas.receiver.message('clear', []);
      if (!reader.templates())
        return box.warn(`"${symbolOf(name)}" is no data file, or its templates are not those of the patch`);
      for (let scalar; !reader.isDone && (scalar = reader.scalar());) list.insert(box, scalar, list.last);
    };
  return {
    messages: {
      scalar: (atoms) => addScalar(box, atoms.map(meaningOf)),
      sort() {
        box.spend(list.size);
        list.reorder(list.toArray().sort((a, b) => xOf(a) - xOf(b)));
      },
      read: reading(true),
      mergefile: reading(false),
      write: ([name, format]) =>
        writeText(box, symbolOf(name), fileTextOf(wordsOfScalars(box, list.toArray()), format === 'cr')),
    },
  };
}

const canvas = {
  ...hidden('#canvas', "A canvas's messages about its scalars.", (box) => ({ inlets: [canvasMethods(box)] })),
  inlets: { in: control('The messages.') },
};

export const POINTER_MESSAGE = { 'send NAME': 'Sends the pointer to the receivers of that name.' };

/** `bang` and `send`, for a box that owns one scalar and hands out pointers to it. */
export function ownerOf(box: Box, scalar: Scalar, messages: Methods['messages']): Methods & { release(): void } {
  const list = new ScalarList(undefined);
  list.insert(box, scalar, undefined);
  return {
    bang: () => box.outlets[0].pointer(pointerTo(list, scalar)),
    messages: { send: ([name]) => channelNamed(box, name)?.pointer(pointerTo(list, scalar)), ...messages },
    release: () => list.clear(),
  };
}

const scalarDefine = defineControl({
  name: 'scalar define',
  aliases: ['scalar', 'scalar d'],
  help: 'Holds one scalar.',
  example: '[struct point float x float y]\n[loadbang] -> [scalar define point] -> [get point x] -> [print]',
  args: [
    argument('template', 'rest', "The template's name, after -k if the patch keeps the contents. Default: float."),
  ],
  inlets: { in: control('A bang sends the pointer.') },
  outlets: { out: control('A pointer to the scalar.') },
  messages: { ...POINTER_MESSAGE, 'set TEMPLATE VALUES…': 'Replaces the scalar.' },
  create(box) {
    const template = symbolOf(takeFlags(box, box.args, { '-k': 0 }).rest[0], 'float');
    const read = (words: readonly Word[]) => new ScalarReader(box, words).scalar() ?? newDatum(template);
    const saved = box.saved.find(([selector]) => selector === 'set');
    if (!saved) findTemplate(box, template);
    let owner = ownerOf(box, saved ? read(saved.slice(1)) : newDatum(template), {});
    const set = (atoms: Atoms) => {
      owner.release();
      owner = ownerOf(box, read(atoms.map(meaningOf)), {});
    };
    const hot: Methods = {
      bang: () => owner.bang?.(),
      messages: { send: (atoms) => owner.messages?.send(atoms), set },
    };
    return { inlets: [hot], dispose: () => owner.release() };
  },
});

const drawing = (name: string, aliases: string[], what: string) =>
  defineControl({
    name,
    aliases,
    help: `Draws ${what} for each scalar in Pd, and does nothing here.`,
    example: `[${name}]`,
    args: [argument('look', 'rest', 'Has no effect.')],
    inlets: { visible: control('Has no effect.') },
    outlets: {},
    create: () => ({ inlets: [{ float() {} }] }),
  });

export const scalars = [
  struct,
  scalarDefine,
  drawing('drawpolygon', ['filledpolygon', 'drawcurve', 'filledcurve'], 'a shape'),
  drawing('drawtext', ['drawnumber', 'drawsymbol'], 'a field'),
  drawing('plot', [], 'an array'),
  savedStruct,
  savedScalar,
  canvas,
];
