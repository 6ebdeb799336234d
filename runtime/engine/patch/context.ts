import { NEWEST_PD, versionOf } from '../../../parser/compatibility.ts';
import type { Position } from '../../../parser/tree.ts';
import type { Canvas, SampleBuffer } from '../../authoring/box.ts';
import type { Environment } from '../../authoring/environment.ts';
import { Registry } from '../../authoring/registry.ts';
import { FanOut } from '../messages/fan-out.ts';
import { type ErrorSource, MessageBudget } from '../messages/budget.ts';
import { DEFAULT_LIMITS, type Limits } from '../messages/limits.ts';
import { Scheduler } from '../messages/scheduler.ts';
import { BLOCK_SIZE, Timeline } from '../messages/timeline.ts';
import type { EngineOptions } from './options.ts';
import { Arena } from '../memory/arena.ts';
import { StoredBuffer } from '../memory/buffer.ts';
import type { Catalogue } from './catalogue.ts';
import { Reporter } from './reporter.ts';
import { Sources } from './sources.ts';

export { BLOCK_SIZE };
export const MOST_CHANNELS = 1024;
/** Pd's first patch gets this `$0`, after those that Pd opens for itself. */
const FIRST_DOLLAR_ZERO = 1003;

const NO_FILES: Environment = {
  searchPaths: [],
  outputFolder: '.',
  exists: () => false,
  readFile: () => undefined,
  writeFile(path) {
    throw new Error(`cannot write ${path}: this host has no files`);
  },
};

/** Everything that the boxes of one engine share. Faults that no box caused are reported through it. */
export class EngineContext implements ErrorSource {
  readonly limits: Limits;
  readonly environment: Environment;
  readonly reporter: Reporter;
  readonly hasNoPosition = true;
  readonly budget: MessageBudget;
  readonly scheduler: Scheduler;
  readonly timeline: Timeline;
  readonly arena: Arena;
  readonly sources: Sources;
  /** Signal boxes look for their tables again whenever one comes or goes. */
  readonly tables = new Registry<SampleBuffer>(() => (this.isGraphStale = true));
  readonly canvases = new Registry<Canvas>();
  readonly channels = new Map<string, FanOut>();
  readonly buses = { in: new Map<number, StoredBuffer>(), out: new Map<number, StoredBuffer>() };
  /** Whether the compiled module no longer matches the boxes. */
  isGraphStale = true;
  /** The newest Pd that any file follows. */
  readonly pdVersion: number;
  /** What `; pd compatibility` last asked for. */
  compatibility = NEWEST_PD;
  boxCount = 0;
  blocksComputed = 0;
  nextDollarZero = FIRST_DOLLAR_ZERO;
  /** Computes one block of a switched-off canvas, and says whether it could: DSP must be on. */
  runOnce: (canvas: Canvas) => boolean = () => false;
  private readonly sharedValues = new Map<() => unknown, unknown>();

  constructor(
    readonly options: EngineOptions,
    readonly catalogue: Catalogue,
  ) {
    const keepGoing = options.keepGoing ?? false;
    this.pdVersion = Math.min(NEWEST_PD, versionOf(options.compatibility ?? Infinity));
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.environment = options.environment ?? NO_FILES;
    this.reporter = new Reporter(keepGoing, options.onWarning);
    this.budget = new MessageBudget(this.limits, keepGoing);
    this.budget.onPoll = options.onPoll;
    this.scheduler = new Scheduler(this.budget);
    this.timeline = new Timeline(options.rate);
    this.arena = new Arena(this.limits.memory);
    this.sources = new Sources(this.environment, this.reporter, options.parsed);
  }

  channel(name: string): FanOut {
    let channel = this.channels.get(name);
    if (!channel) this.channels.set(name, (channel = new FanOut(this.budget)));
    return channel;
  }

  shared<Shared>(make: () => Shared): Shared {
    if (!this.sharedValues.has(make)) this.sharedValues.set(make, make());
    return this.sharedValues.get(make) as Shared;
  }

  bus(direction: 'in' | 'out', channel: number): StoredBuffer | undefined {
    if (!Number.isInteger(channel) || channel < 1 || channel > MOST_CHANNELS) return undefined;
    const buses = this.buses[direction];
    if (!buses.has(channel)) {
      buses.set(channel, new StoredBuffer(this.arena, this, BLOCK_SIZE));
      this.isGraphStale = true;
    }
    return buses.get(channel);
  }

  warn(message: string, hint?: string): void {
    this.reporter.report({ severity: 'warning', message, hint });
  }

  refuse(message: string, hint?: string, at?: Position): never {
    return this.reporter.refuse(message, at, hint);
  }
}
