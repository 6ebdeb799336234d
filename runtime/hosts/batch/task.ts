import { resolve } from 'node:path';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { RenderSettings } from '../render/settings.ts';
import type { Fingerprints } from './fingerprint.ts';

/** Raised when a worker of one release could misread the task of another. */
export const TASK_VERSION = 2;

/** One file to render, as JSON. Its paths are absolute. */
export interface Task {
  readonly version: number;
  /** The build of tildeflow that must render it, since the file's key names that. */
  readonly product: string;
  readonly patch: { readonly file: string; readonly text: string; readonly isShipped?: boolean };
  /** A hash of the patch, its abstractions and its own objects. Tasks that share it may share a program. */
  readonly patchKey: string;
  readonly output: string;
  readonly settings: RenderSettings;
}

export interface Made {
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  readonly bytes: number;
  readonly sha256: string;
}

export interface Outcome {
  /** Absent if the task failed, and then `diagnostics` holds an error. */
  readonly made?: Made;
  /** Every file that the render read or looked for, as it was then. */
  readonly sources?: Fingerprints;
  readonly prints: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Where tasks are run: on this machine's threads, or behind a queue. */
export interface Runner {
  /** How many tasks it should be given at once. */
  readonly capacity: number;
  /** Whether closing it also ends the tasks in hand. */
  readonly isLocal: boolean;
  /** A task's failure is an outcome. This rejects only if no more can be run. */
  run(task: Task): Promise<Outcome>;
  close(): Promise<void>;
}

/** The files that the settings give the patch, by absolute path. */
export const namedFilesOf = ({ input, midi }: RenderSettings): string[] =>
  [input, midi].flatMap((path) => (path === undefined ? [] : resolve(path)));

export const failure = (message: string, hint?: string): Outcome => ({
  prints: [],
  diagnostics: [{ severity: 'error', message, hint }],
});
