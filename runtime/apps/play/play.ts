/** Plays a patch in real time, until it ends or is stopped. */
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import { nodePlatform } from '../../api/node-platform.ts';
import { catalogueOf, configOf } from '../../api/options.ts';
import { type DryRunHost, dryRun, type DryRun } from '../../api/dry-run.ts';
import { checkChannels, WorkletClient } from '../../api/worklet-client.ts';
import { AudioParamPool } from '../../api/audio-param-pool.ts';
import { withSettings } from '../../hosts/worklet/config.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { loadNodeWorklet } from '../../hosts/node/web-audio.ts';
import type { Ending } from '../../hosts/worklet/protocol.ts';
import { diagnosticsOf } from '../../hosts/node/diagnostics.ts';
import { findPatch } from '../../hosts/node/find-patch.ts';
import { isStream } from '../../hosts/node/output-file.ts';
import { DEFAULT_RATE, type RenderSettings } from '../../hosts/render/settings.ts';
import { type Device, type DeviceSettings, openDevice } from './device.ts';
import { deviceChanges } from './device-changes.ts';
import { Recorder } from './recorder.ts';
import { Watcher } from './watcher.ts';

export interface PlaySettings extends RenderSettings, Pick<DeviceSettings, 'sink'> {
  readonly latency?: number;
  readonly watch?: boolean;
  readonly record?: string;
}

export interface PlayCallbacks {
  report(diagnostic: Diagnostic): void;
  say(line: string): void;
  /** Called just before the sound starts. It stops when this resolves. */
  attend(patch: WorkletClient, rate: number): Promise<void>;
}

export interface PlayResult {
  readonly ending: Ending | 'stopped';
  readonly recordedSeconds?: number;
}

/** A swap builds the new patch's boxes between two quanta, which the longer buffer covers. */
const LATENCY = { plain: 0.02, watching: 0.08 };
/** A device knows its delay only once it has played for a moment. */
const SETTLING_MILLISECONDS = 250;

class PlaySession {
  private readonly latency: number;
  private readonly watcher: Watcher | undefined;
  private readonly dryRunHost: DryRunHost;
  private readonly reported = new Set<string>();
  private onSave = () => {};
  private isInputAsked = false;

  constructor(
    private source: PatchSource,
    private readonly settings: PlaySettings,
    catalogue: DryRunHost['catalogue'],
    private readonly callbacks: PlayCallbacks,
  ) {
    this.latency = settings.latency ?? (settings.watch ? LATENCY.watching : LATENCY.plain);
    const watcher = (this.watcher = settings.watch ? new Watcher(() => this.onSave()) : undefined);
    const onFile = (path: string) => void (/\.(patch|pd)$/i.test(path) && watcher?.add(path));
    this.dryRunHost = { catalogue, resources: () => nodePlatform.resources(), onFile };
  }

  async run(objects: readonly string[]): Promise<PlayResult> {
    const { settings } = this;
    let device: Device | undefined;
    try {
      this.watcher?.add(this.source.file);
      const first = await this.firstVersion();
      // Stereo at least: a speaker's worth of channels, and room for an edit to use both.
      const channels = settings.channels ?? Math.max(2, first.channels);
      checkChannels(channels);
      device = await openDevice({ ...settings, channels, latency: this.latency });
      const { context, NodeClass } = device;
      const rate = context.sampleRate;
      await loadNodeWorklet(context, objects);
      const fits = first.channels === channels && first.config.settings.rate === rate;
      const client = new WorkletClient(
        fits ? first : dryRun(withSettings(first.config, { rate, channels }), this.dryRunHost),
        {
          ...{ context, NodeClass, objects, dryRunHost: this.dryRunHost, slots: new AudioParamPool(0), limiter: true },
          // One buffer is being played while the next is computed.
          slack: 2000 * this.latency,
          frames: settings.duration === undefined ? undefined : Math.round(settings.duration * rate),
          records: settings.record !== undefined,
        },
      );
      return await this.perform(client, device);
    } finally {
      this.watcher?.close();
      await device?.context.close();
    }
  }

