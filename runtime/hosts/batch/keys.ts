/** A file's key: a hash of all that it is made from. While the key holds, the file need not be rendered again. */
import { dirname, resolve } from 'node:path';
import { stepsFrom } from '../node/real-path.ts';
import type { RenderSettings } from '../render/settings.ts';
import { filesOfModules } from './code.ts';
import { fingerprintOf, type Fingerprints, hashOf } from './fingerprint.ts';
import { namedFilesOf } from './task.ts';

/** Settings that leave the sound alone, or that name files, which count by content. Any other is part of the key. */
const LEFT_OUT = new Set<string>([
  ...(['timeout', 'host', 'limits', 'allowRead', 'allowWrite', 'allowNet'] satisfies (keyof RenderSettings)[]),
  ...(['input', 'midi', 'objects'] satisfies (keyof RenderSettings)[]),
]);

export class Keys {
  private readonly patchFolder: string;
  private readonly moduleFiles: readonly string[];

  /** `base` stands for what all the batch's files share: the product and the patch. */
  constructor(
    private readonly base: string,
    patchFile: string,
    modules: readonly string[] | undefined,
  ) {
    this.patchFolder = dirname(resolve(patchFile));
    this.moduleFiles = filesOfModules(modules);
  }

  /** For a file that was just made, from its sources as they were then. */
  record(settings: RenderSettings, sources: Fingerprints): { reads?: string[]; key: string } {
    const named = this.namedFiles(settings);
    const others = Object.keys(sources).filter((path) => !named.includes(path));
    const reads = others.map((path) => this.portable(path)).sort();
    const key = this.keyOf(settings, reads, (path) => sources[path]);
    return { reads: reads.length > 0 ? reads : undefined, key };
  }

  /** The key that a file would get now, if the patch read the same files. */
  current(settings: RenderSettings, reads: readonly string[] = []): string {
    return this.keyOf(settings, reads, fingerprintOf);
  }

  private keyOf(settings: RenderSettings, reads: readonly string[], fingerprint: (path: string) => string): string {
    const sound = Object.entries({ ...settings, paths: settings.paths?.map((path) => this.portable(path)) })
      .filter(([name, value]) => value !== undefined && !LEFT_OUT.has(name))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const files = [...this.namedFiles(settings), ...reads.map((path) => resolve(this.patchFolder, path))];
    return hashOf(JSON.stringify([this.base, sound, reads, files.map(fingerprint)]));
  }

  private namedFiles(settings: RenderSettings): string[] {
    return [...namedFilesOf(settings), ...this.moduleFiles];
  }

  /** Relative if it is under the patch's folder, so that a project can be moved whole. */
  private portable(path: string): string {
    return stepsFrom(this.patchFolder, resolve(path))?.join('/') ?? resolve(path);
  }
}
