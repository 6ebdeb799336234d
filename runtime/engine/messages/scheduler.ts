import { type Clock, TICKS_PER_MILLISECOND } from '../../authoring/box.ts';
import { isDeclared } from '../../authoring/messages.ts';
import { add, max, mul } from '../../dsp/control/operations.ts';
import { giveUpIfTracing, tracing, type Value } from '../../dsp/control/trace.ts';
import type { ErrorSource, MessageBudget } from './budget.ts';
import { ClockHeap } from './clock-heap.ts';

export interface ClockOwner extends ErrorSource {
  readonly isDeleted?: boolean;
}

/** The clocks that compiled messages keep in their own memory, by number. */
export interface CompiledClocks {
  readonly firstTime: number;
  readonly firstTurn: number;
  /** While they are compiled, the count of turns is theirs. */
  takeTurn(): number;
  /** Infinite if the clock is not set. */
  turnOf(clock: number): number;
  timeOf(clock: number): number;
  set(clock: number, time: number, turn: number): void;
  fireFirst(): void;
  invalidate(): void;
}

const NONE = -1;

export class ScheduledClock implements Clock {
  /** Its place in the heap, or its number among the compiled clocks. */
  slot = NONE;
  number = NONE;
  hasFired = false;

  constructor(
    private readonly scheduler: Scheduler,
    readonly callback: () => void,
    readonly owner: ClockOwner,
  ) {}

  get due(): number | undefined {
    giveUpIfTracing();
    return this.scheduler.timeOf(this);
  }

  isSet(): Value {
    return tracing.recorder ? tracing.recorder.isSet(this) : +(this.due !== undefined);
  }

  delay(milliseconds: Value): void {
    this.after(mul(milliseconds, TICKS_PER_MILLISECOND));
  }

  after(ticks: Value): void {
    this.at(add(this.scheduler.time(), ticks));
  }

  at(ticks: Value): void {
    const time = max(ticks, this.scheduler.time());
    if (tracing.recorder) tracing.recorder.setClock(this, time);
    else this.scheduler.set(this, time as number);
  }

  unset(): void {
    if (tracing.recorder) tracing.recorder.setClock(this);
    else this.scheduler.remove(this);
  }
}

/** Logical time, and the clocks that are set. Of those due at one time, the one that was set first fires first. */
export class Scheduler {
  now = 0;
  /** Until a box is deleted, no clock need look up its owner, which is seldom in the cache. */
  private hasDeletedOwners = false;
  private turn = 0;
  private readonly heap = new ClockHeap();
  /** By slot. */
  private readonly clocks: (ScheduledClock | undefined)[] = [];
  private compiled: CompiledClocks | undefined = undefined;
  private readonly fired = new WeakMap<ClockOwner, ScheduledClock[]>();

  constructor(private readonly budget: MessageBudget) {}

  /** `now`, for declared handlers. */
  time(): Value {
    return tracing.recorder ? tracing.recorder.now() : this.now;
  }

  get nextDue(): number {
    return this.compiled ? Math.min(this.heap.firstTime, this.compiled.firstTime) : this.heap.firstTime;
  }

  get nextUncompiledDue(): number {
    return this.heap.firstTime;
  }

  /** Those of its clocks that have ever fired, and whose callbacks could be compiled. */
  usedClocksOf(owner: ClockOwner): readonly ScheduledClock[] | undefined {
    return this.fired.get(owner);
  }

  /** Those that are set, are not compiled, and could be. */
  waiting(): ScheduledClock[] {
    return this.clocks.filter((clock): clock is ScheduledClock => clock !== undefined && isDeclared(clock.callback));
  }

  noteDeletedOwner(): void {
    this.hasDeletedOwners = true;
    this.compiled?.invalidate();
  }

  /** Fires every clock that is due before `end`, then stands at `end`. */
  advanceTo(end: number): void {
    const { heap, compiled } = this;
    while (this.nextDue < end) {
      const time = heap.firstTime;
      const other = compiled ? compiled.firstTime : Infinity;
      if (other < time || (other === time && compiled!.firstTurn < heap.firstTurn)) compiled!.fireFirst();
      else {
        const clock = this.clocks[heap.firstSlot]!;
        this.now = time;
        this.remove(clock);
        if (!clock.hasFired) this.noteFirstFiring(clock);
        this.fire(clock);
      }
    }
    this.now = end;
  }

  fire(clock: ScheduledClock): void {
    this.budget.charge(1, clock.owner);
    if (!this.hasDeletedOwners || clock.owner.isDeleted !== true) clock.callback();
  }

  timeOf({ slot, number }: ScheduledClock): number | undefined {
    if (number !== NONE) return this.compiled!.turnOf(number) < Infinity ? this.compiled!.timeOf(number) : undefined;
    return slot === NONE ? undefined : this.heap.timeOf(slot);
  }

  set(clock: ScheduledClock, time: number): void {
    const turn = this.compiled ? this.compiled.takeTurn() : this.turn++;
    if (clock.number !== NONE) return this.compiled!.set(clock.number, time, turn);
    this.remove(clock);
    this.enqueue(clock, time, turn);
  }

  remove(clock: ScheduledClock): void {
    if (clock.number !== NONE) this.compiled!.set(clock.number, Infinity, Infinity);
    if (clock.slot === NONE) return;
    this.heap.remove(clock.slot);
    this.clocks[clock.slot] = undefined;
    clock.slot = NONE;
  }

  /** Moves clocks to compiled messages, which number them in this order. Returns the next turn. */
  handOver(clocks: readonly ScheduledClock[], compiled: CompiledClocks): number {
    clocks.forEach((clock, number) => {
      if (clock.slot !== NONE) compiled.set(number, this.heap.timeOf(clock.slot), this.heap.turnOf(clock.slot));
      this.remove(clock);
      clock.number = number;
    });
    this.compiled = compiled;
    return this.turn;
  }

  takeBack(clocks: readonly ScheduledClock[]): void {
    const compiled = this.compiled!;
    clocks.forEach((clock, number) => {
      clock.number = NONE;
      if (compiled.turnOf(number) < Infinity) this.enqueue(clock, compiled.timeOf(number), compiled.turnOf(number));
    });
    this.turn = compiled.takeTurn();
    this.compiled = undefined;
  }

  private noteFirstFiring(clock: ScheduledClock): void {
    const { owner } = clock;
    clock.hasFired = true;
    if (isDeclared(clock.callback)) this.fired.set(owner, [...(this.fired.get(owner) ?? []), clock]);
  }

  private enqueue(clock: ScheduledClock, time: number, turn: number): void {
    clock.slot = this.heap.add(time, turn);
    this.clocks[clock.slot] = clock;
  }
}
