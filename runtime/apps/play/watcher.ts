import { type FSWatcher, statSync, watch } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { realPath } from '../../hosts/node/real-path.ts';

/** One save is several events. */
const SETTLE_MILLISECONDS = 60;
/** A file that is empty or gone is most likely in the middle of a save. */
const PATIENT_MILLISECONDS = 500;

function hasContent(path: string): boolean {
  try {
    return statSync(path).size > 0;
  } catch {
    return false;
  }
}

/** Watches folders rather than files, so that it sees saves that replace a file, and files that are yet to come. */
export class Watcher {
  private readonly paths = new Set<string>();
  private readonly folders = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onSave: () => void) {}

  add(file: string): void {
    for (const path of [resolve(file), realPath(file)]) {
      this.paths.add(path);
      const folder = dirname(path);
      if (this.folders.has(folder)) continue;
      try {
        const watcher = watch(folder, (_, name) => this.notice(join(folder, name ?? '')));
        this.folders.set(folder, watcher);
        watcher.on('error', () => this.folders.delete(folder));
      } catch (error) {
        // A folder that is not there holds no file to save.
        if (hasContent(path)) throw error;
      }
    }
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.folders.values()) watcher.close();
    this.folders.clear();
  }

  private notice(path: string): void {
    if (!this.paths.has(path)) return;
    this.changed.add(path);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const isWhole = [...this.changed].every(hasContent);
      this.changed.clear();
      if (isWhole) this.onSave();
      else this.timer = setTimeout(this.onSave, PATIENT_MILLISECONDS);
    }, SETTLE_MILLISECONDS);
  }
}
