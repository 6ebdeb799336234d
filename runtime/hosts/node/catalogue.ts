/** Where the Node side gets its objects. */
import { accessSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { catalogue } from '../../../objects/index.ts';
import type { Library } from '../../authoring/declaration.ts';
import { userLibrary } from '../worklet/own-objects.ts';
import { attempt, FileError, messageOf } from './errors.ts';
import { importModule } from './import-module.ts';

export const builtIn = catalogue;

export async function libraryIn(file: string): Promise<Library> {
  attempt('read', file, () => accessSync(file));
  const exported = await importModule(pathToFileURL(file).href).catch((error: unknown) => {
    throw new FileError(`cannot load ${file}: ${messageOf(error).split('\n')[0]}`);
  });
  return userLibrary(file, exported);
}

/** The built-in objects, and those that the given JavaScript modules export. */
export async function loadCatalogue(files: readonly string[] = []): Promise<readonly Library[]> {
  return [...catalogue, ...(await Promise.all(files.map(libraryIn)))];
}
