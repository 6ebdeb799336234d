import type { NodeAccess } from '../../api/types.ts';
import type { Family } from '../../authoring/declaration.ts';
import type { Environment } from '../../authoring/environment.ts';
import { Engine } from '../../engine/run/engine.ts';
import type { EngineOptions, PatchSource } from '../../engine/patch/options.ts';
import { withFiles } from './memory-files.ts';
import { PlanarInput } from './planes.ts';

/** All that decides what an engine does, as data that can go to another thread. */
export interface EngineConfig extends Pick<
  EngineOptions,
  'rate' | 'channels' | 'seed' | 'set' | 'keepGoing' | 'limits'
> {
  readonly source: PatchSource;
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly access: NodeAccess;
}

/** What lies outside one patch, through all its versions. */
export interface HostResources {
  environmentFor(config: EngineConfig): Environment | undefined;
  /** Lets the engine that `start` starts take over the sockets of the one before. */
  handOver(start: () => void): void;
  /** After a failure: the files that the latest version was still writing replace nothing. */
  discardUnfinished(): void;
  close(): void;
}

export const NO_RESOURCES: HostResources = {
  environmentFor: () => undefined,
  handOver: (start) => start(),
  discardUnfinished() {},
  close() {},
};

export type EngineCallbacks = Pick<EngineOptions, 'environment' | 'parsed' | 'onPrint' | 'onPost' | 'onWarning'>;

/** Builds the boxes, and gives the way in to `[adc~]`. */
export function engineOf(config: EngineConfig, catalogue: readonly Family[], callbacks: EngineCallbacks) {
  const { source, files, rate, channels, seed, set, keepGoing, limits } = config;
  const environment = withFiles(callbacks.environment, source.file, files);
  const input = new PlanarInput();
  const options = { ...callbacks, catalogue, environment, input, rate, channels, seed, set, keepGoing, limits };
  const engine = new Engine(source, options);
  input.channels = Math.max(input.channels, engine.inputChannels);
  return { engine, input };
}
