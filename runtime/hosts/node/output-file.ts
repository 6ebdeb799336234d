import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  write,
  writeSync,
} from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import type { FileSink } from '../../sound/formats/types.ts';
import { attempt, codeOf, FileError, fileFault, messageOf } from './errors.ts';
import { realPath } from './real-path.ts';

export const STDOUT = '-';

export const isStdout = (path: string): boolean => path === STDOUT || path === '/dev/stdout';

/** Whether the path is stdout, a device or a pipe: something that is written in place. */
export function isStream(path: string): boolean {
  if (isStdout(path)) return true;
  const stats = attempt('write', path, () => statSync(path, { throwIfNoEntry: false }));
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Leaves room for the ending of a temporary name. */
export const MOST_NAME_BYTES = 200;

function temporaryFor(target: string): string {
  const name = Buffer.byteLength(basename(target)) > MOST_NAME_BYTES ? 'long' : basename(target);
  return join(dirname(target), `${name}.tildeflow-${Math.random().toString(36).slice(2, 12)}.tmp`);
}

/** If this is a file that is being written, or was when its process was killed: the name that it was to get. */
export const targetOfTemporary = (name: string): string | undefined => /^(.*)\.tildeflow-\w+\.tmp$/.exec(name)?.[1];

/** Throws unless a file can be put at this path. Returns the one that is there now. */
export function checkWritable(path: string): Stats | undefined {
  return attempt('write', path, () => {
    const earlier = statSync(path, { throwIfNoEntry: false });
    if (earlier?.isDirectory() || /[\\/]$/.test(path)) throw new FileError(`cannot write ${path}: it is a folder`);
    accessSync(earlier ? path : dirname(path), constants.W_OK);
    return earlier;
  });
}

const sleep = (milliseconds: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

/** Writes every byte, waiting where the descriptor was left non-blocking. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at, bytes.length - at, position === undefined ? null : position + at);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleep(1);
    }
  }
}

/** What Windows answers while a player, an editor or a virus scanner has the file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_MILLISECONDS = [10, 40, 150, 300, 500];

function renamePatiently(from: string, to: string): void {
  for (const pause of RETRY_MILLISECONDS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!IN_USE.includes(codeOf(error) ?? '')) throw error;
      sleep(pause);
    }
  }
  renameSync(from, to);
}

/** Gives a whole file that could not replace `rain.wav` the name `rain.new.wav`, if it can. Returns where it is. */
function setAside(temporary: string, target: string): string {
  const { dir, name, ext } = parse(target);
  let aside = join(dir, `${name}.new${ext}`);
  for (let count = 2; existsSync(aside); count++) aside = join(dir, `${name}.new${count}${ext}`);
  try {
    renameSync(temporary, aside);
    return aside;
  } catch {
    return temporary;
  }
}

/** A file that is written beside its target and renamed when whole. Devices and pipes are written in place. */
export class OutputFile implements FileSink {
  /** Only a file has it. */
  readonly writeAt?: (bytes: Uint8Array, position: number) => void;
  private readonly name: string;
  private readonly move?: { readonly from: string; readonly to: string };
  private descriptor: number | undefined;
  private isWhole = false;

  constructor(
    readonly path: string,
    private readonly onWhole?: () => void,
  ) {
    this.name = isStdout(path) ? 'stdout' : path;
    if (isStream(path)) {
      this.descriptor = isStdout(path) ? 1 : this.attempt(() => openSync(path, 'w'));
      return;
    }
    const to = this.attempt(() => realPath(path));
    const from = temporaryFor(to);
    this.move = { from, to };
    this.writeAt = (bytes, position) => this.attempt(() => writeAll(this.descriptor!, bytes, position));
    const earlier = checkWritable(path);
    this.descriptor = this.attempt(() => openSync(from, 'wx', earlier?.mode));
  }

  get isOpen(): boolean {
    return this.descriptor !== undefined;
  }

  get isDevice(): boolean {
    return !this.move && fstatSync(this.descriptor!).isCharacterDevice();
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => writeAll(this.descriptor!, bytes));
  }

  /** Writes on another thread. Until that is done, the bytes must stay as they are and nothing else may be written. */
  async writeInBackground(bytes: Uint8Array): Promise<void> {
    const written = await new Promise<number>((resolve, reject) => {
      write(this.descriptor!, bytes, (error, count) =>
        error && error.code !== 'EAGAIN' ? reject(fileFault('write', this.name, error)) : resolve(error ? 0 : count),
      );
    });
    this.write(bytes.subarray(written));
  }

  /** Puts the file in place, or under another name if one is given. */
  close(otherName?: string): void {
    if (!this.isOpen) return;
    try {
      this.attempt(() => this.release());
    } catch (error) {
      this.discard();
      throw error;
    }
    this.isWhole = true;
    if (this.move) this.putInPlace(this.move.from, otherName ?? this.move.to);
    this.onWhole?.();
  }

  /** Leaves the target as it was. A file that was written whole is never deleted. */
  discard(): void {
    if (this.move && !this.isWhole) rmSync(this.move.from, { force: true });
    this.release();
  }

  private putInPlace(from: string, to: string): void {
    try {
      renamePatiently(from, to);
    } catch (error) {
      if (!existsSync(from)) throw fileFault('write', this.name, error);
      const question = IN_USE.includes(codeOf(error) ?? '') ? ' Is it open in another program?' : '';
      const fault = messageOf(fileFault('replace', this.name, error));
      throw new FileError(`${fault}.${question} The new file is kept as ${setAside(from, to)}`);
    }
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && !isStdout(this.path)) closeSync(descriptor);
  }

  private attempt<Result>(work: () => Result): Result {
    return attempt('write', this.name, work);
  }
}

/** Writes a whole file, or else leaves an earlier one as it was. `-` is stdout. */
export function writeWhole(path: string, contents: Uint8Array | string): void {
  const file = new OutputFile(path);
  try {
    file.write(typeof contents === 'string' ? Buffer.from(contents) : contents);
  } catch (error) {
    file.discard();
    throw error;
  }
  file.close();
}
