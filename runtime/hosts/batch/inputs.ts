import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { isInputPath } from '../../sound/formats/formats.ts';
import { attempt, FileError } from '../node/errors.ts';
import { MANIFEST_NAME } from './manifest.ts';

const MOST_NAMED = 10;

/** The folder that a glob starts in, and the pattern under it. On Windows a backslash parts folders, and escapes nothing. */
export function splitGlob(glob: string, platform = process.platform): [folder: string, pattern: string] {
  const slashed = platform === 'win32' ? glob.replaceAll('\\', '/') : glob;
  const start = slashed.slice(0, slashed.search(/[*?[{\\]|[!+@]\(|$/)).lastIndexOf('/') + 1;
  return [slashed.slice(0, start) || '.', slashed.slice(start)];
}

async function matchesOf(place: string): Promise<string[]> {
  const [{ glob }, [cwd, pattern]] = [await import('tinyglobby'), splitGlob(place)];
  const caseSensitiveMatch = process.platform !== 'win32';
  return (await glob(pattern, { cwd, caseSensitiveMatch })).map((path) => join(cwd, path));
}

function contentsOf(folder: string): string[] {
  // macOS leaves a hidden ._name.wav beside each file that it copies.
  const names = attempt('read', folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  return names.map((name) => join(folder, name));
}

const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

function listed(paths: readonly string[]): string {
  const names = paths.slice(0, MOST_NAMED).map((path) => basename(path) + (isFolder(path) ? '/' : ''));
  return names.join(', ') + (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '');
}

async function soundsAt(place: string, warn: (warning: Diagnostic) => void): Promise<string[]> {
  if (existsSync(place) && !isFolder(place)) return [place];
  const found = (isFolder(place) ? contentsOf(place) : await matchesOf(place)).sort();
  const sounds = new Set(found.filter((path) => isInputPath(path) && !isFolder(path)));
  const skipped = found.filter((path) => !sounds.has(path) && basename(path) !== MANIFEST_NAME);
  if (skipped.length > 0) {
    const hint = skipped.some(isFolder)
      ? `To take the sounds in subfolders too, give '${join(place, '**', '*')}'.`
      : 'A file that is given by its own name is read whatever its extension.';
    warn({ severity: 'warning', message: `skipped what is no sound file at ${place}: ${listed(skipped)}`, hint });
  }
  if (sounds.size === 0) throw new FileError(`found no sound files at ${place}`);
  return [...sounds];
}

/** The sound files that some files, folders and globs stand for. Whatever else is there is named in a warning. */
export async function findInputs(places: readonly string[], warn: (warning: Diagnostic) => void): Promise<string[]> {
  return (await Promise.all(places.map((place) => soundsAt(place, warn)))).flat();
}
