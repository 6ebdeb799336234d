import { parse } from '../../../parser/index.ts';
import type { PatchTree } from '../../../parser/tree.ts';
import type { Environment } from '../../authoring/environment.ts';
import { isAbsolutePath, joinPath } from '../../authoring/paths.ts';
import type { Catalogue } from './catalogue.ts';
import type { Reporter } from './reporter.ts';

const EXTENSIONS = ['.patch', '.pd'];

export type ParsedFiles = ReadonlyMap<string, ReturnType<typeof parse>>;

/** Finds, reads and parses a patch's files, each once. */
export class Sources {
  /** The files that were read, the main patch first. */
  readonly files: string[] = [];
  readonly parsed = new Map<string, ReturnType<typeof parse>>();
  private readonly found = new Map<string, PatchTree | undefined>();

  constructor(
    private readonly environment: Environment,
    private readonly catalogue: Catalogue,
    private readonly reporter: Reporter,
    private readonly parsedBefore?: ParsedFiles,
  ) {}

  open(file: string, content: string | Uint8Array): PatchTree {
    this.files.push(file);
    return this.treeOf(file, () => content);
  }

  /** The first of `names` that one of the folders holds. A folder that may not be read matters only if none does. */
  locate(names: readonly string[], folders: readonly string[]): string | undefined {
    let refusal: Error | undefined;
    for (const folder of isAbsolutePath(names[0]) ? ['.'] : folders) {
      for (const path of names.map((name) => joinPath(folder, name))) {
        try {
          if (this.environment.exists(path)) return path;
        } catch (error) {
          refusal ??= error as Error;
        }
      }
    }
    if (refusal) throw refusal;
    return undefined;
  }

  /** Looks in `folders`, then in the built-in library, then in the host's last resorts. */
  abstraction(name: string, folders: readonly string[]): PatchTree | undefined {
    const key = [name, ...folders].join('\0');
    if (!this.found.has(key)) {
      const fallbacks = this.environment.fallbackPaths ?? [];
      this.found.set(key, this.fromFile(name, folders) ?? this.fromLibrary(name) ?? this.fromFile(name, fallbacks));
    }
    return this.found.get(key);
  }

  private fromFile(name: string, folders: readonly string[]): PatchTree | undefined {
    const names = [...EXTENSIONS.map((extension) => name + extension), `${name}/${name}.pd`];
    const path = this.locate(names, folders);
    if (path === undefined) return undefined;
    if (!this.parsed.has(path)) this.files.push(path);
    return this.treeOf(path, () => this.environment.readFile(path) ?? '');
  }

  private fromLibrary(name: string): PatchTree | undefined {
    const patch = this.catalogue.patches.get(name);
    return patch && this.treeOf(`(library)/${name}.patch`, () => patch.text);
  }

  private treeOf(file: string, read: () => string | Uint8Array): PatchTree {
    const known = this.parsed.get(file)?.tree;
    if (known) return known;
    const result = this.parsedBefore?.get(file) ?? parse(read(), file);
    const { tree, diagnostics, text } = result;
    this.reporter.addSource(file, text);
    for (const diagnostic of diagnostics) this.reporter.report(diagnostic, true);
    this.parsed.set(file, result);
    return tree;
  }
}
