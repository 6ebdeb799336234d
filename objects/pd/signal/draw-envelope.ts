/** The kernel of `[vline~]`, which draws the segments that its `Envelope` has queued. */
import {
  add,
  and,
  blockState,
  buffer,
  cell,
  clamp,
  double,
  engineClock,
  eq,
  int,
  lt,
  max,
  min,
  mul,
  pass,
  passWhile,
  type Real,
  sampleIndex,
  scratchBlock,
  select,
  setting,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';
import { FIRST, LAST, PLAYING, RING_MASK, SEGMENT, STEP, TARGET, VALUE } from './envelope.ts';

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
export function drawEnvelope(blockSize: number, speed: number, isIndex: boolean, isExact = false): Real {
  const [ring, drawn, playing] = [buffer('ring'), scratchBlock(), blockState(PLAYING)];
  const { start, advance } = blockStart(blockSize, speed);
  const fieldOf = (segment: int.Int, field: number) =>
    ring.readDouble(int.add(int.shl(int.and(segment, setting(RING_MASK)), 31 - Math.clz32(SEGMENT)), field));

  function levelsOf(segment: int.Int): Real {
    const [first, value, step, target] = [FIRST, VALUE, STEP, TARGET].map((field) => fieldOf(segment, field));
    const [low, high] = [min(value, target), max(value, target)];
    const opening = clamp(add(value, mul(step, max(0, sub(start, first)))), low, high);
    if (isExact) return single(clamp(add(opening, mul(step, int.toDouble(sampleIndex))), low, high));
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
