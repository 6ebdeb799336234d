import { defineLibrary, type Family, type Library, type Member, membersOf } from '../../authoring/declaration.ts';

const loaded = new WeakMap<Library, ReadonlyMap<string, Member>>();

/** Loads the library only if it has the name. */
export function memberOf(library: Library, name: string): Member | undefined {
  if (!library.has(name)) return undefined;
  if (!loaded.has(library)) loaded.set(library, membersOf(library.families()));
  return loaded.get(library)!.get(name);
}

/** The engine's own objects, by the library that they are a part of. */
export type Structure = Readonly<Record<'pd' | 'tildeflow', Family>>;

export const withStructure = (libraries: readonly Library[], { pd, tildeflow }: Structure): Library[] =>
  libraries.map((library) => {
    const family = library.rank === 'builtIn' ? pd : library.name === 'tildeflow' ? tildeflow : undefined;
    return family ? defineLibrary(library, [...library.families(), family]) : library;
  });

/** The libraries that an engine knows, by their steps in the order of look-up. */
export class Catalogue {
  /** The last one given comes first. */
  readonly user: readonly Library[];
  readonly builtIn: readonly Library[];
  readonly standard: readonly Library[];
  readonly external: readonly Library[];

  constructor(readonly libraries: readonly Library[]) {
    const ranked = (wanted: Library['rank']) => libraries.filter(({ rank }) => rank === wanted);
    this.user = ranked('user').reverse();
    this.builtIn = ranked('builtIn');
    this.standard = ranked('standard');
    this.external = ranked('external');
  }

  /** Those that a prefix or `--lib` can name. */
  get named(): Library[] {
    return [...this.standard, ...this.external];
  }

  library(name: string): Library | undefined {
    return this.named.find((library) => library.name === name || library.aliases?.includes(name));
  }

  has(name: string): boolean {
    return this.libraries.some((library) => library.has(name));
  }

  names(): string[] {
    const all = [...this.user, ...this.builtIn, ...this.named].flatMap((library) => [...library.names()]);
    return [...new Set(all)].filter((name) => !name.startsWith('#'));
  }
}
