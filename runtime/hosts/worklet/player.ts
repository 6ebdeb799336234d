import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Library } from '../../authoring/declaration.ts';
import type { Engine } from '../../engine/run/engine.ts';
import { deliver, deliverAt, EventQueue, type PatchEvent } from './events.ts';
import { faultsOf, warningsOf } from './messages.ts';
import { Monitor } from './monitor.ts';
import { deinterleave } from './planes.ts';
import { type Command, type Ending, type PlayerOptions, type Report, type Version, within } from './protocol.ts';
import { type HostResources, rateOf, withSettings } from './config.ts';
import { PatchVersion } from './patch-version.ts';
import { SlotFollower, type SlotValues } from './slot-follower.ts';
import { readTable, writeTable } from './tables.ts';

/** What differs between the places where a worklet runs. */
export interface WorkletHost {
  /** The built-in objects and those of the given modules. */
  catalogue(objects: readonly string[]): readonly Library[];
  resources(): HostResources;
  /** The wall clock, in milliseconds. */
  now(): number;
  /** Where the thread can end under a patch that is writing a file. Returns the function that takes it back. */
  readonly atExit?: (close: () => void) => () => void;
}

/** A patch on the audio thread. Between commands it makes no objects or arrays. */
export class Player {
  isClosed = false;
  private readonly catalogue: readonly Library[];
  private readonly resources: HostResources;
  private readonly monitor: Monitor;
  private readonly heard = new Set<string>();
  private readonly quantum: { milliseconds: number; samples: Float32Array };
  private readonly forgetExit: (() => void) | undefined;
  private running: PatchVersion;
  private readonly slots = new SlotFollower((warning) => this.warn(warning));
  private readonly events = new EventQueue();
  /** Where the last quantum ended, on the context's clock. */
  private nextFrame = 0;
  private isMidiWanted = false;
  private isWaiting: boolean;
  private hasStarted = false;
  private hasEnded = false;

  constructor(
    private readonly options: PlayerOptions,
    private readonly host: WorkletHost,
    private readonly report: (report: Report) => void,
    private readonly contextFrame: () => number = () => 0,
  ) {
    this.catalogue = host.catalogue(options.objects);
    this.resources = host.resources();
    this.monitor = new Monitor(options, rateOf(options.version.config), report);
    this.quantum = { milliseconds: 0, samples: new Float32Array() };
    this.isWaiting = options.waits;
    this.running = this.load(options.version);
    this.forgetExit = host.atExit?.(() => this.close());
  }

  obey(command: Command): void {
    if ('serial' in command) this.slots.serial = command.serial;
    switch (command.kind) {
      case 'begin':
        this.isWaiting = false;
        return;
      case 'resumed':
        return this.monitor.dropouts.excuse();
      case 'meters':
        this.monitor.areMetersWanted = command.areWanted;
        return this.monitor.dropouts.excuse();
      case 'listen':
        this.heard.add(command.name);
        return this.running.listen(command.name);
      case 'unlisten':
        this.heard.delete(command.name);
        return this.running.unlisten(command.name);
      case 'send':
        return this.attempt((engine) => deliver(engine, command));
      case 'event':
        return this.take(command.event, command.time * this.running.engine.rate);
      case 'midiOut':
        return this.running.hearMidi((this.isMidiWanted = command.areWanted));
      case 'writeTable':
        return this.attempt((engine) => writeTable(engine, command.name, command.samples));
      case 'readTable':
        return this.answerWithTable(command.name);
      case 'signalProgram':
        this.running.signalProgram = command.program;
        return;
      case 'swap':
        return this.swap(command.version);
      case 'close':
        this.close();
        return this.report({ kind: 'gone' });
      case 'flush':
        return this.report({ kind: 'done' });
    }
  }

