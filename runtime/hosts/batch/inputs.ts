import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, FileError } from '../node/errors.ts';
import { isSoundPath } from '../../sound/formats/formats.ts';

async function soundsAt(place: string): Promise<string[]> {
  if (!existsSync(place)) return (await (await import('tinyglobby')).glob(place)).filter(isSoundPath);
  if (!statSync(place).isDirectory()) return [place];
  const names = attempt('read', place, () => readdirSync(place));
  // macOS leaves a hidden ._name.wav beside each file that it copies.
  return names.filter((name) => isSoundPath(name) && !name.startsWith('.')).map((name) => join(place, name));
}

/** The sound files that some files, folders and globs stand for. */
export async function findInputs(places: readonly string[]): Promise<string[]> {
  const found = await Promise.all(places.map(soundsAt));
  const empty = found.findIndex((files) => files.length === 0);
  if (empty >= 0) throw new FileError(`found no sound files at ${places[empty]}`);
  return found.flatMap((files) => files.sort());
}
