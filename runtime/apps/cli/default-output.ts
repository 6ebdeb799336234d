import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileEvent } from '../../hosts/node/environment.ts';
import { UsageError } from '../../hosts/node/errors.ts';

/** By device and inode, since links and file systems that ignore case give one file many names. */
function identityOf(path: string): string | undefined {
  let stats: BigIntStats;
  try {
    stats = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
  return `${stats.dev}:${stats.ino}`;
}

/** An output that the user did not name. It must not replace a file that the run reads or writes. */
export class DefaultOutput {
  private readonly identity: string | undefined;
  private clash: string | undefined;

  constructor(readonly path: string) {
    this.identity = identityOf(path);
  }

  /** This must not throw: the patch would take it for a fault of its file, and go on. */
  readonly onFile = (event: FileEvent): void => {
    if (event.kind === 'written' && resolve(event.path) === resolve(this.path)) this.clash ??= 'writes';
    if (event.kind === 'read' && this.identity && identityOf(event.path) === this.identity) this.clash ??= 'reads';
  };

  check(): void {
    if (!this.clash) return;
    throw new UsageError(
      `the output would replace ${this.path}, which this render ${this.clash}: name another with -o`,
    );
  }
}
