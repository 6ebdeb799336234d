import { filter, map, type Observable, type ObservableInput, type Subscription } from 'rxjs';
import { PatchError } from '../../parser/diagnostic.ts';
import type { PatchSource } from '../engine/patch/options.ts';
import {
  type Command,
  type Ending,
  type PlayerOptions,
  type PlayerSettings,
  processorName,
  type Report,
  type Version,
} from '../hosts/worklet/protocol.ts';
import { addFetchedLibraries, withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { type EngineConfig, withSettings } from '../hosts/worklet/config.ts';
import { checkedMessage } from './options.ts';
import { PatchObservables } from './observables.ts';
import { checkParam, paramsOf } from './params.ts';
import { type DryRunHost, dryRun, type DryRun } from './dry-run.ts';
import type { AudioParamPool } from './audio-param-pool.ts';
import type { Controls, LiveMeter, Message, Param, Value } from './types.ts';

const MOST_CHANNELS = 32;
/** A closed context's worklet may never reply, but reports that it already posted can still arrive. */
const LAST_WORDS_MILLISECONDS = 250;

export function checkChannels(channels: number): void {
  if (channels <= MOST_CHANNELS) return;
  const message = `the patch has ${channels} channels, and Web Audio takes at most ${MOST_CHANNELS}`;
  throw new PatchError([{ severity: 'error', message }]);
}

export interface ClientSetup extends Omit<PlayerSettings, 'channels' | 'waits'> {
  readonly context: BaseAudioContext;
  readonly NodeClass: typeof AudioWorkletNode;
  readonly dryRunHost: DryRunHost;
  readonly slots: AudioParamPool;
}

/** A patch in an AudioWorklet, as its own thread sees it. */
export class WorkletClient implements Controls {
  private readonly outlets = new PatchObservables();
  private readonly reports = this.outlets.subject<Report>();
  private readonly heard = new Map<string, Observable<Message>>();
  private readonly unanswered: ((fault?: PatchError) => void)[] = [];
  private readonly slots: AudioParamPool;
  private values: Map<string, Param>;
  private closing: Promise<void> | undefined;
  readonly node: AudioWorkletNode;
  readonly channels: number;
  readonly prints = this.outlets.prints.asObservable();
  /** Pd's console text that is neither a print nor a fault, such as that of `[print~]`. */
  readonly posts = this.reportsOf('post').pipe(map(({ line }) => line));
  readonly warnings = this.outlets.warnings.asObservable();
  readonly ended: Observable<Ending> = this.reportsOf('ended').pipe(map(({ why }) => why));
  /** Interleaved, if the player was set up to record. */
  readonly sound = this.reportsOf('sound').pipe(map(({ samples }) => samples));
  readonly meters = this.outlets.onDemand<LiveMeter>((emit) => {
    const readings = this.reportsOf('meter').subscribe(({ time, peak, rms, load, dropouts }) =>
      emit({ time, peak: [...peak], rms: [...rms], load, dropouts }),
    );
    return this.whileWanted(readings, { kind: 'meters', areWanted: true }, { kind: 'meters', areWanted: false });
  });

  constructor(
    private current: DryRun,
    private readonly setup: ClientSetup,
  ) {
    const { context, NodeClass, slots, dryRunHost: _, ...settings } = setup;
    checkChannels(current.channels);
    const channels = (this.channels = current.channels);
    const waits = !('startRendering' in context);
    this.slots = slots;
    this.values = paramsOf(current);
    this.node = new NodeClass(context, processorName(slots.count), {
      outputChannelCount: [channels],
      parameterData: slots.startingValues(this.values.values()),
      processorOptions: { ...settings, channels, waits, version: this.version() } satisfies PlayerOptions,
    });
    slots.show(this.values.values(), this.node.parameters);
    this.node.port.onmessage = ({ data }: MessageEvent<Report>) => this.take(data);
    this.node.addEventListener('processorerror', ({ message }) => {
      this.take({ kind: 'warning', diagnostic: { severity: 'error', message } });
      this.take({ kind: 'ended', why: 'error' });
    });
    context.addEventListener('statechange', this.onStateChange);
    if (waits) setTimeout(() => this.post({ kind: 'begin' }));
  }

  get inputChannels(): number {
    return this.current.inputChannels;
  }

  get params(): ReadonlyMap<string, Param> {
    return new Map(this.values);
  }

  get parameters(): ReadonlyMap<string, AudioParam> {
    return this.slots.parameters;
  }

  get receivers(): readonly string[] {
    return this.current.receivers;
  }

  get controls(): DryRun['controls'] {
    return this.current.controls;
  }

  sends(name: string): Observable<Message> {
    const sends =
      this.heard.get(name) ??
      this.outlets.onDemand<Message>((emit) => {
        const messages = this.reportsOf('sent').subscribe((sent) => sent.name === name && emit(sent.message));
        return this.whileWanted(messages, { kind: 'listen', name }, { kind: 'unlisten', name });
      });
    this.heard.set(name, sends);
    return sends;
  }

  set(name: string, value: Value): void {
    checkParam(this.values, name);
    this.send(name, value);
  }

  send(name: string, ...given: Message): void {
    this.checkOpen();
    const message = checkedMessage(given);
    const param = this.values.get(name);
    const changed: Param[] = [];
    if (param) {
      const value = message.length > 1 ? message.join(' ') : message[0];
      const refusal = this.current.params.get(name)?.refusal(value);
      if (refusal) throw new PatchError([{ severity: 'error', message: refusal }]);
      changed.push({ ...param, value: typeof value === 'number' ? Math.fround(value) : value });
      this.values.set(name, changed[0]);
    }
    this.post({ kind: 'send', name, message, serial: this.slots.move(changed) });
  }

  drive(name: string, values: ObservableInput<Value | Message>): Subscription {
    return this.outlets.drive(values, (message) => this.send(name, ...message));
  }

  async update(source: PatchSource, files?: EngineConfig['files']): Promise<void> {
    this.checkOpen();
    const { config } = this.current;
    const next = { ...withSettings(config, { channels: this.channels }), source, files: files ?? config.files };
    const { context, dryRunHost } = this.setup;
    const checked = await withLibraries(() => dryRun(next, dryRunHost, this.values));
    await addFetchedLibraries(context);
    this.checkOpen();
    this.current = checked;
    this.values = paramsOf(this.current);
    this.slots.show(this.values.values());
    const serial = this.slots.move([...this.values.values()].filter(({ name }) => !this.current.kept.has(name)));
    await this.ask({ kind: 'swap', version: this.version(), serial });
  }

  flush(): Promise<void> {
    return this.ask({ kind: 'flush' });
  }

  close(): Promise<void> {
    return (this.closing ??= new Promise((resolve) => {
      this.reports.subscribe({ complete: resolve });
      this.post({ kind: 'close' });
    }));
  }

  private readonly onStateChange = () => {
    const { state } = this.setup.context;
    if (state === 'running') this.post({ kind: 'resumed' });
    if (state !== 'closed') return;
    void this.close();
    const timer = setTimeout(() => this.take({ kind: 'gone' }), LAST_WORDS_MILLISECONDS);
    this.reports.subscribe({ complete: () => clearTimeout(timer) });
  };

  private version(): Version {
    const { config, program, parsed, kept } = this.current;
    const params = [...this.values.values()].map((param) => {
      const { name, min, max } = param;
      return { name, min, max, slot: this.slots.numberOf(param), isKept: kept.has(name) };
    });
    return { config, program, parsed, params };
  }

  private reportsOf<Kind extends Report['kind']>(kind: Kind) {
    return this.reports.pipe(filter((report): report is Extract<Report, { kind: Kind }> => report.kind === kind));
  }

  /** The audio thread sends a kind of report only while it has subscribers. */
  private whileWanted(subscription: Subscription, on: Command, off: Command): () => void {
    this.post(on);
    return () => {
      subscription.unsubscribe();
      this.post(off);
    };
  }

  private checkOpen(): void {
    if (this.closing) throw new Error('the patch is closed');
    this.outlets.checkOpen();
  }

  private post(command: Command): void {
    if (!this.outlets.isClosed) this.node.port.postMessage(command);
  }

  private ask(command: Command): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.outlets.isClosed) return resolve();
      this.unanswered.push((fault) => (fault ? reject(fault) : resolve()));
      this.post(command);
    });
  }

  private take(report: Report): void {
    if (report.kind === 'print') this.outlets.prints.next(report.line);
    else if (report.kind === 'warning') this.outlets.warnings.next(report.diagnostic);
    else if (report.kind === 'done') this.unanswered.shift()?.(report.faults && new PatchError(report.faults));
    else if (report.kind === 'gone') this.release();
    else this.reports.next(report);
  }

  private release(): void {
    this.setup.context.removeEventListener('statechange', this.onStateChange);
    this.outlets.close();
    for (const answer of this.unanswered.splice(0)) answer();
    this.node.port.close();
    if (this.setup.context.state !== 'closed') this.node.disconnect();
  }
}
