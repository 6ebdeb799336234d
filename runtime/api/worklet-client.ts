import { filter, map, type Observable, type ObservableInput, type Subscription } from 'rxjs';
import { type Diagnostic, PatchError } from '../../parser/diagnostic.ts';
import type { PatchSource } from '../engine/patch/options.ts';
import {
  type Ending,
  type MeterReport,
  type PlayerOptions,
  type PlayerSettings,
  processorName,
  type Version,
} from '../hosts/worklet/protocol.ts';
import { addFetchedLibraries, withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { type EngineConfig, withSettings } from '../hosts/worklet/config.ts';
import { checkedMessage, checkedMidi, checkedSamples, checkTime } from './options.ts';
import { checkParam, paramsOf } from './params.ts';
import { type DryRunHost, dryRun, type DryRun, signalProgramOf } from './dry-run.ts';
import type { AudioParamPool } from './audio-param-pool.ts';
import type { Controls, LiveMeter, Message, MidiMessage, Param, TimedMessage, Value } from './types.ts';
import { WorkletLink } from './worklet-link.ts';

const MOST_CHANNELS = 32;
/** Any time in the past means now. */
const NOW = -1;

export function checkChannels(channels: number): void {
  if (channels <= MOST_CHANNELS) return;
  const message = `the patch has ${channels} channels, and Web Audio takes at most ${MOST_CHANNELS}`;
  throw new PatchError([{ severity: 'error', message }]);
}

const liveMeterOf = ({ time, peak, rms, load, dropouts }: MeterReport): LiveMeter => ({
  time,
  peak: [...peak],
  rms: [...rms],
  load,
  dropouts,
});

export interface ClientSetup extends Omit<PlayerSettings, 'channels' | 'waits'> {
  readonly context: BaseAudioContext;
  readonly NodeClass: typeof AudioWorkletNode;
  readonly dryRunHost: DryRunHost;
  readonly slots: AudioParamPool;
}

/** A patch in an AudioWorklet, as its own thread sees it. */
export class WorkletClient implements Controls {
  readonly link: WorkletLink;
  private readonly heard = new Map<string, Observable<TimedMessage>>();
  private readonly slots: AudioParamPool;
  private values: Map<string, Param>;
  /** Without those that were fetched, which an update fetches afresh. */
  private givenFiles: EngineConfig['files'];
  /** Whether the AudioParams have been asked for. */
  private isAutomated = false;
  readonly node: AudioWorkletNode;
  readonly channels: number;
  readonly prints: Observable<string>;
  /** Pd's console text that is neither a print nor a fault, such as that of `[print~]`. */
  readonly posts: Observable<string>;
  readonly warnings: Observable<Diagnostic>;
  readonly ended: Observable<Ending>;
  /** Interleaved, if the player was set up to record. */
  readonly sound: Observable<Float32Array>;
  readonly meters: Observable<LiveMeter>;
  readonly midiOut: Observable<MidiMessage>;

  constructor(
    private current: DryRun,
    private readonly setup: ClientSetup,
    givenFiles = current.config.files,
  ) {
    this.givenFiles = givenFiles;
    const { context, NodeClass, slots, dryRunHost: _, ...settings } = setup;
    checkChannels(current.channels);
    const channels = (this.channels = current.channels);
    const waits = !('startRendering' in context);
    this.slots = slots;
    this.values = paramsOf(current);
    this.node = new NodeClass(context, processorName(slots.count), {
      outputChannelCount: [channels],
      parameterData: slots.startingValues(this.slotted()),
      processorOptions: { ...settings, channels, waits, version: this.version() } satisfies PlayerOptions,
    });
    slots.show(this.slotted(), this.node.parameters);
    const link = (this.link = new WorkletLink(context, this.node));
    const onDemand = <Item>(kind: 'meters' | 'midiOut', items: Observable<Item>) =>
      link.whileWanted(items, { kind, areWanted: true }, { kind, areWanted: false });
    this.prints = link.outlets.prints.asObservable();
    this.warnings = link.outlets.warnings.asObservable();
    this.posts = link.reportsOf('post').pipe(map(({ line }) => line));
    this.ended = link.reportsOf('ended').pipe(map(({ why }) => why));
    this.sound = link.reportsOf('sound').pipe(map(({ samples }) => samples));
    this.meters = onDemand('meters', link.reportsOf('meter').pipe(map(liveMeterOf)));
    this.midiOut = onDemand('midiOut', link.reportsOf('midi').pipe(map(({ message }) => message)));
    if (waits) setTimeout(() => link.post({ kind: 'begin' }));
  }

  get inputChannels(): number {
    return this.current.inputChannels;
  }

  get params(): ReadonlyMap<string, Param> {
    return new Map(this.values);
  }

  get parameters(): ReadonlyMap<string, AudioParam> {
    if (!this.isAutomated) {
      this.isAutomated = true;
      this.offerSignalProgram();
    }
    return this.slots.parameters;
  }

  get receivers(): readonly string[] {
    return this.current.receivers;
  }

  get controls(): DryRun['controls'] {
    return this.current.controls;
  }

  sends(name: string): Observable<Message> {
    return this.timedSends(name).pipe(map(({ values }) => values));
  }

  timedSends(name: string): Observable<TimedMessage> {
    if (!this.heard.has(name)) {
      const sent = this.link.reportsOf('sent').pipe(
        filter((report) => report.name === name),
        map(({ time, values }) => ({ time, values })),
      );
      this.heard.set(name, this.link.whileWanted(sent, { kind: 'listen', name }, { kind: 'unlisten', name }));
    }
    return this.heard.get(name)!;
  }

  set(name: string, value: Value): void {
    checkParam(this.values, name);
    this.send(name, value);
  }

  send(name: string, ...given: Message): void {
    this.link.checkOpen();
    const message = checkedMessage(given);
    const changed = this.changedBy(name, message);
    if (changed) this.values.set(name, changed);
    this.link.post({ kind: 'send', name, message, serial: this.slots.move(changed ? [changed] : []) });
  }

  sendAt(time: number, name: string, ...given: Message): void {
    this.link.checkOpen();
    checkTime(time);
    const message = checkedMessage(given);
    this.changedBy(name, message);
    this.link.post({ kind: 'event', time, event: { name, message } });
  }

  midi(bytes: ArrayLike<number>, time = NOW): void {
    this.link.checkOpen();
    checkTime(time);
    this.link.post({ kind: 'event', time, event: { midi: checkedMidi(bytes) } });
  }

  writeTable(name: string, samples: Float32Array): void {
    this.link.checkOpen();
    this.link.post({ kind: 'writeTable', name, samples: checkedSamples(samples) });
  }

  async readTable(name: string): Promise<Float32Array<ArrayBuffer>> {
    this.link.checkOpen();
    const answer = await this.link.ask({ kind: 'readTable', name });
    if (!answer) throw new Error('the patch is closed');
    return answer.samples!;
  }

  drive(name: string, values: ObservableInput<Value | Message>): Subscription {
    return this.link.outlets.drive(values, (message) => this.send(name, ...message));
  }

  async update(source: PatchSource, files?: EngineConfig['files']): Promise<void> {
    this.link.checkOpen();
    const { config } = this.current;
    const given = { ...withSettings(config, { channels: this.channels }), source, files: (files ??= this.givenFiles) };
    const { context, dryRunHost } = this.setup;
    const next = (await dryRunHost.withFiles?.(given, dryRunHost.catalogue)) ?? given;
    const checked = await withLibraries(() => dryRun(next, dryRunHost, this.values));
    await addFetchedLibraries(context);
    this.link.checkOpen();
    [this.current, this.givenFiles] = [checked, files];
    this.values = paramsOf(this.current);
    this.slots.show(this.slotted());
    const serial = this.slots.move(this.slotted().filter(({ name }) => !this.current.kept.has(name)));
    const swapped = this.link.ask({ kind: 'swap', version: this.version(), serial });
    if (this.isAutomated) this.offerSignalProgram();
    await swapped;
  }

  async flush(): Promise<void> {
    await this.link.ask({ kind: 'flush' });
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** The param of that name as a message would leave it, if there is one. Throws if it would refuse. */
  private changedBy(name: string, message: Message): Param | undefined {
    const param = this.values.get(name);
    if (!param) return undefined;
    const value = message.length > 1 ? message.join(' ') : message[0];
    const refusal = this.current.params.get(name)?.refusal(value);
    if (refusal) throw new PatchError([{ severity: 'error', message: refusal }]);
    return { ...param, value: typeof value === 'number' ? Math.fround(value) : value };
  }

  /** So that the audio thread need not compile when a param first glides. */
  private offerSignalProgram(): void {
    if (this.current.signalParams.length === 0 || this.link.outlets.isClosed) return;
    this.link.post({ kind: 'signalProgram', program: signalProgramOf(this.current, this.setup.dryRunHost) });
  }

  /** All that may have an AudioParam. */
  private slotted(): Param[] {
    return [...this.values.values(), ...this.current.knobs];
  }

  private version(): Version {
    const { config, program, parsed, kept, signalParams } = this.current;
    const params = this.slotted().map((param) => {
      const { name, min, max, value } = param;
      return {
        name,
        min,
        max,
        value,
        slot: this.slots.numberOf(param),
        isKept: kept.has(name),
        canBeSignal: signalParams.includes(name),
      };
    });
    return { config, program, parsed, params };
  }
}
