/** Finds the files that a patch loads, which are all that the server hands out beside its own. */
import { dirname, relative, resolve } from 'node:path';
import { PatchError } from '../../../../parser/diagnostic.ts';
import { parse } from '../../../../parser/index.ts';
import { configOf } from '../../../api/options.ts';
import { dryRun } from '../../../api/dry-run.ts';
import type { Library } from '../../../authoring/declaration.ts';
import type { Environment } from '../../../authoring/environment.ts';
import type { PatchSource } from '../../../engine/patch/options.ts';
import { nodeResources } from '../../../hosts/node/resources.ts';
import type { Access } from '../../../hosts/worklet/config.ts';
import { FileError } from '../../../hosts/node/errors.ts';
import { stepsFrom } from '../../../hosts/node/real-path.ts';
import { openSoundFile } from '../../../authoring/sound.ts';
import { isSoundPath, SoundError } from '../../../sound/formats/index.ts';
import { floatWav, isCompressed, isPatchFile, symbolsIn } from '../files.ts';
import { type Manifest, RATE } from '../project.ts';

export interface ProjectFiles {
  readonly manifest: Manifest;
  /** In the manifest's order. */
  readonly contents: readonly Uint8Array[];
}

export interface GatherOptions extends Pick<Access, 'paths' | 'allowRead'> {
  readonly catalogue: readonly Library[];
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
export function gather({ file: given, content }: PatchSource, options: GatherOptions): ProjectFiles {
  const { catalogue, keepGoing, warn } = options;
  const file = resolve(given);
  const config = configOf({ file, content }, RATE, { ...options, keepGoing: true });
  const sought = new Set<string>();
  try {
    dryRun(config, { catalogue, resources: nodeResources, onFile: (path) => sought.add(resolve(path)) });
  } catch (error) {
    // The page shows a patch's faults.
    if (!(error instanceof PatchError)) throw error;
  }

  const resources = nodeResources();
  const environment = resources.environmentFor(config)!;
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
    resources.close();
  }
  return { manifest: { file, text, keepGoing, files }, contents };
}
