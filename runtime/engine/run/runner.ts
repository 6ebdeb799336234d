/** The block loop: fires the clocks that are due, then lets the module run until the next that is not compiled. */
import { STATUS } from '../../dsp/compiler/graph.ts';
import type { Timeline } from '../messages/timeline.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import { BadSampleTracer } from './bad-samples.ts';
import { HotMessages } from './compiled/hot-messages.ts';
import type { MessageProgram } from './compiled/program.ts';
import { Linker, type Precompiled } from './linker.ts';
import type { PdReceiver } from './pd-receiver.ts';
import { STAGED_BLOCKS, IoBuffers } from './io-buffers.ts';

export class Runner {
  readonly linker: Linker;
  readonly tracer: BadSampleTracer;
  readonly messages: HotMessages;
  private readonly io: IoBuffers;
  private readonly timeline: Timeline;
  /** The number of the first staged block, counted from the start of the render. */
  private firstBlock = 0;
  private stagedBlocks = 0;
  private deliveredFrames = 0;
  /** The staged block before which the current call ends. */
  private callEnd = 0;
  private isInCall = false;
  /** The staged blocks that `blocksComputed` has counted or passed over. */
  private countedBlocks = 0;
  /** The compiled messages that fire their own clocks during the current call. */
  private player: MessageProgram | undefined = undefined;
  /** Whether some clocks of the next block have fired. */
  private isAmidClocks = false;

  constructor(
    private readonly context: EngineContext,
    root: LiveCanvas,
    private readonly pd: PdReceiver,
    readonly channels: number,
  ) {
    this.io = new IoBuffers(context, context.options.input?.channels ?? 0, channels);
    this.timeline = context.timeline;
    this.linker = new Linker(context, root, this.io, {
      beforeLink: () => this.messages.program?.invalidate(),
      beforeRoutines: () => this.tellTime(),
      afterRoutines: () => this.haltIfDue(),
    });
    this.messages = new HotMessages(context, root, () => ({
      run: this.linker.run,
      status: this.io.status,
      onInterrupt: () => this.endCall(),
    }));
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
    this.messages.update(this.firstBlock);
    this.tellBlockEnds(blocks);
    this.readInput(blocks);

    let block = 0;
    while (block < blocks) {
      this.fireClocksOf(block);
      if (pd.hasQuit) break;
      block = pd.isDspOn ? this.compute(block, blocks) : this.rest(block, this.nextDueBlock(blocks));
      if (!this.isAmidClocks) this.standAt(block);
    }
    this.stagedBlocks = block;
  }

  // These take block numbers, because V8 allocates a double that is passed to a call.

  private tellBlockEnds(blocks: number): void {
    const { program } = this.messages;
    if (!program) return;
    for (let i = 0; i < blocks; i++) program.setBlockEnd(i, this.timeline.startOf(this.firstBlock + i + 1));
  }

  private fireClocksOf(block: number): void {
    if (!this.isAmidClocks) this.context.budget.refill();
    this.isAmidClocks = false;
    this.context.scheduler.advanceTo(this.timeline.startOf(this.firstBlock + block + 1));
  }

  private nextDueBlock(latest: number): number {
    const { scheduler } = this.context;
    const due = this.player ? scheduler.nextUncompiledDue : scheduler.nextDue;
    return (this.timeline.blockOf(due, this.firstBlock + latest) - this.firstBlock) | 0;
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
    const { io, tracer, firstBlock } = this;
    // Preparing the boxes may set a clock.
    this.linkIfStale();
    const { program } = this.messages;
    this.player = program?.isValid ? program : undefined;
    const end = (this.callEnd = tracer.isUnderWay ? block + 1 : Math.max(block + 1, this.nextDueBlock(latest)));
    io.write(STATUS.block, block);
    io.write(STATUS.halt, 0);
    io.setClock((firstBlock + block) * BLOCK_SIZE);
    this.isInCall = true;
    this.countedBlocks = block;
    if (this.player) this.isAmidClocks = this.player.play(end);
    else this.linker.run(end);
    if (this.isInCall) this.endCall();
    return this.countedBlocks;
  }

  private endCall(): void {
    const block = this.io.read(STATUS.block);
    this.isInCall = false;
    this.player = undefined;
    this.context.blocksComputed += block - this.countedBlocks;
    this.countedBlocks = block;
    this.tracer.afterBlocks();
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
    const { context, player, callEnd } = this;
    const hasChanged = context.isGraphStale || (player !== undefined && (player.hasNewTime || !player.isValid));
    if (hasChanged || this.nextDueBlock(callEnd) < callEnd) this.io.write(STATUS.halt, 1);
  }
}
