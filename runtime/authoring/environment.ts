/** All that a patch can reach outside its engine. A host supplies it, and decides what is allowed. */

import type { ByteSource, Codecs, FileSink } from '../sound/formats/types.ts';
import type { Network } from './network.ts';

export type { SoundSink, SoundSource } from '../sound/formats/types.ts';

export interface FileFacts {
  readonly isFolder: boolean;
  /** In bytes. */
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modified?: number;
}

export interface Environment {
  /** Folders searched after the one that a patch is in. */
  readonly searchPaths: readonly string[];
  /** Folders searched last, after the built-in library: those of an installed Pd. */
  readonly fallbackPaths?: readonly string[];
  /** The folder in which a patch's relative output paths land. */
  readonly outputFolder: string;
  /** Whether the engine's input is a sound file, and not a device or nothing. */
  readonly hasInputFile?: boolean;
  /** Its path, or `-` for stdin. */
  readonly inputFile?: string;
  /** Whether the MIDI input comes from a file. */
  readonly hasMidiFile?: boolean;
  /** Undefined if there is no such file. Throws, in words for the user, if it may not be read. */
  readFile(path: string): Uint8Array | undefined;
  /** Throws, in words for the user, if the file may not or cannot be written. */
  writeFile(path: string, bytes: Uint8Array): void;
  /** Like `readFile`, without reading. */
  exists(path: string): boolean;
  /** Like `readFile`, piece by piece. Without it, a sound file is read whole. */
  openFile?(path: string): ByteSource | undefined;
  /** Like `writeFile`, piece by piece. Without it, a sound file is written whole when it is closed. */
  createFile?(path: string): FileSink;
  /** Like `exists`, for folders too. This and the next three serve `[file]`. */
  stat?(path: string): FileFacts | undefined;
  /** The names in a folder. */
  list?(folder: string): string[];
  /** With any folders above it that are missing. */
  makeFolder?(path: string): void;
  /** Deletes a file or an empty folder. */
  remove?(path: string): void;
  /** Hears of each file that the patch wanted and could not read. See `needingFile`. */
  onFailedRead?(message: string): void;
  /** Without these, the only sound files are the uncompressed ones. */
  readonly codecs?: Codecs;
  /** Without it, the patch may not use the network. */
  readonly network?: Network;
}

/** Runs a step in reading a file that the patch cannot do without. If it throws, the host is told, and may fail the run. */
export function needingFile<Result>(environment: Environment, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    environment.onFailedRead?.(error instanceof Error ? error.message : String(error));
    throw error;
  }
}
