/** The block loop: fires the clocks that are due, then lets the module run until the next one. */
import { STATUS } from '../../dsp/compiler/graph.ts';
import type { Timeline } from '../messages/timeline.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { BLOCK_SIZE, type World } from '../patch/context.ts';
import { BadSampleHunt } from './bad-samples.ts';
import { Linker, type Precompiled } from './linker.ts';
import type { PdReceiver } from './pd-receiver.ts';
import { STAGED_BLOCKS, Staging } from './io-buffers.ts';

export class Runner {
  readonly linker: Linker;
  readonly hunt: BadSampleHunt;
  private readonly staging: Staging;
  private readonly timeline: Timeline;
  /** The number of the first staged block, counted from the start of the render. */
  private firstBlock = 0;
  private stagedBlocks = 0;
  private deliveredFrames = 0;
  /** The staged block before which the current call ends. */
  private callEnd = 0;
  private isInCall = false;

  constructor(
    private readonly world: World,
    root: LiveCanvas,
    private readonly pd: PdReceiver,
    readonly channels: number,
  ) {
    this.staging = new Staging(world, world.options.input?.channels ?? 0, channels);
    this.timeline = world.timeline;
    this.linker = new Linker(world, root, this.staging, {
      before: () => this.tellTime(),
      after: () => this.haltIfDue(),
    });
    this.hunt = new BadSampleHunt(world, this.linker, this.staging);
  }

  get peak(): number {
    return this.staging.peak;
  }

  linkIfStale(precompiled?: Precompiled): void {
    if (this.world.isGraphStale) this.linker.link(precompiled);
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
      const staged = this.staging.view('out', this.stagedBlocks);
      const from = this.deliveredFrames * channels;
      const count = Math.min(staged.length - from, (wanted - done) * channels);
      into.set(count === staged.length ? staged : staged.subarray(from, from + count), done * channels);
      this.deliveredFrames += count / channels;
      done += count / channels;
    }
    return done;
  }

  private stage(blocks: number): void {
    const { world, pd } = this;
    this.firstBlock += this.stagedBlocks;
    this.stagedBlocks = this.deliveredFrames = 0;
    if (pd.hasQuit) return;
    world.guard.onPoll?.();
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
    this.world.scheduler.advanceTo(this.timeline.startOf(this.firstBlock + block + 1));
  }

  private nextDueBlock(latest: number): number {
    return (this.timeline.blockOf(this.world.scheduler.nextDue, this.firstBlock + latest) - this.firstBlock) | 0;
  }

  private standAt(block: number): void {
    this.world.scheduler.now = this.timeline.startOf(this.firstBlock + block);
  }

  private readInput(blocks: number): void {
    const { input } = this.world.options;
    if (!input) return;
    const frames = input.read(this.staging.view('in', blocks));
    this.staging.view('in', blocks).fill(0, frames * input.channels);
  }

  /** Returns the block at which the module stopped. */
  private compute(block: number, latest: number): number {
    const { staging, hunt, world, firstBlock } = this;
    // Preparing the boxes may set a clock.
    this.linkIfStale();
    const end = (this.callEnd = hunt.isUnderWay ? block + 1 : Math.max(block + 1, this.nextDueBlock(latest)));
    staging.write(STATUS.block, block);
    staging.write(STATUS.halt, 0);
    staging.setClock((firstBlock + block) * BLOCK_SIZE);
    this.isInCall = true;
    this.linker.run(end);
    this.isInCall = false;
    world.blocksComputed += staging.read(STATUS.block) - block;
    hunt.afterBlocks();
    return staging.read(STATUS.block);
  }

  private rest(block: number, end: number): number {
    const samplesPerBlock = BLOCK_SIZE * this.channels;
    this.staging.view('out', end).fill(0, block * samplesPerBlock);
    return end;
  }

  private tellTime(): void {
    if (this.isInCall) this.standAt(this.staging.read(STATUS.block) + 1);
  }

  private haltIfDue(): void {
    if (this.world.isGraphStale || this.nextDueBlock(this.callEnd) < this.callEnd) this.staging.write(STATUS.halt, 1);
  }
}
