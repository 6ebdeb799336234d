/** A binary heap of numbered slots by time, then by turn. Typed arrays keep it within a few cache lines. */
export class ClockHeap {
  size = 0;
  /** By place in the heap. */
  private times = new Float64Array(64);
  private slots = new Int32Array(64);
  /** By slot. */
  private turns = new Float64Array(64);
  private places = new Int32Array(64);
  /** How many slots have ever been handed out. */
  private used = 0;

  get firstTime(): number {
    return this.size > 0 ? this.times[0] : Infinity;
  }

  get firstSlot(): number {
    return this.slots[0];
  }

  get firstTurn(): number {
    return this.turns[this.slots[0]];
  }

  turnOf(slot: number): number {
    return this.turns[slot];
  }

  timeOf(slot: number): number {
    return this.times[this.places[slot]];
  }

  /** Returns a slot that is not in use. Those beyond `size` are the free ones. */
  add(time: number, turn: number): number {
    if (this.size === this.slots.length) this.grow();
    const slot = this.size < this.used ? this.slots[this.size] : this.used++;
    this.turns[slot] = turn;
    this.rise(this.size++, slot, time);
    return slot;
  }

  remove(slot: number): void {
    const { times, slots, turns, places } = this;
    const last = --this.size;
    let hole = places[slot];
    // Bottom-up deletion: sift the hole down to a leaf, which needs no unpredictable branch, then sift the last entry up.
    for (let child = 2 * hole + 1; child < last; child = 2 * hole + 1) {
      const left = times[child];
      const right = times[child + 1];
      child += left === right ? +(turns[slots[child + 1]] < turns[slots[child]]) : +(right < left);
      times[hole] = times[child];
      places[(slots[hole] = slots[child])] = hole;
      hole = child;
    }
    if (hole !== last) this.rise(hole, slots[last], times[last]);
    slots[last] = slot;
  }

  private rise(from: number, slot: number, time: number): void {
    const { times, slots, turns, places } = this;
    let place = from;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && turns[slots[parent]] < turns[slot])) break;
      times[place] = times[parent];
      places[(slots[place] = slots[parent])] = place;
      place = parent;
    }
    times[place] = time;
    places[(slots[place] = slot)] = place;
  }

  private grow(): void {
    const doubled = <Numbers extends Float64Array | Int32Array>(
      old: Numbers,
      Type: new (length: number) => Numbers,
    ) => {
      const larger = new Type(2 * old.length);
      larger.set(old);
      return larger;
    };
    this.times = doubled(this.times, Float64Array);
    this.slots = doubled(this.slots, Int32Array);
    this.turns = doubled(this.turns, Float64Array);
    this.places = doubled(this.places, Int32Array);
  }
}
