/** One compilation of messages, linked to the engine: its memory, its clocks, and the ways in and out of it. */
import { CLOCK, Layout, MEMO, MOST_UNGUARDED_STEPS, PLAYING, WORD } from '../../../dsp/control/emit/layout.ts';
import { emitMessages, memosOf } from '../../../dsp/control/emit/module.ts';
import type { Exit } from '../../../dsp/control/emit/procedure.ts';
import type { Procedure } from '../../../dsp/control/ir.ts';
import type { Validity } from '../../../dsp/control/trace.ts';
import type { Arena } from '../../memory/arena.ts';
import type { MessageBudget } from '../../messages/budget.ts';
import type { FanOut } from '../../messages/fan-out.ts';
import type { CompiledClocks, ScheduledClock, Scheduler } from '../../messages/scheduler.ts';
import type { EngineContext } from '../../patch/context.ts';
import { STAGED_BLOCKS } from '../io-buffers.ts';
import { Lodgings } from './lodgings.ts';
import type { MessageTracer } from './tracer.ts';

/** A bang or float that JavaScript sends often enough to be delivered by compiled code. */
export interface Entry {
  readonly fanOut: FanOut;
  readonly procedure: Procedure;
}

export interface SignalModule {
  readonly run: (endBlock: number) => void;
  /** The address of its `STATUS` words. */
  readonly status: number;
  /** Called when a clock that `play` fires first calls JavaScript. */
  onInterrupt(): void;
}

interface Exports extends Record<`entry${number}`, (room: number, value?: number) => void> {
  reorder(clock: number): void;
  fire(room: number): void;
  play(latest: number, room: number, fuel: number): void;
}

/** Deeper messages are left to the closures, which take less of the stack than calls to and fro. */
const DEEPEST = 400;

export const layoutOf = ({ clocks, pureFunctions, slots }: MessageTracer): Layout =>
  new Layout({ blocks: STAGED_BLOCKS, clocks: clocks.size, pureFunctions: pureFunctions.size, slots: slots.size });

export class MessageProgram implements CompiledClocks {
  /** Whether JavaScript has set one of its clocks. The runner resets this. */
  hasNewTime = false;
  private readonly arena: Arena;
  private readonly budget: MessageBudget;
  private readonly scheduler: Scheduler;
  private readonly validity: Validity;
  private readonly clocks: ScheduledClock[];
  private readonly lodgings: Lodgings;
  private readonly exits: readonly Exit[];
  private readonly exports: Exports;
  /** The depth at which `room` is 0, and the count of steps at which the fuel is. */
  private readonly deepest: number;
  private stepsAtEmpty = 0;
  /** The fuel when no step has been taken. */
  private readonly fullFuel: number;

  constructor(
    context: EngineContext,
    tracer: MessageTracer,
    private readonly entries: readonly Entry[],
    private readonly signals: SignalModule,
    private readonly layout: Layout,
    private readonly base: number,
  ) {
    ({ arena: this.arena, budget: this.budget, scheduler: this.scheduler } = context);
    this.validity = tracer.validity;
    this.clocks = [...tracer.clocks.keys()];
    const lodgings = (this.lodgings = new Lodgings(this.arena, tracer, base + layout.slots));
    const pureFunctions = [...tracer.pureFunctions];
    const { module, exits, reach } = emitMessages({
      ...{ layout, base, pureFunctions, status: signals.status },
      clocks: Array.from(tracer.clocks.values(), ({ procedure }) => procedure),
      entries: entries.map(({ procedure }) => procedure),
      addressOf: (slot) => lodgings.addressOf(slot),
      staleFlagOf: (slot) => lodgings.staleFlagOf(slot),
    });
    this.exits = exits;
    this.deepest = Math.min(Math.floor(context.limits.depth), DEEPEST) - reach;
    this.fullFuel = this.budget.fuelWhenFull(MOST_UNGUARDED_STEPS);

    const engine: WebAssembly.ModuleImports = { memory: this.arena.memory, run: signals.run };
    engine.escape = (exit: number, room: number) => this.escape(this.exits[exit], room);
    pureFunctions.forEach((pure, index) => {
      engine[`pure${index}`] = (a: number, b: number) => pure(a, b);
      this.arena.f64[(base + memosOf(layout, index) + MEMO.result) >> 3] = pure(0, 0);
    });
    this.exports = new WebAssembly.Instance(module, { engine }).exports as unknown as Exports;
    this.takeClocks();
    entries.forEach(({ fanOut, procedure }, index) => {
      const deliver = this.exports[`entry${index}`];
      if (procedure.parameters.length === 0) fanOut.compiledBang = () => this.enter(deliver, 0);
      else fanOut.compiledFloat = (value) => this.enter(deliver, value);
    });
  }

  get isValid(): boolean {
    return this.validity.isValid;
  }

