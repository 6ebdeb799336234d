/** Which object or abstraction a name means. docs/language.md gives the order. */
import type { PatchTree } from '../../../parser/tree.ts';
import type { Library, LibraryPatch, ObjectDeclaration } from '../../authoring/declaration.ts';
import { baseName } from '../../authoring/paths.ts';
import { type Catalogue, memberOf } from './catalogue.ts';
import { isInFirstRelease } from './first-release.ts';
import type { LiveCanvas } from './live-canvas.ts';

export interface Abstraction {
  readonly name: string;
  readonly tree: PatchTree;
  readonly definedIn?: LiveCanvas;
}

export interface Meaning {
  /** Without the prefix of a library. */
  readonly name: string;
  readonly declaration?: ObjectDeclaration;
  readonly abstraction?: Abstraction;
  readonly library?: Library;
  /** Another library with this name, where nothing says which of them the author meant. */
  readonly rival?: Library;
}

/** A place to look: a library, or folders. */
type Place = Library | { readonly folders: readonly string[] };

/** The libraries that may have a name when none is asked for, best first. */
export function unaskedLibraries(catalogue: Catalogue, name: string, format: PatchTree['format']): Library[] {
  const { builtIn, standard, external } = catalogue;
  // The author of a .pd file most likely meant another library's object, and not ours of that name.
  const isOursLast = format === 'pd' && !isInFirstRelease(name);
  return [...builtIn, ...(isOursLast ? [...external, ...standard] : [...standard, ...external])];
}

function placesFor(canvas: LiveCanvas, name: string): Place[] {
  const { catalogue, environment, sources } = canvas.context;
  const [own, installed] = [{ folders: canvas.searchFolders() }, { folders: environment.fallbackPaths ?? [] }];
  const home = sources.libraryOf(canvas.tree);
  if (home || sources.isShipped(canvas.tree)) {
    return [...catalogue.builtIn, ...(home ? [home] : []), ...catalogue.named, own];
  }
  const libraries = [
    ...catalogue.builtIn,
    ...canvas.askedLibraries(),
    ...unaskedLibraries(catalogue, name, canvas.tree.format),
  ];
  return isInFirstRelease(name) ? [own, ...libraries, installed] : [own, installed, ...libraries];
}

function editionOf(patch: LibraryPatch, pdVersion: number): LibraryPatch {
  const { name, newer } = patch;
  return newer && pdVersion >= newer.since ? { name: `${name}-0.${newer.since}`, text: newer.text } : patch;
}

function inLibrary({ context, pdVersion }: LiveCanvas, library: Library, name: string): Meaning | undefined {
  const member = memberOf(library, name);
  if (!member) return undefined;
  if ('kind' in member) return { name, library, declaration: member };
  const tree = context.sources.libraryPatch(library, editionOf(member, pdVersion));
  return { name, library, abstraction: { name: baseName(tree.at.file), tree } };
}

function inFolders(canvas: LiveCanvas, folders: readonly string[], name: string, skipsOpen: boolean) {
  const { sources } = canvas.context;
  const isOpen = (tree: PatchTree, at: LiveCanvas | undefined = canvas): boolean =>
    at !== undefined && (sources.isSameFile(tree, at.tree) || (at.parent !== undefined && isOpen(tree, at.parent)));
  const tree = sources.abstraction(name, folders, skipsOpen ? isOpen : undefined);
  if (!tree) return undefined;
  const definedIn = tree.nesting ? canvas.scopes().at(-tree.nesting) : undefined;
  return { name, abstraction: { name: baseName(tree.at.file), tree, definedIn } };
}

function rivalOf(canvas: LiveCanvas, { name, library }: Meaning): Library | undefined {
  const { catalogue, sources } = canvas.context;
  const { tree } = canvas;
  if (!library || canvas.askedLibraries().includes(library) || sources.libraryOf(tree) || sources.isShipped(tree))
    return;
  const isContested = library.rank === 'external' || (library.name === 'tildeflow' && tree.format === 'pd');
  return isContested ? catalogue.external.find((other) => other !== library && other.has(name)) : undefined;
}

/** `else/saw~` is that library's object, unless the user has a file of that path. */
function prefixed(canvas: LiveCanvas, name: string): { library: Library; rest: string } | undefined {
  const slash = name.indexOf('/');
  const library = slash > 0 ? canvas.context.catalogue.library(name.slice(0, slash)) : undefined;
  const rest = name.slice(slash + 1);
  return library?.has(rest) ? { library, rest } : undefined;
}

function search(canvas: LiveCanvas, name: string, isWanted: (meaning: Meaning) => boolean): Meaning | undefined {
  const named = prefixed(canvas, name);
  const places = named ? [{ folders: canvas.searchFolders() }, named.library] : placesFor(canvas, name);
  for (const place of places) {
    const meaning =
      'folders' in place ? inFolders(canvas, place.folders, name, true) : inLibrary(canvas, place, named?.rest ?? name);
    if (meaning && isWanted(meaning)) return named ? meaning : { ...meaning, rival: rivalOf(canvas, meaning) };
  }
  // A file that names itself and nothing else is then reported as containing itself.
  const folders = places.flatMap((place) => ('folders' in place ? place.folders : []));
  return inFolders(canvas, folders, name, false);
}

function definition(canvas: LiveCanvas, name: string): Meaning | undefined {
  const definedIn = canvas.scopes().find(({ tree }) => tree.definitions.has(name));
  return definedIn && { name, abstraction: { name, tree: definedIn.tree.definitions.get(name)!, definedIn } };
}

/** An object that no file can replace: one of `--objects`, or one that was built into Pd by our first release. */
export function fixedObject(canvas: LiveCanvas, name: string): Meaning | undefined {
  const { user, builtIn } = canvas.context.catalogue;
  const has = (library: Library) => library.has(name);
  const library = user.find(has) ?? (isInFirstRelease(name) ? builtIn.find(has) : undefined);
  return library && inLibrary(canvas, library, name);
}

export const lookUp = (canvas: LiveCanvas, name: string): Meaning | undefined =>
  definition(canvas, name) ?? fixedObject(canvas, name) ?? search(canvas, name, () => true);

/** For `[clone]` and its kin, which copy only abstractions. */
export const lookUpAbstraction = (canvas: LiveCanvas, name: string): Abstraction | undefined =>
  (definition(canvas, name) ?? search(canvas, name, ({ abstraction }) => abstraction !== undefined))?.abstraction;

/** Whether two words name one object, as `list append` does. */
export function isTwoWordName(canvas: LiveCanvas, first: string, second: string): boolean {
  const { catalogue } = canvas.context;
  const pair = `${first} ${second}`;
  if (fixedObject(canvas, pair)) return true;
  return catalogue.builtIn.some((library) => library.has(pair)) && !lookUpAbstraction(canvas, first);
}
