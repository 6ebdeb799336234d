/** In the built package, each external library is a script of its own, which runs when a patch first needs it. */
import type { Family, Library } from '../../authoring/declaration.ts';
import { LibraryNotLoaded } from '../../engine/patch/not-loaded.ts';
import { loadScript } from './load-script.ts';

/** The modules that a library shares with the rest of the program, by path. */
type SharedModules = Readonly<Record<string, unknown>>;

/** What scripts/build-libraries.mjs writes for each library. */
export interface LibraryEntry extends Pick<Library, 'name' | 'aliases'> {
  /** Parted by spaces. */
  readonly names: string;
  /** The key under which its script leaves a function that makes its objects. */
  readonly key: string;
  shared(): SharedModules;
  /** In Node, runs the script. */
  run?(): void;
  /** In a browser, the script's name and where it is. */
  readonly file?: string;
  url?(): URL;
}

/** An AudioWorklet cannot call `import()`, so the scripts export nothing, and use this global instead. */
const scripts = () =>
  (globalThis as Record<symbol, Map<string, (shared: SharedModules) => Family[]> | undefined>)[
    Symbol.for('tildeflow.libraries')
  ];

const fetched = new Set<string>();

export function lazyLibrary(entry: LibraryEntry): Library {
  const { name, aliases, key } = entry;
  let names: Set<string> | undefined;
  let families: readonly Family[] | undefined;
  const allNames = () => (names ??= new Set(entry.names.split(' ')));

  async function fetchScript(): Promise<void> {
    const run = (url: string) => import(/* @vite-ignore */ /* webpackIgnore: true */ url);
    const href = await loadScript(entry.file!, entry.url!, run);
    if (!scripts()?.has(key)) throw new Error(`${href} is from another version of tildeflow`);
    fetched.add(href);
  }

  function load(): readonly Family[] {
    if (!scripts()?.has(key)) entry.run?.();
    const make = scripts()?.get(key);
    if (!make) throw new LibraryNotLoaded(name, fetchScript);
    return make(entry.shared());
  }

  return {
    ...{ name, aliases, rank: 'external', names: allNames },
    has: (object) => allNames().has(object),
    families: () => (families ??= load()),
  };
}

/** Runs `action` again each time that it turns out to need another library. */
export async function withLibraries<Result>(action: () => Result): Promise<Result> {
  for (;;) {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof LibraryNotLoaded)) throw error;
      await error.load();
    }
  }
}

/** For a patch that makes boxes while it runs, when it is too late to fetch anything. */
export async function loadLibraries(catalogue: readonly Library[], names: readonly string[] = []): Promise<void> {
  const isNamed = ({ name, aliases = [] }: Library) => [name, ...aliases].some((one) => names.includes(one));
  await Promise.all(catalogue.filter(isNamed).map((library) => withLibraries(() => library.families())));
}

/** Gives a context's worklet the libraries that this thread has fetched. */
export async function addFetchedLibraries(context: BaseAudioContext): Promise<void> {
  for (const url of fetched) await context.audioWorklet.addModule(url);
}
