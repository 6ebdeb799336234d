/** A param that a host may change at every sample, which reaches its inlets as a signal. */
import { TICKS_PER_MILLISECOND } from '../../authoring/box.ts';
import { buffer } from '../../dsp/kernel/buffer.ts';
import { StoredBuffer } from '../memory/buffer.ts';
import { ScheduledClock } from '../messages/scheduler.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { Param } from '../patch/param.ts';
import { SignalState } from '../patch/signal-state.ts';
import type { BoxInlet } from './param-inlets.ts';

/** For each box, the inlets that take a param's signal, with the state of the kernel that reads it. */
export const paramFeeds = () => new WeakMap<LiveBox, Map<number, SignalState>>();

export const readParamSignal = () => buffer('samples').readBlock(0);

export class ParamSignal {
  /** What the inlets read in the next block. */
  private readonly block: StoredBuffer;
  /** Fires once in each block, until the samples are steady again. */
  private readonly clock: ScheduledClock;
  private coming: Float32Array | undefined = undefined;
  private position = 0;

  private constructor(
    private readonly context: EngineContext,
    private readonly param: Param,
  ) {
    this.block = new StoredBuffer(context.arena, context, BLOCK_SIZE);
    this.block.samples.fill(param.value as number);
    this.clock = new ScheduledClock(context.scheduler, () => this.fillBlock(), context);
    param.follow(() => this.step());
  }

  static of(param: Param, inlets: readonly BoxInlet[]): ParamSignal {
    const { context } = inlets[0].box;
    context.isGraphStale = true;
    const [signal, feeds] = [new ParamSignal(context, param), context.shared(paramFeeds)];
    for (const { box, inlet } of inlets) {
      const state = new SignalState(context);
      state.bind('samples', signal.block);
      feeds.set(box, (feeds.get(box) ?? new Map<number, SignalState>()).set(inlet, state));
    }
    return signal;
  }

  /** Gives the values of the next whole blocks. The param then stays at the last. They must not change meanwhile. */
  play(samples: Float32Array): void {
    this.coming = samples;
    this.position = 0;
    this.param.value = samples[samples.length - 1];
    this.fillBlock();
  }

  private fillBlock(): void {
    const { coming, position } = this;
    const { samples } = this.block;
    if (!coming || position >= coming.length) return void samples.fill(this.param.value as number);
    for (let i = 0; i < BLOCK_SIZE; i++) samples[i] = coming[position + i];
    this.position += BLOCK_SIZE;
    this.wakeInNextBlock();
  }

  /** A message changes the signal on the sample of its logical time. */
  private step(): void {
    this.coming = undefined;
    this.block.samples.fill(this.param.value as number, this.frame() % BLOCK_SIZE);
    this.wakeInNextBlock();
  }

  private frame(): number {
    const { scheduler, timeline } = this.context;
    const block = timeline.blockOf(scheduler.now, Number.MAX_SAFE_INTEGER);
    const framesPerTick = this.context.options.rate / (1000 * TICKS_PER_MILLISECOND);
    const within = Math.floor((scheduler.now - timeline.startOf(block)) * framesPerTick);
    return block * BLOCK_SIZE + Math.min(within, BLOCK_SIZE - 1);
  }

  private wakeInNextBlock(): void {
    this.clock.at(this.context.timeline.startOf(Math.floor(this.frame() / BLOCK_SIZE) + 1));
  }
}
