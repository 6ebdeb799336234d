/** What `[declare]` and `[import]` add to where a patch looks for names. */
import { baseName, joinPath } from '../../authoring/paths.ts';
import type { LiveCanvas } from './live-canvas.ts';

/** A library is known by the last part of its path, so `-path ../externals/else` asks for ELSE. */
export function askForLibrary({ owner, context }: LiveCanvas, path: string): boolean {
  const library = context.catalogue.library(baseName(path.replace(/[\\/]+$/, '')).toLowerCase());
  if (library && !owner.declaredLibraries.includes(library)) owner.declaredLibraries.push(library);
  return library !== undefined;
}

function addFolders({ owner, context }: LiveCanvas, path: string, isBesidePatch: boolean): void {
  const { searchPaths, fallbackPaths = [] } = context.environment;
  const roots = [...(isBesidePatch ? [owner.folder] : []), ...searchPaths, ...fallbackPaths];
  const folders = roots.map((root) => joinPath(root, path));
  // A standard folder keeps its place in the search, or `-stdpath ./` would prefer an installed Pd's extras to ours.
  const known = [...owner.declaredFolders, ...fallbackPaths].map((folder) => joinPath(folder, '.'));
  owner.declaredFolders.push(...new Set(folders.filter((folder) => !known.includes(joinPath(folder, '.')))));
  owner.declaredPaths.set(path, folders);
}

export function declare(canvas: LiveCanvas, words: readonly unknown[]): void {
  words.forEach((flag, index) => {
    const path = words[index + 1];
    if (typeof path !== 'string' || typeof flag !== 'string' || !/^-(std)?(path|lib)$/.test(flag)) return;
    if (flag.endsWith('path')) addFolders(canvas, path, flag === '-path');
    if (!askForLibrary(canvas, path) && flag.endsWith('lib')) canvas.owner.missingLibraries.add(path);
  });
}
