/** Plays a patch in real time, until it ends or is stopped. */
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import { nodePlatform } from '../../api/node-platform.ts';
import { catalogueOf, recipeOf } from '../../api/options.ts';
import { type Backstage, rehearse, type Rehearsed } from '../../api/dry-run.ts';
import { checkChannels, Remote } from '../../api/worklet-client.ts';
import { Slots } from '../../api/audio-param-pool.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { loadNodeWorklet } from '../../hosts/node/web-audio.ts';
import type { Ending } from '../../hosts/worklet/protocol.ts';
import { diagnosticsOf } from '../../hosts/node/diagnostics.ts';
import { findPatch } from '../../hosts/node/find-patch.ts';
import { isStream } from '../../hosts/node/output-file.ts';
import { DEFAULT_RATE, type RenderSettings } from '../../hosts/render/settings.ts';
import { type Device, type DeviceSettings, openDevice } from './device.ts';
import { Recorder } from './recorder.ts';
import { Watcher } from './watcher.ts';

export interface PlaySettings extends RenderSettings, Pick<DeviceSettings, 'sink' | 'latency'> {
  readonly watch?: boolean;
  readonly record?: string;
}

export interface Audience {
  report(diagnostic: Diagnostic): void;
  say(line: string): void;
  /** Called just before the sound starts. It stops when this resolves. */
  attend(patch: Remote, rate: number): Promise<void>;
}

export interface Played {
  readonly ending: Ending | 'stopped';
  readonly recordedSeconds?: number;
}

class Performance {
  private readonly watcher: Watcher | undefined;
  private readonly backstage: Backstage;
  private onSave = () => {};
  private isInputAsked = false;

  constructor(
    private source: PatchSource,
    private readonly settings: PlaySettings,
    catalogue: Backstage['catalogue'],
    private readonly audience: Audience,
  ) {
    const watcher = (this.watcher = settings.watch ? new Watcher(() => this.onSave()) : undefined);
    const onFile = (path: string) => void (/\.(patch|pd)$/i.test(path) && watcher?.add(path));
    this.backstage = { catalogue, outside: () => nodePlatform.outside(), onFile };
  }

  async run(objects: readonly string[]): Promise<Played> {
    const { settings } = this;
    let device: Device | undefined;
    try {
      this.watcher?.add(this.source.file);
      const first = await this.firstVersion();
      // Stereo at least: a speaker's worth of channels, and room for an edit to use both.
      const channels = settings.channels ?? Math.max(2, first.channels);
      checkChannels(channels);
      device = await openDevice({ ...settings, channels });
      const { context, NodeClass } = device;
      const rate = context.sampleRate;
      await loadNodeWorklet(context, objects);
      const fits = first.channels === channels && first.recipe.rate === rate;
      const remote = new Remote(fits ? first : rehearse({ ...first.recipe, rate, channels }, this.backstage), {
        ...{ context, NodeClass, objects, backstage: this.backstage, slots: new Slots(0), limiter: true },
        // One buffer is being played while the next is computed.
        slack: 2000 * settings.latency,
        frames: settings.duration === undefined ? undefined : Math.round(settings.duration * rate),
        records: settings.record !== undefined,
      });
      return await this.perform(remote, device);
    } finally {
      this.watcher?.close();
      await device?.context.close();
    }
  }

  /** With --watch, a patch that starts out faulty is waited for. */
  private async firstVersion(): Promise<Rehearsed> {
    const { settings } = this;
    const outputFolder = settings.record === undefined || isStream(settings.record) ? '.' : dirname(settings.record);
    for (;;) {
      try {
        return rehearse(
          recipeOf(this.source, settings.rate ?? DEFAULT_RATE, { ...settings, outputFolder }),
          this.backstage,
        );
      } catch (error) {
        if (!this.watcher || !(error instanceof PatchError)) throw error;
        this.complain(error, 'Waiting for the next save.');
        await new Promise<void>((resolve) => (this.onSave = resolve));
        this.source = findPatch(this.source.file);
      }
    }
  }

  private async perform(remote: Remote, device: Device): Promise<Played> {
    const { record, format = 's24', latency, sink } = this.settings;
    const rate = device.context.sampleRate;
    const recorder =
      record === undefined ? undefined : new Recorder(record, { format, rate, channels: remote.channels });
    let isWhole = false;
    try {
      const ending = await new Promise<Played['ending']>((resolve, reject) => {
        const recording = remote.sound.subscribe((samples) => {
          try {
            recorder?.write(samples);
          } catch (error) {
            recording.unsubscribe();
            reject(error as Error);
          }
        });
        remote.warnings.subscribe((warning) => this.audience.report(warning));
        remote.ended.subscribe((why) => {
          if (why === 'error' && this.watcher) return this.audience.say('Silent until the next save.');
          recording.unsubscribe();
          resolve(why);
        });
        this.onSave = () => void this.reload(remote, device);
        this.audience.attend(remote, rate).then(() => resolve('stopped'), reject);
        this.connect(remote, device).catch(reject);
      });
      this.watcher?.close();
      if (ending !== 'stopped' && sink !== 'none') await sleep(2000 * latency);
      await remote.close();
      isWhole = true;
      return { ending, recordedSeconds: recorder && recorder.frames / rate };
    } finally {
      recorder?.close(isWhole);
    }
  }

  private async connect(remote: Remote, device: Device): Promise<void> {
    const heard = await device.connect(remote.node);
    if (heard < remote.channels) this.warn(`the device has only ${heard} of the patch's ${remote.channels} channels`);
    await this.connectInput(remote, device);
  }

  /** The microphone is opened only for a patch that listens. */
  private async connectInput(remote: Remote, device: Device): Promise<void> {
    if (this.isInputAsked || remote.inputChannels === 0) return;
    this.isInputAsked = true;
    const input = await device.openInput();
    if (input) input.connect(remote.node);
    else this.warn('there is no sound input, so [adc~] is silent', 'To process a file, use render with --input.');
  }

  private async reload(remote: Remote, device: Device): Promise<void> {
    const { file } = this.source;
    try {
      this.watcher?.add(file);
      await remote.update(findPatch(file));
      this.audience.say(`Reloaded ${file}`);
      await this.connectInput(remote, device);
    } catch (error) {
      this.complain(error, 'The last good version plays on.');
    }
  }

  private warn(message: string, hint?: string): void {
    this.audience.report({ severity: 'warning', message, hint });
  }

  private complain(error: unknown, outcome: string): void {
    for (const diagnostic of diagnosticsOf(error)) this.audience.report(diagnostic);
    this.audience.say(outcome);
  }
}

export async function play(source: PatchSource, settings: PlaySettings, audience: Audience): Promise<Played> {
  const objects = (settings.objects ?? []).map((file) => nodePlatform.urlOf(file));
  return new Performance(source, settings, await catalogueOf(objects, nodePlatform), audience).run(objects);
}
