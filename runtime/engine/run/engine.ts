import { PatchError } from '../../../parser/diagnostic.ts';
import { suggestion } from '../../../parser/nearest.ts';
import { type SampleBuffer, TICKS_PER_MILLISECOND } from '../../authoring/box.ts';
import type { Atoms, Receiver } from '../../authoring/messages.ts';
import { receiverOf } from '../messages/dispatch.ts';
import { ScheduledClock } from '../messages/scheduler.ts';
import { createContext, openPatch } from '../patch/open.ts';
import type { PlacedControl } from '../patch/controls.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import type { Param } from '../patch/param.ts';
import { countChannels } from '../signal/count-channels.ts';
import { signalInletsOf } from '../signal/param-inlets.ts';
import { ParamSignal } from '../signal/param-signal.ts';
import { checkForLoops } from '../signal/sort.ts';
import type { ParsedFiles } from '../patch/sources.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import { adoptState } from './adopt-state.ts';
import type { Precompiled } from './linker.ts';
import { Listeners } from './listeners.ts';
import type { EngineOptions, PatchSource } from '../patch/options.ts';
import { NamedTargets } from './named-targets.ts';
import { PdReceiver } from './pd-receiver.ts';
import { Runner } from './runner.ts';
import { playScore } from './score.ts';

export type { Precompiled };

/** A time on a sample's very edge could be rounded into the sample before, so it is moved this far in. */
const INTO_SAMPLE = 1e-4;

const highest = (buses: ReadonlyMap<number, unknown>) => Math.max(0, ...buses.keys());

/** One patch, loaded and running. It is synchronous, and needs nothing but JavaScript and WebAssembly. */
export class Engine {
  readonly rate: number;
  /** How many frames `render` has given. */
  frames = 0;
  private readonly context: EngineContext;
  private readonly root: LiveCanvas;
  private readonly pd: PdReceiver;
  private readonly targets: NamedTargets;
  private runner: Runner | undefined;

  /** Builds the boxes, and throws a `PatchError` with every fault in the patch. Nothing runs yet. */
  constructor(source: PatchSource, options: EngineOptions) {
    this.rate = options.rate;
    const context = (this.context = createContext(options));
    this.pd = new PdReceiver(context);
    context.runOnce = (canvas) => {
      if (!this.pd.isDspOn) return false;
      this.ensureRunner().linkIfStale();
      this.runner!.linker.runSection(canvas);
      return true;
    };
    this.root = openPatch(context, source);
    this.targets = new NamedTargets(this.root);
    checkForLoops(this.root);
    countChannels(this.root);
    context.reporter.throwIfErrors();
  }

  /** The params that feed only signal inlets. */
  signalParams(): string[] {
    return [...this.params].flatMap(([name, param]) => (signalInletsOf(this.root, param).length > 0 ? name : []));
  }

  /** Between renders: makes signals of `signalParams`, and compiles for them unless `precompiled` fits. */
  useParamSignals(precompiled?: Precompiled): Map<string, ParamSignal> {
    const signalOf = (param: Param) => ParamSignal.of(param, signalInletsOf(this.root, param));
    const signals = new Map(this.signalParams().map((name) => [name, signalOf(this.params.get(name)!)]));
    this.protect(() => this.started().linkIfStale(precompiled));
    return signals;
  }

  /** In place of `start`, to learn what a patch does as it loads: sends the loadbangs, and compiles nothing. */
  loadbangOnly(): void {
    this.context.reporter.isRunning = true;
    this.protect(() => this.root.loadbang());
  }

  /** Sends the loadbangs and the `set` values, turns DSP on and compiles, unless `precompiled` fits. */
  start(precompiled?: Precompiled): void {
    const { context } = this;
    context.reporter.isRunning = true;
    this.protect(() => {
      this.root.loadbang();
      for (const [name, atoms] of Object.entries(context.options.set ?? {}))
        if (!this.params.has(name)) this.targets.deliver(name, atoms);
      this.startScore();
      this.pd.switchDsp(true);
      countChannels(this.root);
      this.ensureRunner().linkIfStale(precompiled);
    });
  }

