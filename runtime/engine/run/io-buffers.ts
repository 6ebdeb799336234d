import { STATUS } from '../../dsp/compiler/graph.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import { allocateOrRefuse } from '../memory/buffer.ts';

/** The most blocks computed in one call. Their frames stay in the processor's cache. */
export const STAGED_BLOCKS = 64;

interface Frames {
  readonly address: number;
  readonly channels: number;
}

/** The interleaved frames that go into and come out of the module, and the words that steer it. */
export class IoBuffers {
  readonly in: Frames;
  readonly out: Frames;
  readonly status: number;
  private readonly views = { in: [] as Float32Array[], out: [] as Float32Array[] };

  constructor(
    private readonly context: EngineContext,
    inputChannels: number,
    channels: number,
  ) {
    const allocate = (bytes: number) => allocateOrRefuse(context.arena, bytes, context);
    const frames = (count: number) => ({ address: allocate(4 * STAGED_BLOCKS * BLOCK_SIZE * count), channels: count });
    this.in = frames(inputChannels);
    this.out = frames(channels);
    this.status = allocate(STATUS.bytes);
  }

  /** The first `blocks` blocks. Views are kept, so that steady rendering allocates nothing. */
  view(direction: 'in' | 'out', blocks: number): Float32Array {
    const { f32 } = this.context.arena;
    const known = this.views[direction][blocks];
    if (known?.length) return known;
    const { address, channels } = this[direction];
    return (this.views[direction][blocks] = f32.subarray(address / 4, address / 4 + blocks * BLOCK_SIZE * channels));
  }

  read(word: number): number {
    return this.context.arena.i32[(this.status + word) >> 2];
  }

  write(word: number, value: number): void {
    this.context.arena.i32[(this.status + word) >> 2] = value;
  }

  setClock(samples: number): void {
    this.context.arena.f64[(this.status + STATUS.clock) >> 3] = samples;
  }

  /** The largest magnitude so far. */
  get peak(): number {
    const first = (this.status + STATUS.peak) >> 2;
    return Math.max(...this.context.arena.f32.subarray(first, first + 4));
  }
}
