import type { Library } from '../authoring/declaration.ts';
import type { PatchSource } from '../engine/patch/options.ts';
import type { EngineConfig, HostResources } from '../hosts/worklet/config.ts';

/** What the library needs from Node, or from a browser. */
export interface Platform {
  readonly catalogue: readonly Library[];
  find(location: string | URL): PatchSource | Promise<PatchSource>;
  /** The absolute URL of a user's module. */
  urlOf(location: string | URL): string;
  importObjects(url: string): Promise<Library>;
  resources(): HostResources;
  /** Where an engine cannot reach files by itself, gives the config with all that it needs. */
  readonly withFiles?: (config: EngineConfig, catalogue: readonly Library[]) => Promise<EngineConfig>;
}

/** Loads the processors and a user's modules into a context, and gives the class of its worklet nodes. */
export type WorkletLoader = (objects: readonly string[]) => Promise<typeof AudioWorkletNode>;
