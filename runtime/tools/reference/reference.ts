/** The declarations as plain data, from which `objects` and docs/objects.md are written. */
import { parse } from '../../../parser/index.ts';
import {
  type Family,
  type Library,
  type LibraryPatch,
  type ObjectDeclaration,
  type Parameter,
  portsOf,
} from '../../authoring/declaration.ts';
import { withStructure } from '../../engine/patch/catalogue.ts';
import { structure } from '../../engine/patch/structure/index.ts';
import { RESAMPLING_WORDS } from '../../engine/patch/structure/portals.ts';

export interface Field extends Parameter {
  readonly name: string;
  /** A port's kind, or an argument's type. */
  readonly kind?: string;
}

export interface Description {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly library: string;
  readonly family: string;
  readonly help: string;
  readonly args: readonly Field[];
  readonly inlets: readonly Field[];
  readonly outlets: readonly Field[];
  readonly attributes: readonly Field[];
  readonly messages: readonly Field[];
  readonly example: string;
}

type Place = Pick<Description, 'library' | 'family'>;

const fieldsOf = (named: Readonly<Record<string, Parameter>> = {}): Field[] =>
  Object.entries(named).map(([name, parameter]) => ({ name, ...parameter }));

function describeObject(object: ObjectDeclaration, place: Place): Description {
  const { name, aliases = [], help, example } = object;
  const [inlets, attributes] = [fieldsOf(portsOf(object.inlets)), fieldsOf(object.attributes)];
  const args = (object.args ?? []).map((arg) =>
    typeof arg === 'string'
      ? { help: '', ...[...inlets, ...attributes].find((field) => field.name === arg), name: arg, kind: 'float' }
      : { name: arg.name, kind: arg.type, help: arg.help },
  );
  const messages = Object.entries(object.messages ?? {}).map(([form, effect]) => ({ name: form, help: effect }));
  const outlets = fieldsOf(portsOf(object.outlets));
  return { name, aliases, ...place, help, args, inlets, outlets, attributes, messages, example };
}

const portName = (words: readonly unknown[]) =>
  words.find((word): word is string => typeof word === 'string' && !RESAMPLING_WORDS.includes(word));

function describePatch(patch: LibraryPatch, place: Place): Description {
  const { name, text } = patch;
  const { boxes } = parse(text, `${name}.patch`).tree;
  const comment = (/^\s*(?:#.*\n)+/.exec(text)?.[0] ?? '').replace(/^\s*# ?/gm, '');
  const ports = (word: string): Field[] =>
    boxes
      .flatMap((box) => (box.kind === 'object' && [word, `${word}~`].includes(box.words[0] as string) ? [box] : []))
      .map(({ chain = '', words: [kind, ...args] }) => {
        const name = portName(args) ?? chain;
        return { name, kind: kind === word ? 'control' : 'signal', help: patch.ports?.[name] ?? '' };
      });
  const attributes = boxes
    .filter((box) => box.kind === 'param')
    .map(({ name, initial, range }) => ({
      name,
      help: '',
      range,
      default: typeof initial === 'number' ? initial : undefined,
    }));
  const [inlets, outlets] = [ports('inlet'), ports('outlet')];
  const isSignal = ({ kind }: Field) => kind === 'signal';
  const source = inlets.some(isSignal) ? '[noise~] -> [*~ 0.1] -> ' : '';
  const example = patch.example ?? `${source}[${name}]${outlets.some(isSignal) ? ' -> [dac~]' : ''}`;
  const help = comment.trim().replace(/\s*\n\s*/g, ' ');
  const args = (patch.args ?? []).map((arg) => ({ name: arg.name, kind: arg.type, help: arg.help }));
  return { name, aliases: [], ...place, help, args, inlets, outlets, attributes, messages: [], example };
}

/** The libraries as a patch sees them, with the engine's own objects among Pd's. */
export const listLibraries = (catalogue: readonly Library[]): Library[] => withStructure(catalogue, structure);

/** A library's objects, without the boxes that have no name to type. */
export const objectsOf = (family: Family): ObjectDeclaration[] =>
  family.objects.filter(({ name }) => !name.startsWith('#'));

/** Other libraries' objects go by their full names, since they share short ones with ours and with each other. */
function withPrefix(description: Description, library: Library): Description {
  if (library.rank !== 'external') return description;
  const full = (name: string) => `${library.name}/${name}`;
  return { ...description, name: full(description.name), aliases: description.aliases.map(full) };
}

export const describe = (catalogue: readonly Library[]): Description[] =>
  listLibraries(catalogue).flatMap((library) =>
    library.families().flatMap((family) => {
      const place = { library: library.name, family: family.title };
      return [
        ...objectsOf(family).map((object) => describeObject(object, place)),
        ...(family.patches ?? []).map((patch) => describePatch(patch, place)),
      ].map((description) => withPrefix(description, library));
    }),
  );

export function byFamily(descriptions: readonly Description[]): Map<string, Description[]> {
  const titles = new Set(descriptions.map(({ family }) => family));
  return new Map([...titles].map((title) => [title, descriptions.filter(({ family }) => family === title)]));
}

/** `[lop~ cutoff]` */
export const usageOf = ({ name, args }: Description): string =>
  `[${[name, ...args.map((arg) => (arg.kind === 'rest' ? `${arg.name}…` : arg.name))].join(' ')}]`;

const KINDS = new Map([
  ['control', 'messages'],
  ['dual', 'signal or float'],
  ['rest', 'any number'],
]);

function helpOf({ help, unit, range, names, ...field }: Field): string {
  const words = Object.entries(names ?? {}).map(([word, value]) => `${word} = ${value}`);
  const facts = [
    unit,
    range?.join(' to '),
    field.default === undefined ? '' : `default ${field.default}`,
    words.join(', '),
  ];
  const known = facts.filter(Boolean).join('; ');
  return known && help ? `${help} (${known})` : help || known;
}

/** An object's tables. A row is a name, a kind and a sentence. */
export function sectionsOf({ args, inlets, outlets, attributes, messages }: Description) {
  const row = (label: string, field: Field) => [label, KINDS.get(field.kind ?? '') ?? field.kind ?? '', helpOf(field)];
  const port = (field: Field, index: number) => row(`${index} ${field.name}`.trim(), field);
  // An argument that only starts off an inlet or an attribute is described there.
  const isOwn = ({ name, help }: Field) =>
    ![...inlets, ...attributes].some((field) => field.name === name && field.help === help);
  return [
    { title: 'Argument', rows: args.filter(isOwn).map((field) => row(field.name, field)) },
    { title: 'Inlet', rows: inlets.map(port) },
    { title: 'Outlet', rows: outlets.map(port) },
    { title: 'Attribute', rows: attributes.map((field) => row(`@${field.name}`, field)) },
    { title: 'Message', rows: messages.map((field) => row(field.name, field)) },
  ].filter(({ rows }) => rows.length > 0);
}