  process(input: readonly Float32Array[], output: readonly Float32Array[], parameters: SlotValues): void {
    const { channels, frames: length = Infinity } = this.options;
    const { quantum, monitor } = this;
    const size = output[0].length;
    if (quantum.samples.length !== size * channels) {
      quantum.samples = new Float32Array(size * channels);
      quantum.milliseconds = (1000 * size) / rateOf(this.options.version.config);
    }
    const { samples } = quantum;
    if (this.isWaiting || this.isClosed || this.hasEnded) return deinterleave(samples, 0, size, output);

    if (!this.hasStarted) this.start();
    // The clock is read only while the meters are on, because V8 allocates each reading.
    const start = monitor.areMetersWanted ? this.host.now() : 0;
    this.nextFrame = this.currentFrame();
    if (this.running.isRunning) this.feed(parameters, size);
    const wasRunning = this.running.isRunning;
    const rendered = this.render(input, samples);
    this.nextFrame += size;
    const hasQuit = rendered < size && this.running.isRunning;
    const frames = Math.min(wasRunning ? rendered : size, length - monitor.frames);
    samples.fill(0, frames * channels);
    monitor.take(samples, frames);
    deinterleave(samples, channels, size, output);
    if (monitor.areMetersWanted) monitor.dropouts.count(start, this.host.now(), quantum.milliseconds);
    if (monitor.frames >= length) this.end('duration');
    else if (hasQuit) this.end('quit');
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.forgetExit?.();
    this.monitor.flush();
    this.running.dispose();
    this.resources.close();
  }

  /** Chromium's `currentFrame` stands still while the main thread is changing the graph, so frames are counted too. */
  private readonly currentFrame = (): number => Math.max(this.contextFrame(), this.nextFrame);

  private readonly warn = (diagnostic: Diagnostic): void => this.report({ kind: 'warning', diagnostic });

  private load(version: Version): PatchVersion {
    return new PatchVersion(version, this.catalogue, this.resources, this.report, this.currentFrame);
  }

  /** Gives the engine what falls in the next quantum. */
  private feed(parameters: SlotValues, size: number): void {
    const { running, events } = this;
    try {
      this.slots.follow(parameters, running);
      for (let due; (due = events.takeBefore(this.nextFrame + size));) {
        deliverAt(running.engine, due.frame - running.origin, due.event, this.warn);
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private render(input: readonly Float32Array[], samples: Float32Array): number {
    try {
      return this.running.render(input, samples);
    } catch (error) {
      this.fail(error);
      return 0;
    }
  }

  private start(): void {
    this.hasStarted = true;
    try {
      this.running.engine.start(this.running.version.program);
      this.slots.assign(this.running);
    } catch (error) {
      this.fail(error);
    }
  }

  private attempt(action: (engine: Engine) => void): void {
    if (!this.hasStarted) this.start();
    if (!this.running.isRunning) return;
    try {
      action(this.running.engine);
    } catch (error) {
      warningsOf(error).forEach(this.warn);
    }
  }

  private take(event: PatchEvent, frame: number): void {
    if (frame < this.currentFrame()) this.attempt((engine) => deliver(engine, event));
    else if (this.running.isRunning) this.events.add(frame, event);
  }

  private answerWithTable(name: string): void {
    if (!this.hasStarted) this.start();
    try {
      this.report({ kind: 'done', samples: readTable(this.running.engine, name) });
    } catch (error) {
      this.report({ kind: 'done', faults: faultsOf(error) });
    }
  }

  private swap(version: Version): void {
    const older = this.running;
    const set = new Map(Object.entries(version.config.settings.set ?? {}));
    for (const param of version.params) {
      const value = older.engine.params.get(param.name)?.value;
      if (param.isKept && value !== undefined) set.set(param.name, [within(value, param)]);
    }
    let running: PatchVersion | undefined;
    try {
      running = this.load({ ...version, config: withSettings(version.config, { set: Object.fromEntries(set) }) });
      running.hearMidi(this.isMidiWanted);
      for (const name of this.heard) running.listen(name);
      const { engine } = running;
      if (this.hasStarted) {
        this.resources.handOver(() => engine.start(version.program));
        running.succeed(older);
      } else older.dispose();
    } catch (error) {
      running?.dispose();
      return this.report({ kind: 'done', faults: faultsOf(error) });
    }
    this.running = running;
    this.slots.assign(running);
    this.report({ kind: 'done' });
  }

  private fail(error: unknown): void {
    this.resources.discardUnfinished();
    faultsOf(error).forEach(this.warn);
    this.end('error');
  }

  private end(why: Ending): void {
    this.running.stop();
    this.hasEnded = why === 'duration';
    this.monitor.flush();
    this.report({ kind: 'ended', why });
  }
}
