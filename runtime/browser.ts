/** The library in a browser. docs/library.md describes it. */
import { catalogue } from '../objects/index.ts';
import { PatchError } from '../parser/diagnostic.ts';
import { withBrowserFiles } from './api/browser-files.ts';
import { loadPatchOn } from './api/patch.ts';
import { createPatchNodeOn } from './api/patch-node.ts';
import type { Platform } from './api/platform.ts';
import type * as api from './api/types.ts';
import { loadScript } from './hosts/worklet/load-script.ts';
import { addObjects, userLibrary } from './hosts/worklet/own-objects.ts';
import { NO_RESOURCES } from './hosts/worklet/config.ts';

export * from './api/exports.ts';

export type PatchOptions = api.PatchOptions;

export interface PatchNodeOptions extends api.PatchNodeOptions {
  /** Where `tildeflow/worklet` is served. Default: `worklet.js` beside this module. */
  readonly workletUrl?: string | URL;
}

const urlOf = (location: string | URL) => new URL(location, globalThis.document?.baseURI ?? globalThis.location?.href);

/** Where each patch that was fetched came from. */
const origins = new WeakMap<object, URL>();

/** The contexts that have the worklet. */
const prepared = new WeakSet<BaseAudioContext>();

const platform: Platform = {
  catalogue,
  async find(location) {
    const url = urlOf(location);
    const response = await fetch(url);
    if (!response.ok) {
      throw new PatchError([{ severity: 'error', message: `cannot fetch ${url.href}: status ${response.status}` }]);
    }
    // Bundlers turn small files into data: URLs, which have no name.
    const file = url.protocol === 'data:' ? 'patch' : url.pathname;
    const source = { file, content: new Uint8Array(await response.arrayBuffer()) };
    origins.set(source, url);
    return source;
  },
  urlOf: (location) => urlOf(location).href,
  importObjects: async (url) => userLibrary(url, await import(/* @vite-ignore */ /* webpackIgnore: true */ url)),
  resources: () => NO_RESOURCES,
  withFiles: (config, catalogue) => withBrowserFiles(config, catalogue, origins.get(config.source)),
};

/** Loads a patch that computes sound on the calling thread. Rejects with a `PatchError` that lists all its faults. */
export const loadPatch = (source: api.Source, options: PatchOptions = {}): Promise<api.Patch> =>
  loadPatchOn(platform, source, options);

/** Makes a patch into a node of your own context. */
export function createPatchNode(
  context: BaseAudioContext,
  source: api.Source,
  options: PatchNodeOptions = {},
): Promise<api.PatchNode> {
  const loadWorklet = async (objects: readonly string[]) => {
    const add = (url: string | URL) => context.audioWorklet.addModule(url);
    if (options.workletUrl) await add(options.workletUrl);
    else if (!prepared.has(context))
      await loadScript('worklet.js', () => new URL('./worklet.js', import.meta.url), add);
    prepared.add(context);
    for (const url of objects) await addObjects(context, url);
    return AudioWorkletNode;
  };
  return createPatchNodeOn(platform, loadWorklet, context, source, options);
}
