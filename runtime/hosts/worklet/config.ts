import type { Environment } from '../../authoring/environment.ts';
import {
  DEFAULT_RATE,
  type EngineOptions,
  type EngineSettings,
  engineSettingsOf,
  type PatchSource,
} from '../../engine/patch/options.ts';
import { Engine } from '../../engine/run/engine.ts';
import { withFiles } from './memory-files.ts';
import { PlanarInput } from './planes.ts';

/** How far a patch may reach beyond its own folder, on a machine that has files. */
export interface Access {
  /** Folders searched for abstractions and sounds. */
  readonly paths?: readonly string[];
  readonly allowRead?: readonly string[];
  readonly allowWrite?: readonly string[];
  readonly allowNet?: boolean;
}

/** How a patch is loaded. All settings are plain JSON, so that they can go to another thread or machine. */
export interface PatchSettings extends EngineSettings, Access {
  /** The modules that the user's own objects came from, for another thread to load again. */
  readonly objects?: readonly string[];
}

/** All that decides what an engine does, as data that can go to another thread. */
export interface EngineConfig<Settings extends PatchSettings = PatchSettings> {
  readonly source: PatchSource;
  readonly settings: Settings;
  /** Files in memory, by their paths from the patch's folder. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
  /** Where the patch may write. Default: the current folder. */
  readonly outputFolder?: string;
}

export const withSettings = (config: EngineConfig, changes: PatchSettings): EngineConfig => ({
  ...config,
  settings: { ...config.settings, ...changes },
});

export const rateOf = ({ settings }: EngineConfig): number => settings.rate ?? DEFAULT_RATE;

/** The files and sockets of one patch, which outlast each of its versions. */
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

/** What an engine needs that is not data. */
export type EngineCallbacks = Omit<EngineOptions, keyof EngineSettings>;

/** Builds the boxes, and runs nothing. */
export function createEngine(config: EngineConfig, callbacks: EngineCallbacks): Engine {
  const { source, settings, files = new Map() } = config;
  const environment = withFiles(callbacks.environment, source.file, files);
  return new Engine(source, { ...callbacks, ...engineSettingsOf(settings), rate: rateOf(config), environment });
}

/** The same, with an input to `[adc~]` that takes one array for each channel. */
export function engineOf(
  config: EngineConfig,
  catalogue: EngineOptions['catalogue'],
  callbacks: Partial<EngineCallbacks>,
) {
  const input = new PlanarInput();
  const inputChannels = config.settings.inputChannels ?? input.channels;
  const engine = createEngine(
    { ...config, settings: { ...config.settings, inputChannels } },
    { ...callbacks, catalogue, input },
  );
  input.channels = Math.max(input.channels, engine.inputChannels);
  return { engine, input };
}
