import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { suggestion } from '../../../parser/nearest.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { attempt, FileError } from './errors.ts';

const shippedFolder = () => join(dirname(createRequire(import.meta.url).resolve('#package')), 'patches');

/** The paths of the example patches that come with the package, by name. */
export function shippedPatches(): Map<string, string> {
  const folder = shippedFolder();
  const files = readdirSync(folder).filter((file) => file.endsWith('.patch'));
  return new Map(files.sort().map((file) => [file.slice(0, -'.patch'.length), join(folder, file)]));
}

const isShipped = (file: string) => isAbsolute(file) && dirname(file) === shippedFolder();

function locate(name: string): string {
  const statOf = (path: string) => (existsSync(path) ? statSync(path) : undefined);
  const own = [name, `${name}.patch`, `${name}.pd`].find((path) => statOf(path)?.isDirectory() === false);
  if (own !== undefined) return own;
  const shipped = shippedPatches();
  const found = shipped.get(name);
  if (found !== undefined) return found;
  if (existsSync(name) || /[\\/]/.test(name)) return name;
  const hint = suggestion(name.replace(/\.patch$/, ''), shipped.keys());
  const listed = name.includes('.') ? '' : ` The shipped patches are ${[...shipped.keys()].join(', ')}.`;
  throw new FileError(`cannot read ${name}: no such file or shipped patch.${hint ? ` ${hint}` : listed}`);
}

/** Reads a file that the user has named. A pipe will do, but not a device, which may have no end. */
export function readNamedFile(path: string): Uint8Array {
  return attempt('read', path, () => {
    if (statSync(path).isCharacterDevice()) throw new FileError(`cannot read ${path}: it is a device, not a file`);
    return readFileSync(path);
  });
}

/** Reads a patch by its path, with or without the extension, or else by the name of a shipped patch. */
export function findPatch(name: string): PatchSource {
  const file = locate(name);
  return { file, content: readNamedFile(file), ...(isShipped(file) && { isShipped: true }) };
}
