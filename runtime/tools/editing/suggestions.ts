/** What could be typed at the cursor, from the objects' declarations and the patch's own names. */
import type { Description, Field } from '../reference/reference.ts';
import { type Outline, spanAround } from './outline.ts';

export type Reference = ReadonlyMap<string, Description>;

export interface Suggestion {
  readonly label: string;
  readonly detail?: string;
  /** The object whose help goes with it. */
  readonly object?: Description;
}

/** By every name. An object of another library is also there without its prefix, unless an earlier one has that name. */
export function referenceOf(descriptions: readonly Description[]): Reference {
  const reference = new Map(
    descriptions.flatMap((object) => [object.name, ...object.aliases].map((name) => [name, object] as const)),
  );
  for (const [name, object] of [...reference]) {
    const short = name.startsWith(`${object.library}/`) ? name.slice(object.library.length + 1) : name;
    if (!reference.has(short)) reference.set(short, object);
  }
  return reference;
}

const plain = (labels: Iterable<string>, detail: string, prefix = ''): Suggestion[] =>
  [...labels].map((label) => ({ label: prefix + label, detail }));

const fields = (list: readonly Field[], prefix: string): Suggestion[] =>
  list.filter(({ name }) => name).map(({ name, help }) => ({ label: prefix + name, detail: help }));

function classes(outline: Outline, reference: Reference): Suggestion[] {
  const known = [...reference].map(([label, object]) => ({ label, detail: object.family, object }));
  return [...plain(outline.definitions, 'defined here'), ...known];
}

export function suggestionsAt(outline: Outline, at: number, reference: Reference) {
  const span = spanAround(outline, at, -1);
  if (!span) return undefined;
  const { inlets = [], outlets = [], attributes = [] } = reference.get(span.owner ?? '') ?? {};
  const offer = (options: Suggestion[], from = span.from) => ({ from, options });
  if (span.text === '[') return offer(classes(outline, reference), at);
  // A line may end with a name or a port. Once that is whole, Enter has to break the line.
  const unlessWhole = (options: Suggestion[]) => offer(options.some(({ label }) => label === span.text) ? [] : options);
  if (span.kind === 'port' || span.text === '.') return unlessWhole(fields([...inlets, ...outlets], '.'));
  switch (span.kind) {
    case 'class':
      return offer(classes(outline, reference));
    case 'attribute':
      return offer(fields([...inlets.filter(({ kind }) => kind === 'dual'), ...attributes], '@'));
    case 'dollar':
      return offer(plain(outline.params, 'param', '$'));
    case 'symbol':
      return offer([...inlets, ...attributes].flatMap(({ name, names = {} }) => plain(Object.keys(names), name)));
    case 'name': {
      const names = [...outline.names].map(([label, owner]) => ({ label, detail: owner && `[${owner}]` }));
      return unlessWhole([...names, ...plain(outline.params, 'param'), ...plain(['param', 'patch', 'at'], 'keyword')]);
    }
    default:
      return undefined;
  }
}
