/** Where the Node side gets its objects. */
import { accessSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { catalogue } from '../../objects/index.ts';
import type { Family, ObjectDeclaration } from '../authoring/declaration.ts';
import { attempt, FileError, messageOf } from './errors.ts';
import { importModule } from './import-module.ts';

function isDeclaration(value: unknown): value is ObjectDeclaration {
  const { kind, name } = Object(value) as Partial<ObjectDeclaration>;
  return (kind === 'signal' || kind === 'control') && typeof name === 'string';
}

async function familyIn(file: string): Promise<Family> {
  attempt('read', file, () => accessSync(file));
  let exported: unknown[];
  try {
    exported = Object.values((await importModule(pathToFileURL(file).href)) as object).flat();
  } catch (error) {
    throw new FileError(`cannot load ${file}: ${messageOf(error).split('\n')[0]}`);
  }
  const objects = [...new Set(exported.filter(isDeclaration))];
  if (objects.length === 0) throw new FileError(`${file} exports nothing made by defineSignal or defineControl`);
  return { title: file, objects };
}

/** The built-in objects, and those that the given JavaScript modules export. */
export async function loadCatalogue(files: readonly string[] = []): Promise<readonly Family[]> {
  return [...catalogue, ...(await Promise.all(files.map(familyIn)))];
}
