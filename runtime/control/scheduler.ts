import { type Clock, TICKS_PER_MILLISECOND } from '../authoring/box.ts';
import type { Culprit, Guard } from './guard.ts';

export class ScheduledClock implements Clock {
  time = 0;
  /** Of clocks due at one time, the one that was set first fires first. */
  turn = 0;
  heapIndex = -1;

  constructor(
    private readonly scheduler: Scheduler,
    readonly callback: () => void,
    readonly culprit: Culprit,
  ) {}

  get due(): number | undefined {
    return this.heapIndex < 0 ? undefined : this.time;
  }

  delay(milliseconds: number): void {
    this.at(this.scheduler.now + milliseconds * TICKS_PER_MILLISECOND);
  }

  at(ticks: number): void {
    this.scheduler.set(this, ticks);
  }

  unset(): void {
    this.scheduler.remove(this);
  }
}

const isBefore = (a: ScheduledClock, b: ScheduledClock) => a.time < b.time || (a.time === b.time && a.turn < b.turn);

/** Logical time, and a binary heap of the clocks that are set. */
export class Scheduler {
  now = 0;
  private readonly heap: ScheduledClock[] = [];
  private turns = 0;

  constructor(private readonly guard: Guard) {}

  get nextDue(): number {
    return this.heap.length > 0 ? this.heap[0].time : Infinity;
  }

  /** Fires every clock that is due before `end`, then stands at `end`. */
  advanceTo(end: number): void {
    this.guard.refill();
    while (this.nextDue < end) {
      const clock = this.heap[0];
      this.remove(clock);
      this.now = clock.time;
      this.guard.spend(1, clock.culprit);
      clock.callback();
    }
    this.now = end;
  }

  set(clock: ScheduledClock, ticks: number): void {
    clock.time = ticks > this.now ? ticks : this.now;
    clock.turn = this.turns++;
    this.settle(clock, clock.heapIndex >= 0 ? clock.heapIndex : this.heap.push(clock) - 1);
  }

  remove(clock: ScheduledClock): void {
    if (clock.heapIndex < 0) return;
    const last = this.heap.pop()!;
    if (last !== clock) this.settle(last, clock.heapIndex);
    clock.heapIndex = -1;
  }

  private settle(clock: ScheduledClock, from: number): void {
    const { heap } = this;
    let index = from;
    while (index > 0 && isBefore(clock, heap[(index - 1) >> 1])) index = this.moveTo(index, (index - 1) >> 1);
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], clock)) break;
      index = this.moveTo(index, child);
    }
    heap[index] = clock;
    clock.heapIndex = index;
  }

  /** Moves the clock at `from` to `to`, and returns the place that it left. */
  private moveTo(to: number, from: number): number {
    (this.heap[to] = this.heap[from]).heapIndex = to;
    return from;
  }
}
