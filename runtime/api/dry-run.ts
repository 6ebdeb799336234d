/** Loads and compiles a patch on the calling thread, so that the audio thread gets one that is known to work. */
import type { Library } from '../authoring/declaration.ts';
import type { Engine } from '../engine/run/engine.ts';
import { overriding } from '../hosts/worklet/memory-files.ts';
import { within } from '../hosts/worklet/protocol.ts';
import { engineOf, type HostResources, type EngineConfig, withSettings } from '../hosts/worklet/config.ts';
import { type ControlDescription, visibleControls } from '../tools/inspect/controls.ts';
import { knobsOf } from './knobs.ts';
import { paramsOf } from './params.ts';
import type { Platform } from './platform.ts';
import type { Param } from './types.ts';

export interface DryRun {
  readonly config: EngineConfig;
  readonly program: Engine['program'];
  readonly parsed: Engine['parsed'];
  readonly channels: number;
  readonly inputChannels: number;
  readonly params: Engine['params'];
  /** The params that feed only signal inlets. */
  readonly signalParams: readonly string[];
  /** Receivers that get an AudioParam as params do. */
  readonly knobs: readonly Param[];
  /** The params that go on from their values in the version before. */
  readonly kept: ReadonlySet<string>;
  readonly receivers: readonly string[];
  readonly controls: readonly ControlDescription[];
}

export interface DryRunHost {
  readonly catalogue: readonly Library[];
  resources(): HostResources;
  readonly withFiles?: Platform['withFiles'];
  /** Told each path at which a file is looked for. */
  readonly onFile?: (path: string) => void;
}

/** The engine reads real files, but writes and sends nothing. */
function withEngine<Result>(
  config: EngineConfig,
  dryRunHost: DryRunHost,
  use: (engine: Engine) => Result,
  parsed?: Engine['parsed'],
): Result {
  const resources = dryRunHost.resources();
  let engine: Engine | undefined;
  try {
    const real = resources.environmentFor(withSettings(config, { allowNet: false }));
    const environment =
      real &&
      overriding(real, {
        writeFile() {},
        makeFolder() {},
        remove() {},
        createFile: () => ({ write() {}, writeAt() {}, close() {} }),
        exists(path) {
          const isThere = real.exists(path);
          dryRunHost.onFile?.(path);
          return isThere;
        },
      });
    engine = engineOf(config, dryRunHost.catalogue, { environment, parsed }).engine;
    return use(engine);
  } finally {
    engine?.dispose();
    resources.close();
  }
}

/** A param keeps its value unless its default has been edited. What was set on a receiver or a control is sent again. */
function carriedOver(config: EngineConfig, dryRunHost: DryRunHost, before: ReadonlyMap<string, Param>) {
  return withEngine(withSettings(config, { set: undefined }), dryRunHost, (engine) => {
    const receivers = [...engine.receivers(), ...engine.controls().map(({ id }) => id)];
    const set = new Map(
      Object.entries(config.settings.set ?? {}).filter(([name]) => !before.has(name) && receivers.includes(name)),
    );
    const kept = new Set<string>();
    for (const [name, param] of paramsOf(engine)) {
      const old = before.get(name);
      if (old?.default !== param.default) continue;
      kept.add(name);
      set.set(name, [within(old.value, param)]);
    }
    return { set: Object.fromEntries(set), kept };
  });
}

export function dryRun(given: EngineConfig, dryRunHost: DryRunHost, before?: ReadonlyMap<string, Param>): DryRun {
  const { set, kept } = before
    ? carriedOver(given, dryRunHost, before)
    : { set: given.settings.set, kept: new Set<string>() };
  const config = withSettings(given, { set });
  return withEngine(config, dryRunHost, (engine) => {
    engine.start();
    const { program, parsed, channels, inputChannels, params } = engine;
    const [receivers, controls] = [engine.receivers(), visibleControls(engine.controls())];
    const knobs = knobsOf(engine, config.settings);
    const signalParams = engine.signalParams();
    // V8 compiles WebAssembly lazily, so render once here and not on the audio thread.
    engine.render(new Float32Array(128 * channels));
    return {
      config: withSettings(config, { channels }),
      program,
      parsed,
      channels,
      inputChannels,
      params,
      knobs,
      signalParams,
      kept,
      receivers,
      controls,
    };
  });
}

const signalPrograms = new WeakMap<Engine['program'], Engine['program']>();

/** The program to which the audio thread changes when it makes signals of the params. */
export function signalProgramOf({ config, program, parsed }: DryRun, dryRunHost: DryRunHost): Engine['program'] {
  function compile(engine: Engine): Engine['program'] {
    engine.start(program);
    engine.useParamSignals();
    const compiled = engine.program;
    engine.render(new Float32Array(128 * engine.channels));
    return compiled;
  }
  if (!signalPrograms.has(program)) signalPrograms.set(program, withEngine(config, dryRunHost, compile, parsed));
  return signalPrograms.get(program)!;
}
