import { resolve } from 'node:path';
import type { FileEvent } from '../node/environment.ts';
import { realPath } from '../node/real-path.ts';
import { fingerprintOf, type Fingerprints, isAbsent } from './fingerprint.ts';

/** The files that one render reads, as they were when it first looked. */
export class FileLog {
  /** Why the first read that failed did so. */
  failure: string | undefined;
  private readonly read = new Map<string, string>();
  private readonly realPaths = new Set<string>();
  private readonly written = new Set<string>();

  constructor(named: readonly string[]) {
    for (const path of named) this.add(path);
  }

  /** A missing file counts, since the sound may change once it is there. What the patch wrote itself does not. */
  get sources(): Fingerprints {
    // Each object's name is tried as an abstraction in many places. The check before each batch repeats that search.
    const isSearchMiss = (path: string, fingerprint: string) => isAbsent(fingerprint) && /\.(patch|pd)$/.test(path);
    return Object.fromEntries([...this.read].filter((entry) => !this.written.has(entry[0]) && !isSearchMiss(...entry)));
  }

  /** Whether the render has read the file at this real path, by whatever name. */
  hasRead(path: string): boolean {
    return this.realPaths.has(path);
  }

  readonly note = (event: FileEvent): void => {
    if (event.kind === 'failed') this.failure ??= event.message;
    else if (event.kind === 'written') this.written.add(resolve(event.path));
    else this.add(resolve(event.path));
  };

  private add(path: string): void {
    if (this.read.has(path) || this.written.has(path)) return;
    const fingerprint = fingerprintOf(path);
    this.read.set(path, fingerprint);
    if (!isAbsent(fingerprint)) this.realPaths.add(realPath(path));
  }
}