  /** Fills `interleaved` and returns the number of frames, which is short only once the patch has quit. */
  render(interleaved: Float32Array): number {
    try {
      const frames = this.started().render(interleaved);
      this.frames += frames;
      return frames;
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** The logical time, in seconds. */
  get time(): number {
    return this.context.scheduler.now / (1000 * TICKS_PER_MILLISECOND);
  }

  get channels(): number {
    return this.runner?.channels ?? this.context.options.channels ?? Math.max(1, highest(this.context.buses.out));
  }

  /** The highest `[adc~]` channel, or 0. */
  get inputChannels(): number {
    return highest(this.context.buses.in);
  }

  get listeners(): Listeners {
    return new Listeners(this.context, this.root);
  }

  /** Whether the patch has a `[dac~]`. */
  get hasOutput(): boolean {
    return this.context.buses.out.size > 0;
  }

  get hasQuit(): boolean {
    return this.pd.hasQuit;
  }

  /** The largest magnitude so far, in the whole blocks that have been computed. */
  get peak(): number {
    return this.runner?.peak ?? 0;
  }

  get params(): ReadonlyMap<string, Param> {
    return this.root.params;
  }

  /** The patch's own file and those of its abstractions. */
  get files(): readonly string[] {
    return this.context.sources.files;
  }

  /** For `EngineOptions.parsed`. */
  get parsed(): ParsedFiles {
    return this.context.sources.parsed;
  }

  /** For `start` of another engine with the same patch, in this thread or another. */
  get program(): Precompiled {
    return this.started().linker.precompiled;
  }

  /** Called every few thousand frames, and inside long message loops. What it throws ends the run. */
  set onPoll(callback: (() => void) | undefined) {
    this.context.budget.onPoll = callback;
  }

  /** The names that boxes listen to, apart from Pd's own and those private to one canvas. */
  receivers(): string[] {
    return this.targets.receivers();
  }

  /** Every box that a hand could work, as it stands now. */
  controls(): PlacedControl[] {
    return this.targets.controls();
  }

  /** Sets a param, else sends to the receivers of that name, else works the control of that id. Or throws. */
  set(name: string, atoms: Atoms): void {
    this.protect(() => this.targets.deliver(name, atoms));
  }

  /** Throws what `set` would, as far as that can be known without sending. */
  check(name: string, atoms: Atoms): void {
    this.targets.check(name, atoms);
  }

  channel(name: string): Receiver {
    return this.context.channel(name);
  }

  listen(name: string, listener: (selector: string, atoms: Atoms) => void): () => void {
    const channel = this.context.channel(name);
    const link = channel.attach(receiverOf({ anything: listener }, this.context), this.context, 'first');
    return () => channel.detach(link);
  }

  /** Calls back at a logical time, counted from the start. */
  schedule(milliseconds: number, callback: () => void): void {
    new ScheduledClock(this.context.scheduler, callback, this.context).at(milliseconds * TICKS_PER_MILLISECOND);
  }

  /** Calls back at the logical time of a frame, which may have a fraction, or at once if that has passed. */
  atFrame(frame: number, callback: () => void): void {
    const { scheduler, timeline } = this.context;
    const position = frame + INTO_SAMPLE;
    const nextBlock = Math.floor(position / BLOCK_SIZE) + 1;
    const ticksPerFrame = (1000 * TICKS_PER_MILLISECOND) / this.rate;
    // As in Pd, a block's samples are timed back from its end.
    const ticks = timeline.startOf(nextBlock) - (nextBlock * BLOCK_SIZE - position) * ticksPerFrame;
    if (ticks < scheduler.now) callback();
    else new ScheduledClock(scheduler, callback, this.context).at(ticks);
  }

  /** Throws if there is none of that name. */
  table(name: string): SampleBuffer {
    const { tables } = this.context;
    return tables.find(name) ?? this.context.refuse(`there is no table "${name}"`, suggestion(name, tables.names()));
  }

  /** After `start`: takes over phases, filter memories, delay contents and noise streams from before an edit. */
  adoptState(older: Engine): void {
    adoptState(older.root, this.root);
  }

  /** Closes the files and sockets that boxes hold. */
  dispose(): void {
    this.runner?.tracer.conclude();
    this.root.dispose();
    this.pd.hasQuit = true;
  }

  /** A wrong name or value is refused now, and not an hour into the render. */
  private startScore(): void {
    const { score = [] } = this.context.options;
    for (const { name, values } of score) this.check(name, values);
    const schedule = (milliseconds: number, callback: () => void) => this.schedule(milliseconds, callback);
    playScore(score, schedule, ({ name, values }) => this.targets.deliver(name, values));
  }

  private ensureRunner(): Runner {
    return (this.runner ??= new Runner(this.context, this.root, this.pd, this.channels));
  }

  private started(): Runner {
    if (!this.runner) throw new Error('the engine has not been started');
    return this.runner;
  }

  private protect(action: () => void): void {
    const { budget } = this.context;
    if (budget.depth === 0) budget.refill();
    try {
      action();
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** With the depth limit raised, JavaScript's own stack can run out first. */
  private explained(error: unknown): unknown {
    this.context.budget.depth = 0;
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) return error;
    return new PatchError([
      { severity: 'error', message: 'stack overflow: messages are nested deeper than the host allows' },
    ]);
  }
}
