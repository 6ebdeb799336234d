import type { Library } from '../../authoring/declaration.ts';
import type { Atoms } from '../../authoring/messages.ts';
import type { Engine } from '../../engine/run/engine.ts';
import type { ParamSignal } from '../../engine/signal/param-signal.ts';
import { listenToMidi } from './events.ts';
import { plainMessage } from './messages.ts';
import type { PlanarInput } from './planes.ts';
import type { Report, Version } from './protocol.ts';
import { engineOf, rateOf, type HostResources } from './config.ts';

const FADE_SECONDS = 0.04;

/** One version of a patch on the audio thread. It fades in over the version that it replaces. */
export class PatchVersion {
  readonly engine: Engine;
  /** For `useSignals`. Without it, the engine compiles its own. */
  signalProgram: Engine['program'] | undefined;
  signals: ReadonlyMap<string, ParamSignal> | undefined;
  private readonly input: PlanarInput;
  private readonly listeners = new Map<string, () => void>();
  private stopMidi: (() => void) | undefined;
  private readonly fadeFrames: number;
  private faded = Infinity;
  private older: PatchVersion | undefined;
  private olderSamples = new Float32Array();
  private hasStopped = false;

  constructor(
    readonly version: Version,
    catalogue: readonly Library[],
    resources: HostResources,
    private report: (report: Report) => void,
    /** The context's frame at which the quantum under way begins, or else the next one. */
    private readonly currentFrame: () => number,
  ) {
    this.fadeFrames = Math.round(FADE_SECONDS * rateOf(version.config));
    const { engine, input } = engineOf(version.config, catalogue, {
      environment: resources.environmentFor(version.config),
      parsed: version.parsed,
      // To compile them in the middle of a piece would stall the audio thread.
      compileMessagesAfter: Infinity,
      onPost: (line) => this.report({ kind: 'post', line }),
      onPrint: (line) => this.report({ kind: 'print', line }),
      onWarning: (diagnostic) => this.report({ kind: 'warning', diagnostic }),
    });
    [this.engine, this.input] = [engine, input];
  }

  get isRunning(): boolean {
    return !this.hasStopped;
  }

  /** The context's frame that stands for the engine's first. */
  get origin(): number {
    return this.currentFrame() - this.engine.frames;
  }

  /** Params stay floats until one has to glide: that is faster, and rounds as every other host does. */
  useSignals(): void {
    this.signals ??= this.engine.useParamSignals(this.signalProgram);
  }

  hearMidi(isWanted: boolean): void {
    this.stopMidi?.();
    this.stopMidi = undefined;
    if (!isWanted) return;
    this.stopMidi = listenToMidi(this.engine, (message) =>
      this.report({ kind: 'midi', message: { ...message, time: this.onContextClock(message.time) } }),
    );
  }

  listen(name: string): void {
    const hear = (selector: string, atoms: Atoms) =>
      this.report({
        kind: 'sent',
        name,
        time: this.onContextClock(this.engine.time),
        values: plainMessage(selector, atoms),
      });
    this.listeners.set(name, this.engine.listen(name, hear));
  }

  unlisten(name: string): void {
    this.listeners.get(name)?.();
    this.listeners.delete(name);
  }

  /** Goes on from where `older` is. Both must have started. */
  succeed(older: PatchVersion): void {
    if (older.isRunning) this.engine.adoptState(older.engine);
    older.report = () => {};
    // A version that has not been heard yet need not fade out.
    this.older = older.faded === 0 ? older.older : older;
    if (this.older !== older) older.engine.dispose();
    this.faded = 0;
  }

  stop(): void {
    this.hasStopped = true;
  }

  /** Fills `samples`, and returns how many frames came before the patch quit. */
  render(input: readonly Float32Array[], samples: Float32Array): number {
    this.input.offer(input);
    const frames = this.hasStopped ? 0 : this.engine.render(samples);
    samples.fill(0, frames * this.engine.channels);
    if (this.older) this.blend(this.older, input, samples);
    return frames;
  }

  dispose(): void {
    this.dropOlder();
    this.engine.dispose();
  }

  private onContextClock(time: number): number {
    return this.origin / this.engine.rate + time;
  }

  /** The gains add up to 1, so what the two versions have in common passes unchanged. */
  private blend(older: PatchVersion, input: readonly Float32Array[], samples: Float32Array): void {
    if (this.olderSamples.length !== samples.length) this.olderSamples = new Float32Array(samples.length);
    const { olderSamples, engine } = this;
    try {
      older.render(input, olderSamples);
    } catch {
      // This version is fading out, so its error is dropped.
      older.stop();
      olderSamples.fill(0);
    }
    for (let start = 0; start < samples.length && this.faded < this.fadeFrames; start += engine.channels) {
      const x = ++this.faded / this.fadeFrames;
      const gain = x * x * (3 - 2 * x);
      for (let i = start; i < start + engine.channels; i++) {
        samples[i] = olderSamples[i] + gain * (samples[i] - olderSamples[i]);
      }
    }
    if (this.faded >= this.fadeFrames) this.dropOlder();
  }

  private dropOlder(): void {
    this.older?.dispose();
    this.older = undefined;
  }
}
