import type { Box, Clock } from '../../runtime/authoring/index.ts';

/** A waiting item, with its clock, takes about as much memory as this many atoms. */
const ATOMS_PER_ITEM = 8;

/** Items that each wait for their own time. */
export class TimedQueue<Item> {
  private readonly waiting = new Map<Clock, Item>();
  private readonly idle: Clock[] = [];

  constructor(
    private readonly box: Box,
    private readonly deliver: (item: Item) => void,
    private readonly atomsEach = 0,
  ) {}

  add(item: Item, milliseconds: number): void {
    const clock = this.idle.pop() ?? this.newClock();
    this.waiting.set(clock, item);
    this.box.checkAtomCount(this.waiting.size * (ATOMS_PER_ITEM + this.atomsEach));
    clock.delay(milliseconds > 0 ? milliseconds : 0);
  }

  /** Delivers everything now: the newest first, as in Pd. */
  flush(): void {
    while (this.waiting.size > 0) {
      this.box.spend(this.waiting.size);
      for (const clock of [...this.waiting.keys()].reverse()) this.fire(clock);
    }
  }

  clear(): void {
    for (const clock of this.waiting.keys()) this.release(clock);
  }

  private newClock(): Clock {
    const clock = this.box.clock(() => this.fire(clock));
    return clock;
  }

  private fire(clock: Clock): void {
    const item = this.waiting.get(clock);
    if (item === undefined) return;
    this.release(clock);
    this.deliver(item);
  }

  private release(clock: Clock): void {
    clock.unset();
    this.waiting.delete(clock);
    this.idle.push(clock);
  }
}
