import { parse } from '../../../parser/index.ts';
import type { PatchTree } from '../../../parser/tree.ts';
import type { Library, LibraryPatch } from '../../authoring/declaration.ts';
import type { Environment } from '../../authoring/environment.ts';
import { baseName, isAbsolutePath, joinPath } from '../../authoring/paths.ts';
import type { Reporter } from './reporter.ts';

export type ParsedFiles = ReadonlyMap<string, ReturnType<typeof parse>>;

/** What stands for the folder of an object that is written as a patch. */
export const LIBRARY_FOLDER = '(library)';

interface Search {
  readonly paths: readonly string[];
  /** Why the first folder that may not be read was passed over. */
  readonly refusal?: Error;
}

/** Finds, reads and parses a patch's files, each once. */
export class Sources {
  /** The files that were read, the main patch first. */
  readonly files: string[] = [];
  readonly parsed = new Map<string, ReturnType<typeof parse>>();
  private readonly searches = new Map<string, Search>();
  private readonly libraries = new Map<string, Library>();
  private shippedFile: string | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly reporter: Reporter,
    private readonly parsedBefore?: ParsedFiles,
  ) {}

  open({ file, content, isShipped }: { file: string; content: string | Uint8Array; isShipped?: boolean }): PatchTree {
    this.files.push(file);
    if (isShipped) this.shippedFile = file;
    return this.treeOf(file, () => content);
  }

  /** The first of `names` that one of the folders holds. A folder that may not be read matters only if none does. */
  locate(names: readonly string[], folders: readonly string[]): string | undefined {
    const { paths, refusal } = this.search(names, folders, 1);
    if (paths.length === 0 && refusal) throw refusal;
    return paths[0];
  }

  /** The first abstraction of that name in the folders that is not to be skipped. */
  abstraction(name: string, folders: readonly string[], skips?: (tree: PatchTree) => boolean): PatchTree | undefined {
    for (const path of this.searchAbstraction(name, folders).paths) {
      if (!this.parsed.has(path)) this.files.push(path);
      const tree = this.treeOf(path, () => this.environment.readFile(path) ?? '');
      if (!skips?.(tree)) return tree;
    }
    return undefined;
  }

  refusalFor(name: string, folders: readonly string[]): Error | undefined {
    return this.searchAbstraction(name, folders).refusal;
  }

  libraryPatch(library: Library, { name, text }: LibraryPatch): PatchTree {
    // Pd's extras and ours share no name, but other libraries may.
    const file = `${LIBRARY_FOLDER}/${library.rank === 'external' ? `${library.name}-` : ''}${name}.patch`;
    this.libraries.set(file, library);
    return this.treeOf(file, () => text);
  }

  /** The library whose object a tree is, or is a part of. */
  libraryOf(tree: PatchTree): Library | undefined {
    return this.libraries.get(tree.at.file);
  }

  isShipped(tree: PatchTree): boolean {
    return tree.at.file === this.shippedFile;
  }

  /** By name and text, since two paths may lead to one file. */
  isSameFile({ at: { file: a } }: PatchTree, { at: { file: b } }: PatchTree): boolean {
    return a === b || (baseName(a) === baseName(b) && this.parsed.get(a)?.text === this.parsed.get(b)?.text);
  }

  private searchAbstraction(name: string, folders: readonly string[]): Search {
    const key = [name, ...folders].join('\0');
    const names = [`${name}.patch`, `${name}.pd`, `${name}/${name}.pd`];
    if (!this.searches.has(key)) this.searches.set(key, this.search(names, folders, Infinity));
    return this.searches.get(key)!;
  }

  private search(names: readonly string[], folders: readonly string[], most: number): Search {
    const paths: string[] = [];
    let refusal: Error | undefined;
    for (const folder of isAbsolutePath(names[0]) ? ['.'] : folders) {
      for (const path of names.map((name) => joinPath(folder, name))) {
        try {
          if (this.environment.exists(path) && paths.push(path) === most) return { paths };
        } catch (error) {
          refusal ??= error as Error;
        }
      }
    }
    return { paths, refusal };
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
