import type { Environment } from '../../authoring/environment.ts';
import { folderOf, joinPath } from '../../authoring/paths.ts';
import { MemoryFile } from '../../sound/formats/bytes.ts';

function normalised(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[\\/]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

const NO_FILES: Environment = {
  searchPaths: [],
  outputFolder: '.',
  readFile: () => undefined,
  exists: () => false,
  writeFile(path) {
    throw new Error(`cannot write ${path}: there are no files here`);
  },
};

/** An environment with some of its members replaced. */
export const overriding = (base: Environment, members: Partial<Environment>): Environment =>
  new Proxy(base, {
    get(target, key) {
      const member: unknown = Reflect.get(key in members ? members : target, key);
      return typeof member === 'function' ? (member.bind(target) as unknown) : member;
    },
  });

/** Lays files in memory over an environment, as if they were beside `patchFile`. */
export function withFiles(
  environment: Environment | undefined,
  patchFile: string,
  files: ReadonlyMap<string, Uint8Array>,
): Environment {
  const base = environment ?? NO_FILES;
  if (files.size === 0) return base;
  const byPath = new Map([...files].map(([name, bytes]) => [normalised(joinPath(folderOf(patchFile), name)), bytes]));
  const find = (path: string) => byPath.get(normalised(path));
  return overriding(base, {
    exists: (path) => find(path) !== undefined || base.exists(path),
    readFile: (path) => find(path) ?? base.readFile(path),
    openFile(path) {
      const bytes = find(path) ?? (base.openFile ? undefined : base.readFile(path));
      return bytes ? new MemoryFile(bytes) : base.openFile?.(path);
    },
  });
}
