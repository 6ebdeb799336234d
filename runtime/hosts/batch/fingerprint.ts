/** Hashes of what files hold. */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';

/** By absolute path. */
export type Fingerprints = Readonly<Record<string, string>>;

const ABSENT = 'absent';
const MOST_REMEMBERED = 10_000;
/** The coarsest clock of a file system. A file younger than this could change again and keep its times. */
const SETTLED_MILLISECONDS = 2000;

const remembered = new Map<string, { readonly stamp: string; readonly hash: string }>();
let piece: Buffer | undefined;

export const hashOf = (text: string | Uint8Array, digits = 24): string =>
  createHash('sha256').update(text).digest('hex').slice(0, digits);

function sha256Of(path: string): string {
  const [hash, descriptor] = [createHash('sha256'), openSync(path, 'r')];
  piece ??= Buffer.allocUnsafe(1 << 20);
  try {
    for (let count; (count = readSync(descriptor, piece)) > 0;) hash.update(piece.subarray(0, count));
    return hash.digest('hex');
  } finally {
    closeSync(descriptor);
  }
}

/** A file's SHA-256, or a hash of the names in a folder. All that cannot be read, or only once, counts as absent. */
export function fingerprintOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return hashOf(readdirSync(path).sort().join('/'));
    if (!stats?.isFile()) return ABSENT;
    const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    const known = remembered.get(path);
    if (known?.stamp === stamp) return known.hash;
    const isSettled = Date.now() - stats.ctimeMs > SETTLED_MILLISECONDS;
    const hash = sha256Of(path);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    if (isSettled) remembered.set(path, { stamp, hash });
    return hash;
  } catch {
    return ABSENT;
  }
}

export const isAbsent = (fingerprint: string): boolean => fingerprint === ABSENT;

export const fingerprintsOf = (paths: readonly string[]): Fingerprints =>
  Object.fromEntries(paths.map((path) => [path, fingerprintOf(path)]));

export const areCurrent = (fingerprints: Fingerprints): boolean =>
  Object.entries(fingerprints).every(([path, fingerprint]) => fingerprintOf(path) === fingerprint);
