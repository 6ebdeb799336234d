/** Finds the files that a patch loads, which are all that the server hands out beside its own. */
import { dirname, relative, resolve } from 'node:path';
import { PatchError } from '../../../../parser/diagnostic.ts';
import { parse } from '../../../../parser/index.ts';
import { recipeOf } from '../../../api/options.ts';
import { rehearse } from '../../../api/dry-run.ts';
import type { Family } from '../../../authoring/declaration.ts';
import type { Environment } from '../../../authoring/environment.ts';
import type { PatchSource } from '../../../engine/patch/options.ts';
import { nodeOutside } from '../../../hosts/node/resources.ts';
import type { Access } from '../../../hosts/node/environment.ts';
import { FileError } from '../../../hosts/node/errors.ts';
import { stepsFrom } from '../../../hosts/node/real-path.ts';
import { openSoundFile } from '../../../authoring/sound.ts';
import { isSoundPath, SoundError } from '../../../sound/formats/index.ts';
import { floatWav, isCompressed, isPatchFile, symbolsIn } from '../files.ts';
import { type Manifest, RATE } from '../project.ts';

export interface Gathered {
  readonly manifest: Manifest;
  /** In the manifest's order. */
  readonly contents: readonly Uint8Array[];
}

export interface GatherOptions extends Pick<Access, 'paths' | 'allowRead'> {
  readonly catalogue: readonly Family[];
  readonly keepGoing?: boolean;
  readonly warn: (message: string) => void;
}

function contentOf(path: string, environment: Environment, warn: GatherOptions['warn']): Uint8Array | undefined {
  try {
    if (!environment.exists(path)) return undefined;
    if (!isCompressed(path)) return environment.readFile(path);
    const sound = openSoundFile(environment, path, { name: path, warn });
    try {
      return floatWav(sound);
    } finally {
      sound.close();
    }
  } catch (error) {
    if (!(error instanceof FileError || error instanceof SoundError)) throw error;
    warn(error.message);
    return undefined;
  }
}

/** The patch is loaded here with its writes and its network cut off. A sound that it only names counts too. */
export function gather({ file: given, content }: PatchSource, options: GatherOptions): Gathered {
  const { catalogue, keepGoing, warn } = options;
  const file = resolve(given);
  const recipe = recipeOf({ file, content }, RATE, { ...options, keepGoing: true });
  const sought = new Set<string>();
  try {
    rehearse(recipe, { catalogue, outside: nodeOutside, onFile: (path) => sought.add(resolve(path)) });
  } catch (error) {
    // The page shows a patch's faults.
    if (!(error instanceof PatchError)) throw error;
  }

  const outside = nodeOutside();
  const environment = outside.environmentFor(recipe)!;
  const searched = [...environment.searchPaths, ...(environment.fallbackPaths ?? [])].map((folder) => resolve(folder));
  function seekSoundsOf(patch: string, bytes: string | Uint8Array): string {
    const { tree, text } = parse(bytes, patch);
    for (const name of symbolsIn(tree).filter(isSoundPath)) {
      for (const folder of [dirname(patch), ...searched]) sought.add(resolve(folder, name));
    }
    return text;
  }

  const text = seekSoundsOf(file, content);
  const [files, contents, taken]: [string[][], Uint8Array[], Set<string>] = [[], [], new Set()];
  try {
    for (const path of sought) {
      const bytes = contentOf(path, environment, warn);
      if (!bytes) continue;
      if (isPatchFile(path)) seekSoundsOf(path, bytes);
      // The page has no search paths, so what lies on them is also put beside the patch. The first one found wins.
      const beside = searched.filter((folder) => stepsFrom(folder, path)).map((folder) => relative(folder, path));
      const paths = [path, ...beside.map((name) => resolve(dirname(file), name))].filter((name) => !taken.has(name));
      for (const name of paths) taken.add(name);
      files.push(paths);
      contents.push(bytes);
    }
  } finally {
    outside.close();
  }
  return { manifest: { file, text, keepGoing, files }, contents };
}
