/** Learns which files a patch would read, by loading it without them. */
import type { Library } from '../authoring/declaration.ts';
import type { Environment } from '../authoring/environment.ts';
import { baseName, folderOf, joinPath } from '../authoring/paths.ts';
import type { Engine } from '../engine/run/engine.ts';
import { LibraryNotLoaded } from '../engine/patch/not-loaded.ts';
import { engineOf, type EngineConfig, withSettings } from '../hosts/worklet/config.ts';
import { withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { isInputPath } from '../sound/formats/index.ts';
import { symbolsIn } from '../tools/inspect/symbols.ts';

const PATCH_EXTENSION = /\.(patch|pd)$/;

/** The same for `a.patch`, `a.pd` and `a/a.pd`, which are the forms of one abstraction. */
const stemOf = (path: string) => path.replace(/(^|\/)([^/]+)\/\2\.pd$/, '$1$2.pd').replace(PATCH_EXTENSION, '');

export class FileFinder {
  private readonly asked = new Set<string>();
  private readonly isPd: boolean;
  private parsed: Engine['parsed'] | undefined;

  /** The config's files may grow between the calls of `wanted`. */
  constructor(
    private readonly config: EngineConfig,
    private readonly catalogue: readonly Library[],
  ) {
    this.isPd = /\.pd$/i.test(config.source.file);
  }

  /** The files that were not wanted before. Each has the paths at which it may be, the likeliest first. */
  async wanted(): Promise<string[][]> {
    const groups = new Map<string, string[]>();
    for (const path of await withLibraries(() => this.missing())) {
      if (this.asked.has(path) || !this.isLikely(path)) continue;
      this.asked.add(path);
      groups.set(stemOf(path), [...(groups.get(stemOf(path)) ?? []), path]);
    }
    const isForeign = (path: string) => Number(path.endsWith('.pd') !== this.isPd);
    return [...groups.values()].map((paths) => paths.sort((a, b) => isForeign(a) - isForeign(b)));
  }

  /** Each miss is an error in the browser's console, so only a Pd project is expected to replace known objects. */
  private isLikely(path: string): boolean {
    const name = baseName(stemOf(path));
    const having = PATCH_EXTENSION.test(path) ? this.catalogue.filter((library) => library.has(name)) : [];
    if (having.length === 0) return true;
    if (this.isPd) return path === `${stemOf(path)}.pd`;
    return having.every(({ rank }) => rank === 'external') && path.endsWith('.patch');
  }

  private missing(): string[] {
    const paths: string[] = [];
    const environment: Environment = {
      searchPaths: [],
      outputFolder: '.',
      exists: (path) => (paths.push(path), false),
      readFile: (path) => void paths.push(path),
      writeFile() {},
    };
    let engine: Engine | undefined;
    try {
      const config = withSettings(this.config, { keepGoing: true });
      engine = engineOf(config, this.catalogue, { environment, parsed: this.parsed }).engine;
      this.parsed = engine.parsed;
      // A message may name a sound that is read only later.
      for (const [file, { tree }] of engine.parsed) {
        for (const name of symbolsIn(tree).filter(isInputPath)) {
          if (!this.config.files?.has(name)) paths.push(joinPath(folderOf(file), name));
        }
      }
      engine.loadbangOnly();
    } catch (error) {
      // Any other fault comes again when the patch is loaded in earnest.
      if (error instanceof LibraryNotLoaded) throw error;
    } finally {
      engine?.dispose();
    }
    return paths;
  }
}
