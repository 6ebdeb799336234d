import { type Diagnostic, PatchError } from '../../../../parser/diagnostic.ts';
import type { LiveMeter, Message, PatchNode, Value } from '../../../api/types.ts';
import { createPatchNode } from '../../../browser.ts';
import { faultsOf } from '../../../hosts/worklet/messages.ts';
import { type Project, RATE } from '../project.ts';

/** The time constant of a fade, in seconds. */
const FADE = 0.008;

const single = (value: Value | undefined) => (typeof value === 'number' ? Math.fround(value) : value);

export interface Listener {
  onPrint(line: string): void;
  onWarning(warning: Diagnostic): void;
  /** The patch could not start, or a new version could not take over. */
  onRefusal(faults: readonly Diagnostic[]): void;
  onMeter(meter: LiveMeter): void;
  onChange(): void;
  /** Where the sliders stand. */
  values(): ReadonlyMap<string, Value>;
}

interface OutputChain {
  readonly context: AudioContext;
  readonly analyser: AnalyserNode;
  readonly volume: GainNode;
}

/** Keeps the latest good version of a patch sounding, for as long as that is wanted. */
export class Player {
  private outputChain: OutputChain | undefined;
  private voice: { node: PatchNode; fader: GainNode; project: Project } | undefined;
  private input: AudioBuffer | undefined;
  private feed: AudioBufferSourceNode | undefined;
  private project: Project | undefined;
  private isWanted = false;
  private gain = 1;
  /** Counts the stops, so that a start which is still loading can see that it was cancelled. */
  private stops = 0;
  private work = Promise.resolve();

  constructor(private readonly listener: Listener) {}

  /** A browser holds sound back until the page has been clicked. */
  get isOn(): boolean {
    return this.isWanted && this.outputChain?.context.state === 'running';
  }

  get isSounding(): boolean {
    return this.isOn && this.voice !== undefined;
  }

  get analyser(): AnalyserNode | undefined {
    return this.outputChain?.analyser;
  }

  start(): void {
    if (!window.isSecureContext) throw new Error('a browser plays this page only from localhost or over https');
    this.outputChain ??= this.openDesk();
    void this.outputChain.context.resume();
    this.isWanted = true;
    this.catchUp();
  }

  stop(): void {
    this.isWanted = false;
    this.release();
  }

  /** An edit takes over from what is playing. Undefined ends that, ahead of another patch. */
  offer(project: Project | undefined): void {
    this.project = project;
    if (project) this.catchUp();
    else this.release();
  }

  set(name: string, value: Value): void {
    // A slider may be ahead of the version that is playing. It is sent again once that has caught up.
    if (this.voice && this.voice.project === this.project) this.voice.node.send(name, value);
  }

  send(name: string, message: Message): void {
    if (!this.voice) throw new PatchError([{ severity: 'warning', message: 'press play first' }]);
    this.voice.node.send(name, ...message);
  }

  setVolume(gain: number): void {
    this.gain = gain;
    this.outputChain?.volume.gain.setTargetAtTime(gain, this.outputChain.context.currentTime, FADE);
  }

  /** The sound that loops into `[adc~]`. */
  setInput(input: AudioBuffer | undefined): void {
    if (input === this.input) return;
    this.input = input;
    this.restartFeed();
  }

  private openDesk(): OutputChain {
    const context = new AudioContext({ sampleRate: RATE, latencyHint: 'balanced' });
    const analyser = new AnalyserNode(context, { fftSize: 8192, smoothingTimeConstant: 0.8 });
    const volume = new GainNode(context, { gain: this.gain });
    analyser.connect(volume).connect(context.destination);
    context.onstatechange = () => this.listener.onChange();
    return { context, analyser, volume };
  }

  private catchUp(): void {
    this.listener.onChange();
    this.work = this.work
      .then(() => this.step())
      .catch((error: unknown) => this.listener.onRefusal(faultsOf(error)))
      .then(() => this.listener.onChange());
  }

  private async step(): Promise<void> {
    const { project, voice, stops } = this;
    if (!this.isWanted || !project || voice?.project === project) return;
    if (!voice) return this.begin(project, this.outputChain!);
    const before = voice.project;
    try {
      await voice.node.update(project, project);
    } catch (error) {
      if (stops !== this.stops) return;
      if (this.project === project) this.project = before;
      throw error;
    }
    voice.project = project;
    if (stops === this.stops) this.sendValues(voice.node);
  }

  private async begin(project: Project, { context, analyser }: OutputChain): Promise<void> {
    const { stops, listener } = this;
    const workletUrl = new URL('worklet.js', import.meta.url);
    const node = await createPatchNode(context, project, { ...project, channels: 2, limiter: true, workletUrl });
    if (stops !== this.stops) return node.close();
    const fader = new GainNode(context);
    this.voice = { node, fader, project };
    const isCurrent = () => this.voice?.node === node;
    node.prints.subscribe((line) => isCurrent() && listener.onPrint(line));
    node.warnings.subscribe((warning) => isCurrent() && listener.onWarning(warning));
    node.meters.subscribe((meter) => isCurrent() && listener.onMeter(meter));
    node.ended.subscribe(() => isCurrent() && this.stop());
    node.connect(fader).connect(analyser);
    this.sendValues(node);
    this.restartFeed();
  }

  private sendValues(node: PatchNode): void {
    for (const [name, value] of this.listener.values()) {
      if (single(node.params.get(name)?.value) !== single(value)) this.set(name, value);
    }
  }

  private restartFeed(): void {
    this.feed?.stop();
    this.feed = undefined;
    if (!this.voice || !this.input) return;
    this.feed = new AudioBufferSourceNode(this.voice.node.context, { buffer: this.input, loop: true });
    this.feed.connect(this.voice.node);
    this.feed.start();
  }

  private release(): void {
    const { voice } = this;
    this.voice = undefined;
    this.stops++;
    this.restartFeed();
    this.listener.onChange();
    if (!voice) return;
    voice.fader.gain.setTargetAtTime(0, voice.node.context.currentTime, FADE);
    setTimeout(
      () => {
        voice.node.close();
        voice.fader.disconnect();
      },
      20 * FADE * 1000,
    );
  }
}
