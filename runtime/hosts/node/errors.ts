import { getSystemErrorMap } from 'node:util';

/** A file, a folder or a server is at fault, in words for the user. */
export class FileError extends Error {
  override readonly name = 'FileError';
}

/** The settings that were given are at fault, whatever the patch. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Whoever was reading the output has stopped, as `head` does. */
export class ClosedPipe extends Error {
  override readonly name = 'ClosedPipe';
}

export class Timeout extends Error {
  override readonly name = 'Timeout';

  constructor(seconds: number) {
    super(`the render took longer than its --timeout of ${seconds} s`);
  }
}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const PLAINER = new Map([
  ['EISDIR', 'it is a folder'],
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['ENOSPC', 'the disk is full'],
]);

/** A system error as `cannot write a.wav: the disk is full`. Any other error is returned as it is. */
export function fileFault(action: string, path: string, error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  if (code === 'EPIPE' || code === 'ECONNRESET') return new ClosedPipe(`${path} is no longer being read`);
  const reason = PLAINER.get(code) ?? getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return new FileError(`cannot ${action} ${path}: ${reason ?? messageOf(error)}`);
}

/** Runs file operations, putting their system errors in words. */
export function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileFault(action, path, error);
  }
}
