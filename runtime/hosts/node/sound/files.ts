import { closeSync, fstatSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ByteSource, SoundError, type Spool } from '../../../sound/formats/types.ts';

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

const OPEN_FAULTS = new Map([
  ['ENOENT', 'no such file'],
  ['ENOTDIR', 'no such file'],
  ['EACCES', 'no permission to read it'],
]);

function open(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    throw new SoundError(`${path}: ${OPEN_FAULTS.get(codeOf(error) ?? '') ?? `cannot be opened (${codeOf(error)})`}`);
  }
}

function readPipe(descriptor: number, into: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, into, 0, into.length, null);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      // A pipe that was left non-blocking has nothing yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** The bytes of a file or a pipe. A descriptor that is given is not closed. */
export function fileSource(file: string | number): ByteSource {
  const descriptor = typeof file === 'number' ? file : open(file);
  let owned = typeof file === 'string';
  const close = () => {
    if (owned) closeSync(descriptor);
    owned = false;
  };
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) {
    close();
    throw new SoundError(`${file}: this is a folder, not a sound file`);
  }
  return stats.isFile()
    ? { size: stats.size, read: (into, position) => readSync(descriptor, into, 0, into.length, position), close }
    : { size: undefined, read: (into) => readPipe(descriptor, into), close };
}

/** A scratch file with no name, so that not even a killed process leaves it behind. */
export function temporarySpool(parent = tmpdir()): Spool {
  const failure = (error: unknown) =>
    new SoundError(
      codeOf(error) === 'ENOSPC'
        ? `no room for a scratch file in ${parent}`
        : `cannot write a scratch file in ${parent}`,
    );
  let descriptor: number | undefined;
  try {
    // Not in a folder of its own, which Windows could not remove while the file is open.
    const path = join(parent, `.tildeflow-${Math.random().toString(36).slice(2)}`);
    descriptor = openSync(path, 'wx+', 0o600);
    rmSync(path, { force: true });
  } catch (error) {
    throw failure(error);
  }
  return {
    writeAt(bytes, position) {
      try {
        for (let at = 0; at < bytes.length;) at += writeSync(descriptor!, bytes, at, bytes.length - at, position + at);
      } catch (error) {
        throw failure(error);
      }
    },
    read: (into, position) => readSync(descriptor!, into, 0, into.length, position),
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
