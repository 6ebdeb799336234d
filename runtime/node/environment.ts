import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Environment } from '../authoring/environment.ts';
import { NetworkThread } from '../hosts/network/thread.ts';
import { fileSource } from '../sound/node/files.ts';
import type { ByteSource, Codecs } from '../sound/types.ts';
import { attempt, codeOf, FileError } from './errors.ts';
import { OutputFile, writeWhole } from './output-file.ts';
import { pdFolders } from './pd-folders.ts';
import { realPath, stepsFrom } from './real-path.ts';

/** How far a patch may reach beyond its own folder. */
export interface Access {
  /** Folders searched for abstractions and sounds. */
  readonly paths?: readonly string[];
  readonly allowRead?: readonly string[];
  readonly allowWrite?: readonly string[];
  readonly allowNet?: boolean;
}

export interface Surroundings extends Access {
  /** The patch's file. */
  readonly patch: string;
  /** Files that the user has named. */
  readonly inputs?: readonly string[];
  /** Default: the current folder. */
  readonly outputFolder?: string;
  readonly codecs?: Codecs;
}

function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR' || codeOf(error) === 'ENAMETOOLONG') return undefined;
    throw error;
  }
}

/** Real files, confined as docs/limits.md describes. */
export class NodeEnvironment implements Environment {
  readonly searchPaths: readonly string[];
  readonly fallbackPaths = pdFolders();
  readonly outputFolder: string;
  readonly codecs?: Codecs;
  readonly network?: NetworkThread;
  private readonly readable: readonly string[];
  private readonly writable: readonly string[];
  private readonly realOutputFolder: string;
  private readonly written = new Set<string>();
  private unfinished: OutputFile[] = [];
  private hasFailed = false;

  constructor(surroundings: Surroundings) {
    const { patch, paths = [], inputs = [], allowRead = [], allowWrite = [], outputFolder = '.' } = surroundings;
    const real = (path: string) => attempt('reach', path, () => realPath(path));
    this.searchPaths = paths;
    this.outputFolder = outputFolder;
    this.codecs = surroundings.codecs;
    this.network = surroundings.allowNet ? new NetworkThread() : undefined;
    this.readable = [dirname(patch), patch, ...paths, ...this.fallbackPaths, ...inputs, ...allowRead].map(real);
    this.writable = allowWrite.map(real);
    this.realOutputFolder = real(outputFolder);
  }

  exists(path: string): boolean {
    return this.toRead(path) !== undefined;
  }

  readFile(path: string): Uint8Array | undefined {
    const real = this.toRead(path);
    return real === undefined ? undefined : attempt('read', path, () => readFileSync(real));
  }

  openFile(path: string): ByteSource | undefined {
    const real = this.toRead(path);
    return real === undefined ? undefined : fileSource(real);
  }

  writeFile(path: string, bytes: Uint8Array): void {
    writeWhole(this.toWrite(path), bytes);
  }

  createFile(path: string): OutputFile {
    const file = new OutputFile(this.toWrite(path));
    this.unfinished = [...this.unfinished.filter(({ isOpen }) => isOpen), file];
    return file;
  }

  /** After a failure: the files that the patch was still writing replace nothing. */
  discardUnfinished(): void {
    this.hasFailed = true;
    for (const file of this.unfinished) file.discard();
  }

  /** The real path of a file that may be read, or undefined if there is none. */
  private toRead(path: string): string | undefined {
    const real = attempt('read', path, () => realPath(path));
    if (!this.written.has(real) && !this.readable.some((root) => stepsFrom(root, real))) {
      throw new FileError(`the patch may not read ${path}; to let it, give --allow-read ${dirname(real)}`);
    }
    const stats = attempt('read', path, () => statOf(real));
    if (!stats || stats.isDirectory()) return undefined;
    if (!stats.isFile()) throw new FileError(`cannot read ${path}: it is a device or a pipe, not a file`);
    return real;
  }

  private toWrite(path: string): string {
    if (this.hasFailed) throw new FileError(`cannot write ${path}: the render has failed`);
    const real = attempt('write', path, () => realPath(path));
    // Hidden files are where shells, git and editors keep the commands that they run.
    const isOutput = stepsFrom(this.realOutputFolder, real)?.every((name) => !name.startsWith('.'));
    if (!isOutput && !this.writable.some((root) => stepsFrom(root, real))) {
      throw new FileError(`the patch may not write ${path}; to let it, give --allow-write ${dirname(real)}`);
    }
    const stats = attempt('write', path, () => statOf(real));
    if (stats && !stats.isFile() && !stats.isDirectory()) {
      throw new FileError(`cannot write ${path}: it is a device or a pipe, not a file`);
    }
    this.written.add(real);
    return real;
  }
}
