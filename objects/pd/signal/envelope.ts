/** The series of ramps that `[vline~]` plays: messages queue them here, and its kernel draws them. */
import {
  cell,
  type Cell,
  flow,
  type SampleBuffer,
  type SignalBox,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';

const { add, and, choose, div, eq, floor, gt, intAdd, intMul, lt, max, mul, ne, not, or } = flow;
const { outside, readField, repeat, rowAt, select, stored, sub, when, writeRow } = flow;

/**
 * A segment is so many doubles. It starts at `START`, in samples and fractions of one, and gives `VALUE` at sample
 * `FIRST`. From there it moves by `STEP` a sample, and stays at `TARGET`.
 */
export const [START, IS_JUMP, FIRST, VALUE, STEP, TARGET, SEGMENT] = [0, 1, 2, 3, 4, 5, 8];

/** In samples. A time on a block's edge may be reckoned this little before it. */
const ON_THE_EDGE = 1e-4;

/** The queue is a ring whose size is a power of two. These count on without wrapping round it. */
export const PLAYING = cell('!playing', 'i32', { observed: true });
export const LAST = cell('!last', 'i32');
export const RING_MASK = cell('!mask', 'i32');

const FIRST_SIZE = 4;

export class Envelope {
  private readonly ring: SampleBuffer;
  private readonly playing: Cell;
  private readonly last: Cell;
  private readonly mask: Cell;
  /** Samples here for each of the engine's, or 0 while that is not known. */
  private readonly speed = stored();
  private readonly samplesPerMillisecond = stored();

  constructor(private readonly box: SignalBox) {
    this.ring = box.allocate(2 * SEGMENT * FIRST_SIZE);
    this.playing = box.cell(PLAYING);
    this.last = box.cell(LAST);
    this.mask = box.cell(RING_MASK);
    box.bind('ring', this.ring);
    this.mask.set(FIRST_SIZE - 1);
    this.hold(0);
  }

  setRate(rate: number): void {
    this.speed.set(rate / this.box.rate);
    this.samplesPerMillisecond.set(rate / 1000);
  }

  /**
   * It replaces all that would start after it, and those that start with it, unless it ramps on from a jump.
   * As in Pd, it starts from the value at the end of its first sample. Times are in milliseconds.
   */
  add(target: Value, time: Value, delay: Value): void {
    when(
      or(not(this.speed.get()), this.isFull()),
      () => outside((...known) => this.prepareAndAppend(known[0], known[1], known[2]), target, time, delay),
      () => this.append(target, time, delay),
    );
  }

  /** The value with which the segment that is playing would open the next block. */
  upcoming(): Value {
    return this.valueAt(this.offsetOf(this.playing.get()), this.nextBlock());
  }

  hold(value: Value): void {
    const playing = this.playing.get();
    this.last.set(playing);
    writeRow(this.ring, this.offsetOf(playing), [0, 1, 0, value, 0, value]);
  }

  private isFull(): Value {
    return eq(intAdd(this.playing.get(), this.mask.get()), this.last.get());
  }

  private prepareAndAppend(target: number, time: number, delay: number): void {
    if (this.speed.value === 0) this.setRate(this.box.blocking().rate);
    if (this.isFull()) this.grow();
    this.append(target, time, delay);
  }

  private append(target: Value, time: Value, delay: Value): void {
    const { last } = this;
    const start = mul(this.box.sampleAfter(delay), this.speed.get());
    const duration = mul(time, this.samplesPerMillisecond.get());
    const isJump = not(gt(duration, 0));
    repeat(
      () => this.isLastReplaced(start, isJump),
      () => last.set(intAdd(last.get(), -1)),
    );
    const isOnEdge = gt(floor(add(start, ON_THE_EDGE)), start);
    const first = choose(
      isOnEdge,
      () => max(this.nextBlock(), floor(start)),
      () => floor(start),
    );
    const isRamp = gt(add(start, duration), add(first, 1));
    const from = select(isRamp, this.valueAt(this.offsetOf(last.get()), first), target);
    const step = select(isRamp, div(sub(target, from), duration), 0);
    const segment = intAdd(last.get(), 1);
    last.set(segment);
    const value = add(from, mul(step, sub(add(first, 1), start)));
    writeRow(this.ring, this.offsetOf(segment), [start, isJump, first, value, step, target]);
  }

  private isLastReplaced(start: Value, isJump: Value): Value {
    const last = this.last.get();
    const row = rowAt(this.ring, this.offsetOf(last), IS_JUMP + 1);
    const earlier = readField(this.ring, row, START);
    const rampsOn = and(eq(earlier, start), and(not(isJump), eq(readField(this.ring, row, IS_JUMP), 1)));
    return and(ne(last, this.playing.get()), not(or(lt(earlier, start), rampsOn)));
  }

  private nextBlock(): Value {
    const block = floor(div(add(this.box.sampleAfter(0), ON_THE_EDGE), USUAL_BLOCK_SIZE));
    return mul(mul(block, USUAL_BLOCK_SIZE), this.speed.get());
  }

  private valueAt(at: Value, sample: Value): Value {
    const row = rowAt(this.ring, at, TARGET + 1);
    const step = readField(this.ring, row, STEP);
    const target = readField(this.ring, row, TARGET);
    const onward = add(readField(this.ring, row, VALUE), mul(step, sub(sample, readField(this.ring, row, FIRST))));
    return select(eq(gt(step, 0), lt(onward, target)), onward, target);
  }

  private offsetOf(segment: Value): Value {
    return intMul(and(segment, this.mask.get()), SEGMENT);
  }

  private grow(): void {
    const { ring } = this;
    const { length } = ring;
    this.box.checkAtomCount(length);
    ring.resize(2 * length);
    ring.doubles.copyWithin(length / 2, 0, length / 2);
    this.mask.set(2 * this.mask.get() + 1);
  }
}
