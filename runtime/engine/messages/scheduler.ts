import { type Clock, TICKS_PER_MILLISECOND } from '../../authoring/box.ts';
import { ClockHeap } from './clock-heap.ts';
import type { ErrorSource, MessageBudget } from './budget.ts';

export interface ClockOwner extends ErrorSource {
  readonly isDeleted?: boolean;
}

const UNSET = -1;

export class ScheduledClock implements Clock {
  slot = UNSET;

  constructor(
    private readonly scheduler: Scheduler,
    readonly callback: () => void,
    readonly owner: ClockOwner,
  ) {}

  get due(): number | undefined {
    return this.slot === UNSET ? undefined : this.scheduler.timeOf(this);
  }

  delay(milliseconds: number): void {
    this.after(milliseconds * TICKS_PER_MILLISECOND);
  }

  after(ticks: number): void {
    this.at(this.scheduler.now + ticks);
  }

  at(ticks: number): void {
    this.scheduler.set(this, ticks);
  }

  unset(): void {
    this.scheduler.remove(this);
  }
}

/** Logical time, and the clocks that are set. Of those due at one time, the one that was set first fires first. */
export class Scheduler {
  now = 0;
  /** Until a box is deleted, no clock need look up its owner, which is seldom in the cache. */
  hasDeletedOwners = false;
  private readonly heap = new ClockHeap();
  /** By slot. */
  private readonly clocks: (ScheduledClock | undefined)[] = [];

  constructor(private readonly budget: MessageBudget) {}

  get nextDue(): number {
    return this.heap.firstTime;
  }

  /** Fires every clock that is due before `end`, then stands at `end`. */
  advanceTo(end: number): void {
    const { heap, budget } = this;
    budget.refill();
    while (heap.firstTime < end) {
      const clock = this.clocks[heap.firstSlot]!;
      this.now = heap.firstTime;
      this.remove(clock);
      budget.charge(1, clock.owner);
      if (!this.hasDeletedOwners || clock.owner.isDeleted !== true) clock.callback();
    }
    this.now = end;
  }

  timeOf(clock: ScheduledClock): number {
    return this.heap.timeOf(clock.slot);
  }

  set(clock: ScheduledClock, ticks: number): void {
    this.remove(clock);
    clock.slot = this.heap.add(ticks > this.now ? ticks : this.now);
    this.clocks[clock.slot] = clock;
  }

  remove(clock: ScheduledClock): void {
    if (clock.slot === UNSET) return;
    this.heap.remove(clock.slot);
    this.clocks[clock.slot] = undefined;
    clock.slot = UNSET;
  }
}
