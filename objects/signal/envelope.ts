/** The series of ramps that `[vline~]` plays. Times are in milliseconds. */

/** Where a segment's numbers are, from its first. */
const [START, END, TARGET, SEGMENT] = [0, 1, 2, 3];

/** In samples. Closer than this to a sample's edge, it is Pd's rounding that decides on which side a turn falls. */
const NEAR_EDGE = 1e-3;

export class Envelope {
  /** The time up to which samples have been made. */
  time = 0;
  /** Segments in order of starting, as plain numbers so that none is allocated. */
  private readonly queue: number[] = [];
  private head = 0;
  private tail = 0;
  private value = 0;
  private step = 0;
  private target = 0;
  private end = Infinity;

  get waiting(): number {
    return (this.tail - this.head) / SEGMENT;
  }

  /** It replaces all that would start after it, and those that start with it, unless it ramps on from a jump. */
  add(start: number, end: number, target: number): void {
    const { queue } = this;
    if (2 * this.head >= this.tail) this.compact();
    let { tail } = this;
    for (; tail > this.head; tail -= SEGMENT) {
      const earlier = queue[tail - SEGMENT + START];
      if (earlier < start || (earlier === start && end > start && queue[tail - SEGMENT + END] === start)) break;
    }
    queue[tail + START] = start;
    queue[tail + END] = end;
    queue[tail + TARGET] = target;
    this.tail = tail + SEGMENT;
  }

  hold(value = this.value): void {
    this.head = this.tail = this.step = 0;
    this.value = this.target = value;
    this.end = Infinity;
  }

  fill(out: Float32Array, period: number): void {
    const { length } = out;
    const began = this.time;
    this.time += length * period;
    for (let i = 0, next = began + period; i < length;) {
      const turn = this.turnAt(next, period);
      const exact = (turn - began) / period - 1;
      let until = exact < length ? Math.max(i + 1, Math.ceil(exact)) | 0 : length;
      next = began + (until + 1) * period;
      if (exact < length && Math.abs(exact - Math.round(exact)) < NEAR_EDGE) {
        for (until = 0, next = began + period; until < length && (until <= i || next < turn); until++) next += period;
      }
      this.ramp(out, i, until);
      i = until;
    }
  }

  private compact(): void {
    const { queue, head } = this;
    for (let i = head; i < this.tail; i++) queue[i - head] = queue[i];
    this.tail -= head;
    this.head = 0;
  }

  private ramp(out: Float32Array, from: number, until: number): void {
    const { step } = this;
    let { value } = this;
    let i = from;
    for (; i + 8 <= until; i += 8) {
      out[i] = value;
      out[i + 1] = value += step;
      out[i + 2] = value += step;
      out[i + 3] = value += step;
      out[i + 4] = value += step;
      out[i + 5] = value += step;
      out[i + 6] = value += step;
      out[i + 7] = value += step;
      value += step;
    }
    for (; i < until; i++, value += step) out[i] = value;
    this.value = value;
  }

  /** Starts and ends the segments that fall before the end of a sample, and returns the time of the next turn. */
  private turnAt(time: number, period: number): number {
    const { queue } = this;
    for (; this.head < this.tail && queue[this.head + START] < time; this.head += SEGMENT) {
      const start = queue[this.head + START];
      const end = queue[this.head + END];
      const target = queue[this.head + TARGET];
      if (this.end <= time) this.value = this.target;
      const slope = end > start ? (target - this.value) / (end - start) : 0;
      this.value = end > start ? this.value + slope * (time - start) : target;
      this.step = slope * period;
      this.target = target;
      this.end = end;
    }
    if (this.end <= time) {
      this.value = this.target;
      this.step = 0;
      this.end = Infinity;
    }
    return this.head < this.tail && queue[this.head + START] < this.end ? queue[this.head + START] : this.end;
  }
}
