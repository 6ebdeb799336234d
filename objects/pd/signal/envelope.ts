/** The series of ramps that `[vline~]` plays: messages queue them, and its kernel draws them. */
import {
  add,
  blockState,
  buffer,
  cell,
  type Cell,
  clamp,
  double,
  engineClock,
  eq,
  int,
  lt,
  and,
  max,
  min,
  mul,
  pass,
  passWhile,
  type Real,
  sampleIndex,
  type SampleBuffer,
  select,
  setting,
  type SignalBox,
  single,
  sub,
  scratchBlock,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';

/**
 * A segment is so many doubles. It starts at `START`, in samples and fractions of one, and gives `VALUE` at sample
 * `FIRST`. From there it moves by `STEP` a sample, and stays at `TARGET`.
 */
const [START, IS_JUMP, FIRST, VALUE, STEP, TARGET, SEGMENT] = [0, 1, 2, 3, 4, 5, 8];

/** In samples. A time on a block's edge may be reckoned this little before it. */
const ON_THE_EDGE = 1e-4;

/** The queue is a ring whose size is a power of two. These count on without wrapping round it. */
const PLAYING = cell('!playing', 'i32', { observed: true });
const LAST = cell('!last', 'i32');
const RING_MASK = cell('!mask', 'i32');

export class Envelope {
  private readonly ring: SampleBuffer;
  private readonly playing: Cell;
  private readonly lastCell: Cell;
  private last = 0;
  private mask = 3;
  /** Samples here for each of the engine's, or 0 while that is not known. */
  private speed = 0;
  private samplesPerMillisecond = 0;

  constructor(private readonly box: SignalBox) {
    this.ring = box.allocate(2 * SEGMENT * (this.mask + 1));
    this.playing = box.cell(PLAYING);
    this.lastCell = box.cell(LAST);
    box.bind('ring', this.ring);
    box.cell(RING_MASK).set(this.mask);
    this.hold(0);
  }

  setRate(rate: number): void {
    this.speed = rate / this.box.rate;
    this.samplesPerMillisecond = rate / 1000;
  }

  /**
   * It replaces all that would start after it, and those that start with it, unless it ramps on from a jump.
   * As in Pd, it starts from the value at the end of its first sample. Times are in milliseconds.
   */
  add(target: number, time: number, delay: number): void {
    if (this.speed === 0) this.setRate(this.box.blocking().rate);
    const start = this.box.sampleAfter(delay) * this.speed;
    const duration = time * this.samplesPerMillisecond;
    const playing = this.playing.get();
    if (((this.last - playing) | 0) === this.mask) this.grow();
    const { doubles } = this.ring;
    let { last } = this;
    for (; last !== playing; last = (last - 1) | 0) {
      const at = this.offsetOf(last);
      const earlier = doubles[at + START];
      if (earlier < start || (earlier === start && duration > 0 && doubles[at + IS_JUMP] === 1)) break;
    }
    const isOnEdge = Math.floor(start + ON_THE_EDGE) > start;
    const first = isOnEdge ? Math.max(this.nextBlock, Math.floor(start)) : Math.floor(start);
    const isRamp = start + duration > first + 1;
    const from = isRamp ? valueAt(doubles, this.offsetOf(last), first) : target;
    const step = isRamp ? (target - from) / duration : 0;
    this.lastCell.set((this.last = (last + 1) | 0));
    const at = this.offsetOf(this.last);
    doubles[at + START] = start;
    doubles[at + IS_JUMP] = duration > 0 ? 0 : 1;
    doubles[at + FIRST] = first;
    doubles[at + VALUE] = from + step * (first + 1 - start);
    doubles[at + STEP] = step;
    doubles[at + TARGET] = target;
  }

  /** The value with which the segment that is playing would open the next block. */
  get upcoming(): number {
    return valueAt(this.ring.doubles, this.offsetOf(this.playing.get()), this.nextBlock);
  }

  hold(value: number): void {
    this.lastCell.set((this.last = this.playing.get()));
    this.ring.doubles.set([0, 1, 0, value, 0, value], this.offsetOf(this.last));
  }

  private get nextBlock(): number {
    return Math.floor((this.box.sampleAfter(0) + ON_THE_EDGE) / USUAL_BLOCK_SIZE) * USUAL_BLOCK_SIZE * this.speed;
  }

  private offsetOf(segment: number): number {
    return SEGMENT * (segment & this.mask);
  }

  private grow(): void {
    const { ring, box } = this;
    const { length } = ring;
    box.checkAtomCount(length);
    ring.resize(2 * length);
    ring.doubles.copyWithin(length / 2, 0, length / 2);
    box.cell(RING_MASK).set((this.mask = 2 * this.mask + 1));
  }
}

function valueAt(doubles: Float64Array, at: number, sample: number): number {
  const step = doubles[at + STEP];
  const onward = doubles[at + VALUE] + step * (sample - doubles[at + FIRST]);
  return step > 0 === onward < doubles[at + TARGET] ? onward : doubles[at + TARGET];
}

/** The number of the block's first sample, at the canvas's own rate. */
function blockStart(blockSize: number, speed: number): { start: Real; advance(): void } {
  const atTick = sub(mul(engineClock, speed), Math.max(blockSize, USUAL_BLOCK_SIZE * speed));
  if (blockSize >= USUAL_BLOCK_SIZE * speed) return { start: atTick, advance() {} };
  // Small blocks run several times in one tick, each going on from the last.
  const [tick, next] = [blockState(cell('!tick', 'f64')), blockState(cell('!next', 'f64'))];
  const start = select(eq(tick.value, engineClock), next.value, atTick);
  return { start, advance: () => void [tick.set(engineClock), next.set(add(start, blockSize))] };
}

/** Each segment that sounds in the block is drawn from its start to the block's end, over those before it. */
export function drawEnvelope(blockSize: number, speed: number, isIndex: boolean): Real {
  const [ring, drawn, playing] = [buffer('ring'), scratchBlock(), blockState(PLAYING)];
  const { start, advance } = blockStart(blockSize, speed);
  const fieldOf = (segment: int.Int, field: number) =>
    ring.readDouble(int.add(int.shl(int.and(segment, setting(RING_MASK)), 31 - Math.clz32(SEGMENT)), field));

  function levelsOf(segment: int.Int): Real {
    const [first, value, step, target] = [FIRST, VALUE, STEP, TARGET].map((field) => fieldOf(segment, field));
    const [low, high] = [min(value, target), max(value, target)];
    const opening = clamp(add(value, mul(step, max(0, sub(start, first)))), low, high);
    const rise = mul(single(step), int.toSingle(sampleIndex));
    // What single precision drops from the opening would be heard in an index into a long table.
    const fullRise = isIndex ? add(single(sub(opening, double(single(opening)))), rise) : rise;
    return clamp(add(single(opening), fullRise), single(low), single(high));
  }
  const isFollowed = (segment: int.Int) =>
    and(int.ne(segment, setting(LAST)), lt(fieldOf(int.add(segment, 1), FIRST), add(start, blockSize)));

  pass(true, () => drawn.write(levelsOf(playing.value)));
  passWhile(isFollowed(playing.value), () => {
    const next = int.add(playing.value, 1);
    drawn.writeFrom(int.truncate(sub(fieldOf(next, FIRST), start)), levelsOf(next));
    playing.set(next);
    return isFollowed(next);
  });
  advance();
  return drawn.read();
}
