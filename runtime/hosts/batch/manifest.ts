import { appendFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, FileError } from '../node/errors.ts';
import { writeWhole } from '../node/output-file.ts';
import type { Values } from '../render/settings.ts';
import { fingerprintOf } from './fingerprint.ts';

/** Raised only when a line can no longer be read as before. Added fields do not raise it. */
export const MANIFEST_VERSION = 1;
export const MANIFEST_NAME = 'manifest.jsonl';

export interface Entry {
  readonly version: number;
  /** Relative to the manifest's folder. */
  readonly file: string;
  readonly seed: number | null;
  readonly params: Readonly<Record<string, Values | Values[number]>>;
  readonly input?: string;
  /** Counts the table's rows of data, from 1. */
  readonly row?: number;
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  readonly bytes: number;
  /** Lines of the first release have none. */
  readonly sha256?: string;
  /** What the patch read or looked for. A relative path starts at the patch's folder. */
  readonly reads?: readonly string[];
  /** A hash of all that the file was made from. */
  readonly key: string;
}

function entriesIn(path: string): Entry[] {
  if (!existsSync(path)) return [];
  const lines = attempt('read', path, () => readFileSync(path, 'utf8')).split('\n');
  return lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    const refusal = (problem: string) => new FileError(`${path}:${index + 1}: ${problem}; choose another --out-dir`);
    let entry: Partial<Entry> | null = null;
    try {
      entry = JSON.parse(line.trim()) as Partial<Entry> | null;
    } catch {
      // A kill or a full disk can cut the last line short.
      if (index === lines.length - 1 && line.startsWith('{')) return [];
    }
    if (typeof entry?.version !== 'number' || typeof entry.file !== 'string') {
      throw refusal("this is not a line of a batch's manifest");
    }
    if (entry.version > MANIFEST_VERSION) throw refusal('a later release of tildeflow wrote this manifest');
    return [entry as Entry];
  });
}

const lineOf = (entry: Entry) => `${JSON.stringify(entry)}\n`;

/** `manifest.jsonl`: a line for each file that is whole. It is also how a batch knows where to resume. */
export class Manifest {
  readonly path: string;
  readonly entries: Map<string, Entry>;

  constructor(private readonly folder: string) {
    this.path = join(folder, MANIFEST_NAME);
    this.entries = new Map(entriesIn(this.path).map((entry) => [entry.file, entry]));
  }

  /** Whether the file holds just what its line says. */
  isIntact({ file, sha256 }: Entry): boolean {
    return fingerprintOf(join(this.folder, file)) === sha256;
  }

  /** A quicker check, by size alone. */
  isOnDisk({ file, bytes }: Entry): boolean {
    return statSync(join(this.folder, file), { throwIfNoEntry: false })?.size === bytes;
  }

  add(entry: Entry): void {
    attempt('write', this.path, () => appendFileSync(this.path, lineOf(entry)));
    this.entries.set(entry.file, entry);
  }

  /** Writes it afresh: the lines of earlier batches, then those of `files` in that order. */
  save(files: ReadonlySet<string>): void {
    const earlier = [...this.entries.values()].filter(({ file }) => !files.has(file));
    const own = [...files].flatMap((file) => this.entries.get(file) ?? []);
    writeWhole(this.path, [...earlier, ...own].map(lineOf).join(''));
  }
}