  /** From now on it hands every message to the closures. That is safe at any time, even while it runs. */
  invalidate(): void {
    this.validity.isValid = false;
  }

  /** Not while it runs. */
  release(): void {
    this.invalidate();
    for (const { fanOut } of this.entries) fanOut.compiledBang = fanOut.compiledFloat = undefined;
    this.scheduler.takeBack(this.clocks);
    this.lodgings.release();
    this.arena.free(this.base, this.layout.size);
  }

  /** The logical time at which a staged block ends. */
  setBlockEnd(block: number, time: number): void {
    this.arena.f64[((this.base + this.layout.blockEnds) >> 3) + block] = time;
  }

  /** Computes blocks up to `latest`, with its clocks. Returns whether it stopped amid the clocks of a block. */
  play(latest: number): boolean {
    const playing = (this.base + WORD.playing) >> 2;
    this.hasNewTime = false;
    try {
      this.exports.play(latest, this.deepest, this.fullFuel);
      if (this.arena.i32[playing] !== PLAYING.interrupted) return false;
      this.payFor(0);
      return true;
    } finally {
      this.arena.i32[playing] = PLAYING.no;
      this.budget.depth = 0;
    }
  }

  get firstTime(): number {
    return this.arena.f64[(this.firstClock + CLOCK.time) >> 3];
  }

  get firstTurn(): number {
    return this.arena.f64[(this.firstClock + CLOCK.turn) >> 3];
  }

  takeTurn(): number {
    return this.arena.f64[(this.base + WORD.turn) >> 3]++;
  }

  timeOf(clock: number): number {
    return this.arena.f64[(this.clockAt(clock) + CLOCK.time) >> 3];
  }

  turnOf(clock: number): number {
    return this.arena.f64[(this.clockAt(clock) + CLOCK.turn) >> 3];
  }

  set(clock: number, time: number, turn: number): void {
    const address = this.clockAt(clock);
    this.arena.f64[(address + CLOCK.time) >> 3] = time;
    this.arena.f64[(address + CLOCK.turn) >> 3] = turn;
    this.exports.reorder(address);
    this.hasNewTime = true;
  }

  fireFirst(): void {
    const { depth } = this.budget;
    this.scheduler.now = this.firstTime;
    this.refuel(0);
    this.exports.fire(this.deepest - depth);
    this.payFor(0);
    this.budget.depth = depth;
  }

  private get firstClock(): number {
    return this.arena.i32[((this.base + this.layout.tree) >> 2) + 1];
  }

  private clockAt(clock: number): number {
    return this.base + this.layout.clocks + CLOCK.bytes * clock;
  }

  private takeClocks(): void {
    const { arena, base, layout } = this;
    const { leaves } = layout;
    const tree = (base + layout.tree) >> 2;
    arena.f64.fill(Infinity, this.clockAt(0) >> 3, this.clockAt(leaves) >> 3);
    for (let node = 2 * leaves - 1; node > 0; node--) {
      arena.i32[tree + node] = node >= leaves ? this.clockAt(node - leaves) : arena.i32[tree + 2 * node];
    }
    arena.f64[(base + WORD.turn) >> 3] = this.scheduler.handOver(this.clocks, this);
  }

  private enter(deliver: Exports['entry0'], value: number): boolean {
    const { budget } = this;
    const { depth } = budget;
    if (depth > this.deepest || this.refuel(0) < 0) return false;
    this.arena.f64[(this.base + WORD.now) >> 3] = this.scheduler.now;
    deliver(this.deepest - depth, value);
    this.payFor(0);
    budget.depth = depth;
    return true;
  }

  private escape({ action, valueCount, depth, owedBefore, owedAfter }: Exit, room: number): void {
    const { arena, base, budget } = this;
    if (arena.i32[(base + WORD.playing) >> 2] === PLAYING.firing) {
      arena.i32[(base + WORD.playing) >> 2] = PLAYING.interrupted;
      budget.refill();
      this.stepsAtEmpty = this.fullFuel;
      this.scheduler.now = arena.f64[(base + WORD.now) >> 3];
      this.signals.onInterrupt();
    }
    this.payFor(owedBefore);
    budget.depth = this.deepest - room + depth;
    const values: number[] = [];
    for (let i = 0; i < valueCount; i++) values.push(arena.f64[((base + WORD.values) >> 3) + i]);
    action(values);
    this.refuel(owedAfter);
  }

  private refuel(owed: number): number {
    const fuel = this.validity.isValid ? this.budget.fuel(MOST_UNGUARDED_STEPS) : -1;
    this.stepsAtEmpty = this.budget.steps + fuel;
    this.arena.i32[(this.base + WORD.fuel) >> 2] = fuel + owed;
    return fuel;
  }

  private payFor(owed: number): void {
    this.budget.steps = this.stepsAtEmpty - this.arena.i32[(this.base + WORD.fuel) >> 2] + owed;
  }
}
