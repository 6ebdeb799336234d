/**
 * A delay line is a ring of whole blocks whose start is repeated past its end, so that any block of it can be read in
 * one run. A second buffer holds the index at which the next block will be written.
 */
import {
  buffer,
  cell,
  floatOf,
  int,
  type Int,
  type KernelBuffer,
  type Real,
  type SampleBuffer,
  setting,
  type Setup,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';
import { ChannelWidth } from '../../shared/channel-width.ts';
import { bufferNamesOf, NamedBuffer } from '../../shared/named-buffer.ts';

const RING = cell('ring', 'i32');

const roundUp = (count: number, step: number): number => Math.ceil(count / step) * step;

export class DelayLine extends NamedBuffer {
  /** How far back from the write position Pd lets a reader go. */
  reach = 0;
  ring = 0;
  readonly head: SampleBuffer;
  /** The largest block size and rate of the boxes that have been prepared on it in this signal graph. */
  widest = { build: -1, blockSize: 0, rate: 0 };
  private longestRead = 4;
  private readonly milliseconds: number;
  /** Since Pd 0.54, a line fits all its boxes. Before, it had room for one usual block at the writer's rate. */
  readonly fitsAll: boolean;

  constructor(box: SignalBox) {
    super(box, new ChannelWidth(box, box.args[2], 56));
    this.head = box.allocate(1);
    this.milliseconds = floatOf(box.args[1]);
    this.fitsAll = box.pdVersion >= 54;
  }

  /** Takes note of a box's blocks, and says whether the line must grow for them. */
  meet({ blockSize, rate }: Setup, build: number): boolean {
    const before = this.widest.build === build ? this.widest : { blockSize: 0, rate: 0 };
    this.widest = { build, blockSize: Math.max(blockSize, before.blockSize), rate: Math.max(rate, before.rate) };
    return this.fitsAll && (blockSize > before.blockSize || rate > before.rate);
  }

  /** `setup` is the writer's. */
  prepare(setup: Setup): void {
    const { rate, blockSize } = this.fitsAll ? this.widest : setup;
    const length = Math.trunc(Math.fround(Math.fround(this.milliseconds * rate) * Math.fround(0.001)));
    const stored = roundUp(length >= 1 ? length : 1, 4);
    this.reach = stored + (this.fitsAll || stored + USUAL_BLOCK_SIZE < blockSize ? blockSize : USUAL_BLOCK_SIZE);
    const ring = roundUp(this.reach + 4, setup.blockSize);
    const isNew = ring !== this.ring || setup.blockSize !== this.setup?.blockSize;
    [this.ring, this.setup] = [ring, setup];
    this.allowReadsOf(setup.blockSize);
    if (!isNew) return;
    this.samples.samples.fill(0);
    this.head.samples.fill(0);
  }

  allowReadsOf(blockSize: number): void {
    this.longestRead = Math.max(this.longestRead, blockSize);
    const length = this.ring + this.longestRead;
    if (this.samples.length !== length) this.samples.resize(length);
  }
}

/** Points a box's `ring()` at a line, or at silence. */
export function bindLine(box: SignalBox, line: DelayLine | undefined): void {
  box.bind('line', line?.samples);
  box.bind('head', line?.head);
  box.cell(RING).set(line?.ring ?? 0);
}

export const DELAY_LINES = bufferNamesOf<DelayLine>('delwrite~');

interface Ring {
  readonly samples: KernelBuffer;
  /** The index of the sample that many before the write position. */
  back(count: Int): Int;
  append(x: Real, blockSize: number): void;
}

/** A kernel's view of the line that its box is bound to. */
export function ring(): Ring {
  const [samples, head, size] = [buffer('line'), buffer('head'), setting(RING)];
  const position = int.bitsOf(head.read(0));
  return {
    samples,
    back(count) {
      const index = int.sub(position, count);
      return int.select(int.lt(index, 0), int.add(index, size), index);
    },
    append(x, blockSize) {
      samples.writeBlock(position, x);
      samples.writeBlock(int.add(position, size), x);
      const next = int.add(position, blockSize);
      head.write(0, int.fromBits(int.select(int.lt(next, size), next, 0)));
    },
  };
}
