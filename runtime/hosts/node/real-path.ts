import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { codeOf } from './errors.ts';

const MOST_LINKS = 40;

function linkTarget(path: string): string | undefined {
  try {
    return lstatSync(path).isSymbolicLink() ? readlinkSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** Where a path leads once every link and `..` is followed, whether or not anything is there yet. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) === 'ELOOP' || links > MOST_LINKS || dirname(path) === path) throw error;
  }
  const folder = realPath(dirname(path), links);
  const joined = join(folder, basename(path));
  const target = linkTarget(joined);
  return target === undefined ? joined : realPath(isAbsolute(target) ? target : `${folder}${sep}${target}`, links + 1);
}

/** The names that lead from `root` down to `path`, or undefined if it is not under there. Both are real paths. */
export function stepsFrom(root: string, path: string): string[] | undefined {
  const route = relative(root, path);
  const steps = route.split(sep);
  return steps[0] === '..' || isAbsolute(route) ? undefined : steps;
}
