/** A sound device's clock and the system's may differ by this share without anything being late. */
const DRIFT = 0.001;

/** Judges DSP load and dropouts by the wall clock. All times are in milliseconds. */
export class DropoutDetector {
  dropouts = 0;
  private busy = 0;
  private span = 0;
  /** When the next quantum would be asked for if the device's buffer were full. */
  private expected = Infinity;

  /** @param slack how late a quantum can be before the device runs dry */
  constructor(private readonly slack: number) {}

  /** A quantum that sounds for `length` was computed from `start` to `end`. */
  count(start: number, end: number, length: number): void {
    const isLate = end - this.expected > this.slack;
    if (isLate) this.dropouts++;
    this.expected = (isLate ? end : Math.min(this.expected, start)) + length * (1 + DRIFT);
    this.busy += end - start;
    this.span += length;
  }

  /** The pause before the next quantum is deliberate, so it is not counted as a dropout. */
  excuse(): void {
    this.expected = Infinity;
  }

  /** The share of the time spent computing since this was last asked. */
  takeLoad(): number {
    const load = this.span > 0 ? this.busy / this.span : 0;
    this.busy = this.span = 0;
    return load;
  }
}
