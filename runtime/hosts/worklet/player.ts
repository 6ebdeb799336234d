import type { Library } from '../../authoring/declaration.ts';
import { faultsOf, warningsOf } from './messages.ts';
import { Monitor } from './monitor.ts';
import { deinterleave } from './planes.ts';
import {
  type Command,
  type Ending,
  type PlayerOptions,
  type Report,
  SERIAL,
  SLOT_COUNTS,
  slotName,
  type Values,
  type Version,
  within,
} from './protocol.ts';
import { type HostResources, rateOf, withSettings } from './config.ts';
import { PatchVersion } from './patch-version.ts';

export type SlotValues = Readonly<Record<string, Float32Array>>;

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

interface Follower {
  readonly name: string;
  readonly slot: number;
  readonly key: string;
  readonly min: number;
  readonly max: number;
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
  private followers: Follower[] = [];
  /** Each slot as it last was. */
  private readonly followed = new Float32Array(Math.max(...SLOT_COUNTS)).fill(NaN);
  private serial = 0;
  private isWaiting: boolean;
  private hasStarted = false;
  private hasEnded = false;

  constructor(
    private readonly options: PlayerOptions,
    private readonly host: WorkletHost,
    private readonly report: (report: Report) => void,
  ) {
    this.catalogue = host.catalogue(options.objects);
    this.resources = host.resources();
    this.monitor = new Monitor(options, rateOf(options.version.config), report);
    this.quantum = { milliseconds: 0, samples: new Float32Array() };
    this.isWaiting = options.waits;
    this.running = new PatchVersion(options.version, this.catalogue, this.resources, report);
    this.forgetExit = host.atExit?.(() => this.close());
  }

  obey(command: Command): void {
    if ('serial' in command) this.serial = command.serial;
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
        return this.send(command.name, command.message);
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
    if (this.followers.length > 0) this.follow(parameters);
    const wasRunning = this.running.isRunning;
    const rendered = this.render(input, samples);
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
      this.assignSlots();
    } catch (error) {
      this.fail(error);
    }
  }

  private send(name: string, message: Values): void {
    if (!this.hasStarted) this.start();
    if (!this.running.isRunning) return;
    try {
      this.running.engine.set(name, message);
    } catch (error) {
      for (const diagnostic of warningsOf(error)) this.report({ kind: 'warning', diagnostic });
    }
  }

  private assignSlots(): void {
    const { version, engine } = this.running;
    this.followers = version.params.flatMap(({ slot, ...param }) =>
      slot === undefined ? [] : [{ ...param, slot, key: slotName(slot) }],
    );
    for (const { name, slot, isKept } of version.params) {
      if (slot !== undefined && !isKept) this.followed[slot] = Number(engine.params.get(name)?.value);
    }
  }

  private follow(parameters: SlotValues): void {
    if (parameters[SERIAL][0] !== this.serial) return;
    for (let index = 0; index < this.followers.length; index++) {
      const follower = this.followers[index];
      const given = parameters[follower.key][0];
      if (given === this.followed[follower.slot] || Number.isNaN(given)) continue;
      this.followed[follower.slot] = given;
      const value = within(given, follower);
      const param = this.running.engine.params.get(follower.name);
      if (!param || !this.running.isRunning || param.value === Math.fround(value)) continue;
      try {
        this.running.engine.set(follower.name, [value]);
      } catch (error) {
        this.fail(error);
      }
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
      running = new PatchVersion(
        { ...version, config: withSettings(version.config, { set: Object.fromEntries(set) }) },
        this.catalogue,
        this.resources,
        this.report,
      );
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
    this.assignSlots();
    this.report({ kind: 'done' });
  }

  private fail(error: unknown): void {
    this.resources.discardUnfinished();
    for (const diagnostic of faultsOf(error)) this.report({ kind: 'warning', diagnostic });
    this.end('error');
  }

  private end(why: Ending): void {
    this.running.stop();
    this.hasEnded = why === 'duration';
    this.monitor.flush();
    this.report({ kind: 'ended', why });
  }
}