  /** With --watch, a patch that starts out faulty is waited for. */
  private async firstVersion(): Promise<DryRun> {
    const { settings } = this;
    const outputFolder = settings.record === undefined || isStream(settings.record) ? '.' : dirname(settings.record);
    for (;;) {
      try {
        return dryRun(
          configOf(this.source, settings.rate ?? DEFAULT_RATE, { ...settings, outputFolder }),
          this.dryRunHost,
        );
      } catch (error) {
        if (!this.watcher || !(error instanceof PatchError)) throw error;
        this.complain(error, 'Waiting for the next save.');
        await new Promise<void>((resolve) => (this.onSave = resolve));
        this.source = findPatch(this.source.file);
      }
    }
  }

  private async perform(client: WorkletClient, device: Device): Promise<PlayResult> {
    const { record, format = 's24', sink } = this.settings;
    const rate = device.context.sampleRate;
    const recorder =
      record === undefined ? undefined : new Recorder(record, { format, rate, channels: client.channels });
    let isWhole = false;
    try {
      const ending = await new Promise<PlayResult['ending']>((resolve, reject) => {
        const recording = client.sound.subscribe((samples) => {
          try {
            recorder?.write(samples);
          } catch (error) {
            recording.unsubscribe();
            reject(error as Error);
          }
        });
        client.warnings.subscribe((warning) => this.callbacks.report(warning));
        client.ended.subscribe((why) => {
          if (why === 'error' && this.watcher) return this.callbacks.say('Silent until the next save.');
          recording.unsubscribe();
          resolve(why);
        });
        this.onSave = () => void this.reload(client, device);
        this.callbacks.attend(client, rate).then(() => resolve('stopped'), reject);
        this.connect(client, device).catch(reject);
      });
      this.watcher?.close();
      if (ending !== 'stopped' && sink !== 'none') await sleep(2000 * this.latency);
      await client.close();
      isWhole = true;
      return { ending, recordedSeconds: recorder && recorder.frames / rate };
    } finally {
      recorder?.close(isWhole);
    }
  }

  private async connect(client: WorkletClient, device: Device): Promise<void> {
    await device.connect(client.node);
    this.reportChanges(client, device);
    setTimeout(() => this.reportChanges(client, device), SETTLING_MILLISECONDS).unref();
    await this.connectInput(client, device);
  }

  private reportChanges(client: WorkletClient, device: Device): void {
    if (device.context.state === 'closed') return;
    for (const change of deviceChanges(this.settings, client.channels, device.facts())) {
      if (!this.reported.has(change)) this.warn(change);
      this.reported.add(change);
    }
  }

  /** The microphone is opened only for a patch that listens. */
  private async connectInput(client: WorkletClient, device: Device): Promise<void> {
    if (this.isInputAsked || client.inputChannels === 0) return;
    this.isInputAsked = true;
    const input = await device.openInput();
    if (input) input.connect(client.node);
    else this.warn('there is no sound input, so [adc~] is silent', 'To process a file, use render with --input.');
  }

  private async reload(client: WorkletClient, device: Device): Promise<void> {
    const { file } = this.source;
    try {
      this.watcher?.add(file);
      await client.update(findPatch(file));
      this.callbacks.say(`Reloaded ${file}`);
      await this.connectInput(client, device);
    } catch (error) {
      this.complain(error, 'The last good version plays on.');
    }
  }

  private warn(message: string, hint?: string): void {
    this.callbacks.report({ severity: 'warning', message, hint });
  }

  private complain(error: unknown, outcome: string): void {
    for (const diagnostic of diagnosticsOf(error)) this.callbacks.report(diagnostic);
    this.callbacks.say(outcome);
  }
}

export async function play(source: PatchSource, settings: PlaySettings, callbacks: PlayCallbacks): Promise<PlayResult> {
  const objects = (settings.objects ?? []).map((file) => nodePlatform.urlOf(file));
  return new PlaySession(source, settings, await catalogueOf(objects, nodePlatform), callbacks).run(objects);
}
