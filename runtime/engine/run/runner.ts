/** The block loop: fires the clocks that are due, then lets the module run until the next one. */
import { STATUS } from '../../dsp/compiler/graph.ts';
import type { Timeline } from '../messages/timeline.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import { BadSampleTracer } from './bad-samples.ts';
import { Linker, type Precompiled } from './linker.ts';
import type { PdReceiver } from './pd-receiver.ts';
import { STAGED_BLOCKS, IoBuffers } from './io-buffers.ts';

export class Runner {
  readonly linker: Linker;
  readonly tracer: BadSampleTracer;
  private readonly io: IoBuffers;
  private readonly timeline: Timeline;
  /** The number of the first staged block, counted from the start of the render. */
  private firstBlock = 0;
  private stagedBlocks = 0;
  private deliveredFrames = 0;
  /** The staged block before which the current call ends. */
  private callEnd = 0;
  private isInCall = false;

  constructor(
    private readonly context: EngineContext,
    root: LiveCanvas,
    private readonly pd: PdReceiver,
    readonly channels: number,
  ) {
    this.io = new IoBuffers(context, context.options.input?.channels ?? 0, channels);
    this.timeline = context.timeline;
    this.linker = new Linker(context, root, this.io, {
      before: () => this.tellTime(),
      after: () => this.haltIfDue(),
    });
    this.tracer = new BadSampleTracer(context, this.linker, this.io);
  }

  get peak(): number {
    return this.io.peak;
  }

  linkIfStale(precompiled?: Precompiled): void {
    if (this.context.isGraphStale) this.linker.link(precompiled);
  }

  /** Returns the number of frames, which is short only once the patch has quit. */
  render(into: Float32Array): number {
    const { channels } = this;
    const wanted = Math.floor(into.length / channels);
    let done = 0;
    while (done < wanted) {
      if (this.deliveredFrames === this.stagedBlocks * BLOCK_SIZE) {
        this.stage(Math.min(STAGED_BLOCKS, Math.ceil((wanted - done) / BLOCK_SIZE)));
        if (this.stagedBlocks === 0) break;
      }
      const staged = this.io.view('out', this.stagedBlocks);
      const from = this.deliveredFrames * channels;
      const count = Math.min(staged.length - from, (wanted - done) * channels);
      into.set(count === staged.length ? staged : staged.subarray(from, from + count), done * channels);
      this.deliveredFrames += count / channels;
      done += count / channels;
    }
    return done;
  }

  private stage(blocks: number): void {
    const { context, pd } = this;
    this.firstBlock += this.stagedBlocks;
    this.stagedBlocks = this.deliveredFrames = 0;
    if (pd.hasQuit) return;
    context.budget.onPoll?.();
    this.readInput(blocks);

    let block = 0;
    while (block < blocks) {
      this.fireClocksOf(block);
      if (pd.hasQuit) break;
      block = pd.isDspOn ? this.compute(block, blocks) : this.rest(block, this.nextDueBlock(blocks));
      this.standAt(block);
    }
    this.stagedBlocks = block;
  }

  // Times stay inside these, because a fraction that is passed to a call is put on the heap.

  private fireClocksOf(block: number): void {
    this.context.scheduler.advanceTo(this.timeline.startOf(this.firstBlock + block + 1));
  }

  private nextDueBlock(latest: number): number {
    return (this.timeline.blockOf(this.context.scheduler.nextDue, this.firstBlock + latest) - this.firstBlock) | 0;
  }

  private standAt(block: number): void {
    this.context.scheduler.now = this.timeline.startOf(this.firstBlock + block);
  }

  private readInput(blocks: number): void {
    const { input } = this.context.options;
    if (!input) return;
    const frames = input.read(this.io.view('in', blocks));
    this.io.view('in', blocks).fill(0, frames * input.channels);
  }

  /** Returns the block at which the module stopped. */
  private compute(block: number, latest: number): number {
    const { io, tracer, context, firstBlock } = this;
    // Preparing the boxes may set a clock.
    this.linkIfStale();
    const end = (this.callEnd = tracer.isUnderWay ? block + 1 : Math.max(block + 1, this.nextDueBlock(latest)));
    io.write(STATUS.block, block);
    io.write(STATUS.halt, 0);
    io.setClock((firstBlock + block) * BLOCK_SIZE);
    this.isInCall = true;
    this.linker.run(end);
    this.isInCall = false;
    context.blocksComputed += io.read(STATUS.block) - block;
    tracer.afterBlocks();
    return io.read(STATUS.block);
  }

  private rest(block: number, end: number): number {
    const samplesPerBlock = BLOCK_SIZE * this.channels;
    this.io.view('out', end).fill(0, block * samplesPerBlock);
    return end;
  }

  private tellTime(): void {
    if (this.isInCall) this.standAt(this.io.read(STATUS.block) + 1);
  }

  private haltIfDue(): void {
    if (this.context.isGraphStale || this.nextDueBlock(this.callEnd) < this.callEnd) this.io.write(STATUS.halt, 1);
  }
}
