/** A series of straight or curved ramps, each a whole number of samples long: messages list them, a kernel draws them. */
import {
  add,
  blockState,
  buffer,
  cell,
  type Cell,
  div,
  eq,
  int,
  type Int,
  lt,
  max,
  min,
  mul,
  pass,
  passWhile,
  portable,
  type Real,
  type SampleBuffer,
  sampleIndex,
  scratchBlock,
  select,
  setting,
  type SignalBox,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';
import { expm1 } from '../../shared/dsp/index.ts';
import { BlockClock } from './parts.ts';

export interface Segment {
  readonly target: number;
  readonly milliseconds: number;
  /** The ramp follows (e^(bend·t) − 1) / (e^bend − 1), for t from 0 to 1. */
  readonly bend: number;
}

/** A row of the kernel's table is so many doubles. `START` counts samples from the start of the series. */
const [START, LENGTH, FROM, RISE, BEND, ROW] = [0, 1, 2, 3, 4, 8];
const NEVER = 1e18;

const PLAYING = cell('playing', 'i32', { observed: true });
const ELAPSED = cell('elapsed', 'f64', { observed: true });
const SPEED = cell('speed', 'f32');

export class Segments {
  private readonly table: SampleBuffer;
  private readonly clock: BlockClock;
  private readonly elapsed: Cell;
  private total = 0;
  private isUnfinished = false;

  constructor(
    private readonly box: SignalBox,
    start: number,
    onEnd?: () => void,
  ) {
    box.bind('segments', (this.table = box.allocate(0)));
    this.elapsed = box.cell(ELAPSED);
    this.clock = new BlockClock(box, () => {
      // Under [switch~], the ramp may have stood still.
      if (this.elapsed.get() < this.total) return this.resume();
      this.isUnfinished = false;
      onEnd?.();
    });
    this.hold(start);
  }

  /** The value with which the next block would begin. */
  get value(): number {
    const [{ doubles }, elapsed] = [this.table, this.elapsed.get()];
    let at = ROW * this.box.cell(PLAYING).get();
    while (doubles[at + ROW + START] <= elapsed) at += ROW;
    const [t, bend] = [Math.min(1, (elapsed - doubles[at + START]) / doubles[at + LENGTH]), doubles[at + BEND]];
    return doubles[at + FROM] + doubles[at + RISE] * (bend === 0 ? t : portable.expm1(bend * t) / portable.expm1(bend));
  }

  hold(value: number): void {
    this.fill(value, []);
    this.isUnfinished = false;
    this.clock.unset();
  }

  play(segments: readonly Segment[]): void {
    this.fill(this.value, segments);
    this.isUnfinished = true;
    this.resume();
  }

  pause(): void {
    this.box.cell(SPEED).set(0);
    this.clock.unset();
  }

  resume(): void {
    this.box.cell(SPEED).set(1);
    if (this.isUnfinished) this.clock.after(this.total - this.elapsed.get());
  }

  private fill(first: number, segments: readonly Segment[]): void {
    const { box, table } = this;
    const needed = 2 * ROW * (segments.length + 2);
    if (table.length < needed) table.resize(needed);
    const [{ doubles }, perMillisecond] = [table, box.blocking().rate / 1000];
    let [at, start, from] = [0, 0, flushed(first)];
    for (const { target, milliseconds, bend } of segments) {
      const length = Math.min(Math.round(milliseconds * perMillisecond), 2 ** 40);
      if (length > 0) {
        doubles.set([start, length, from, flushed(target) - from, bend], at);
        [at, start] = [at + ROW, start + length];
      }
      from = flushed(target);
    }
    doubles.set([start, 1, from, 0, 0], at);
    doubles[at + ROW + START] = NEVER;
    this.total = start;
    this.elapsed.set(0);
    box.cell(PLAYING).set(0);
  }
}

const flushed = (x: number): number => (Math.abs(x) < 1e30 ? x : 0);

/** Each segment that sounds in the block is drawn from its start to the block's end, over those before it. */
export function drawSegments(blockSize: number, isCurved: boolean): Real {
  const [table, drawn] = [buffer('segments'), scratchBlock()];
  const [playing, elapsed, speed] = [blockState(PLAYING), blockState(ELAPSED), setting(SPEED)];
  const end = add(elapsed.value, mul(speed, blockSize));
  const fieldOf = (row: Int, field: number) => table.readDouble(int.add(int.mul(row, ROW), field));

  function levelsOf(row: Int): Real {
    const [start, length, from, rise, bend] = [START, LENGTH, FROM, RISE, BEND].map((field) => fieldOf(row, field));
    const opening = div(max(0, sub(elapsed.value, start)), length);
    const t = min(1, add(single(opening), mul(single(div(speed, length)), int.toSingle(sampleIndex))));
    const curve = isCurved ? select(eq(bend, 0), t, div(expm1(mul(single(bend), t)), single(expm1(bend)))) : t;
    return add(single(from), mul(single(rise), curve));
  }
  const isFollowed = (row: Int) => lt(fieldOf(int.add(row, 1), START), end);

  pass(true, () => drawn.write(levelsOf(playing.value)));
  passWhile(isFollowed(playing.value), () => {
    const next = int.add(playing.value, 1);
    drawn.writeFrom(int.truncate(sub(fieldOf(next, START), elapsed.value)), levelsOf(next));
    playing.set(next);
    return isFollowed(next);
  });
  elapsed.set(end);
  return drawn.read();
}
