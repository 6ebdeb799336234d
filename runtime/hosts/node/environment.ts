import { lstatSync, mkdirSync, readdirSync, readFileSync, rmdirSync, statSync, unlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Environment, type FileFacts, needingFile } from '../../authoring/environment.ts';
import { NetworkThread } from './network/thread.ts';
import { fileSource } from './sound/files.ts';
import type { ByteSource, Codecs } from '../../sound/formats/types.ts';
import type { Access } from '../worklet/config.ts';
import { attempt, codeOf, FileError } from './errors.ts';
import { OutputFile, writeWhole } from './output-file.ts';
import { pdFolders } from './pd-folders.ts';
import { realPath, stepsFrom } from './real-path.ts';

/** What a patch does with files. A file counts as `read` once it has been looked for, whether or not it is there. */
export type FileEvent =
  | { readonly kind: 'read' | 'listed' | 'written'; readonly path: string }
  | { readonly kind: 'failed'; readonly message: string };

export interface EnvironmentOptions extends Access {
  /** The patch's file. */
  readonly patch: string;
  /** The sound file that feeds `[adc~]`. */
  readonly input?: string;
  /** The file that feeds `[notein]`. */
  readonly midi?: string;
  /** Files that the user has named. */
  readonly inputs?: readonly string[];
  /** Default: the current folder. */
  readonly outputFolder?: string;
  readonly codecs?: Codecs;
  readonly onFile?: (event: FileEvent) => void;
}

function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR' || codeOf(error) === 'ENAMETOOLONG') return undefined;
    throw error;
  }
}

/** Refuses a device or a pipe, which could keep a read or a write waiting for ever. */
function plainStat(action: string, path: string, real: string) {
  const stats = attempt(action, path, () => statOf(real));
  if (!stats || stats.isFile() || stats.isDirectory()) return stats;
  throw new FileError(`cannot ${action} ${path}: it is a device or a pipe, not a file`);
}

const isUnder = (roots: readonly string[], real: string) => roots.some((root) => stepsFrom(root, real));

function refusal(action: 'read' | 'write' | 'delete', path: string, real: string): FileError {
  const flag = action === 'read' ? '--allow-read' : '--allow-write';
  return new FileError(`the patch may not ${action} ${path}; to let it, give ${flag} ${dirname(real)}`);
}

/** Real files, confined as docs/limits.md describes. */
export class NodeEnvironment implements Environment {
  readonly searchPaths: readonly string[];
  readonly fallbackPaths = pdFolders();
  readonly outputFolder: string;
  readonly hasInputFile: boolean;
  readonly inputFile?: string;
  readonly hasMidiFile: boolean;
  readonly codecs?: Codecs;
  readonly network?: NetworkThread;
  private readonly onFile: EnvironmentOptions['onFile'];
  private readonly readable: readonly string[];
  private readonly writable: readonly string[];
  private readonly realOutputFolder: string;
  private readonly written = new Set<string>();
  private unfinished: OutputFile[] = [];
  private hasFailed = false;

  constructor(options: EnvironmentOptions) {
    const { patch, paths = [], inputs = [], allowRead = [], allowWrite = [], outputFolder = '.' } = options;
    const real = (path: string) => attempt('reach', path, () => realPath(path));
    this.searchPaths = paths;
    this.outputFolder = outputFolder;
    this.hasInputFile = options.input !== undefined;
    this.inputFile = options.input;
    this.hasMidiFile = options.midi !== undefined;
    this.codecs = options.codecs;
    this.onFile = options.onFile;
    this.network = options.allowNet ? new NetworkThread() : undefined;
    this.readable = [dirname(patch), patch, ...paths, ...this.fallbackPaths, ...inputs, ...allowRead].map(real);
    this.writable = allowWrite.map(real);
    this.realOutputFolder = real(outputFolder);
  }

  exists(path: string): boolean {
    return this.toRead(path) !== undefined;
  }

  readFile(path: string): Uint8Array | undefined {
    const real = this.toRead(path);
    return real === undefined ? undefined : needingFile(this, () => attempt('read', path, () => readFileSync(real)));
  }

  openFile(path: string): ByteSource | undefined {
    const real = this.toRead(path);
    return real === undefined ? undefined : fileSource(real);
  }

  writeFile(path: string, bytes: Uint8Array): void {
    const real = this.toWrite(path);
    writeWhole(real, bytes);
    this.written.add(real);
  }

  createFile(path: string): OutputFile {
    const real = this.toWrite(path);
    const file = new OutputFile(real, () => this.written.add(real));
    this.unfinished = [...this.unfinished.filter(({ isOpen }) => isOpen), file];
    return file;
  }

  stat(path: string): FileFacts | undefined {
    const stats = attempt('read', path, () => statOf(this.readablePath(path)));
    if (!stats?.isDirectory()) this.onFile?.({ kind: 'read', path });
    return stats && { isFolder: stats.isDirectory(), size: stats.size, modified: stats.mtimeMs };
  }

  list(folder: string): string[] {
    const names = attempt('list', folder, () => readdirSync(this.readablePath(folder))).sort();
    this.onFile?.({ kind: 'listed', path: folder });
    return names;
  }

  onFailedRead(message: string): void {
    this.onFile?.({ kind: 'failed', message });
  }

  makeFolder(path: string): void {
    const real = this.toWrite(path);
    if (attempt('create', path, () => mkdirSync(real, { recursive: true })) !== undefined) this.written.add(real);
  }

  remove(path: string): void {
    attempt('delete', path, () => {
      // A link is deleted, and not what it points to.
      const place = join(realPath(dirname(path)), basename(path));
      if (!this.written.has(place) && !isUnder(this.writable, dirname(place))) throw refusal('delete', path, place);
      (lstatSync(place).isDirectory() ? rmdirSync : unlinkSync)(place);
    });
  }

  /** After a failure: the files that the patch was still writing replace nothing. */
  discardUnfinished(): void {
    this.hasFailed = true;
    for (const file of this.unfinished) file.discard();
  }

  private readablePath(path: string): string {
    const real = attempt('read', path, () => realPath(path));
    if (this.written.has(real) || isUnder(this.readable, real)) return real;
    throw refusal('read', path, real);
  }

  /** The real path of a file that may be read, or undefined if there is none. */
  private toRead(path: string): string | undefined {
    const real = this.readablePath(path);
    const stats = plainStat('read', path, real);
    if (!stats?.isDirectory()) this.onFile?.({ kind: 'read', path });
    return stats?.isFile() ? real : undefined;
  }

  private toWrite(path: string): string {
    if (this.hasFailed) throw new FileError(`cannot write ${path}: the render has failed`);
    const real = attempt('write', path, () => realPath(path));
    // Hidden files are where shells, git and editors keep the commands that they run.
    const isOutput = stepsFrom(this.realOutputFolder, real)?.every((name) => !name.startsWith('.'));
    if (!isOutput && !isUnder(this.writable, real)) throw refusal('write', path, real);
    plainStat('write', path, real);
    this.onFile?.({ kind: 'written', path });
    return real;
  }
}
