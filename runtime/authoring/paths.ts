/** Paths without Node's `path`, which a browser lacks. Either slash parts folders. */

export const isAbsolutePath = (path: string): boolean => /^([A-Za-z]:)?[\\/]/.test(path);

export const baseName = (path: string): string => path.slice(path.search(/[^\\/]*$/));

export function folderOf(path: string): string {
  const folder = path.slice(0, path.length - baseName(path).length);
  return folder.length > 1 ? folder.slice(0, -1) : folder || '.';
}

/** An absolute `path` stands alone. `..` is left for the host, which knows about links. */
export function joinPath(folder: string, path: string): string {
  if (isAbsolutePath(path) || folder === '.') return path;
  return `${folder.replace(/[\\/]$/, '')}/${path.replace(/^(\.\/)+/, '')}`;
}
