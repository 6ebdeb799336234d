/** Decides when messages are compiled, and which. */
import type { Procedure } from '../../../dsp/control/ir.ts';
import type { FanOut } from '../../messages/fan-out.ts';
import { BLOCK_SIZE, type EngineContext } from '../../patch/context.ts';
import type { LiveCanvas } from '../../patch/live-canvas.ts';
import { type Entry, layoutOf, MessageProgram, type SignalModule } from './program.ts';
import { MessageTracer } from './tracer.ts';

/** Compiling takes about as long as the closures take for so many messages. */
const [MESSAGES_TO_COMPILE, MESSAGES_PER_BOX] = [150_000, 50];
/** After this share of them, their rate is known well enough to tell how many more a render will send. */
const SHARE_TO_FORECAST = 1 / 32;
/**
 * A second compilation costs less, as the compiler has warmed up. Each later one must earn more, so that a patch
 * that keeps changing loses little.
 */
const [SECOND_COST, BACK_OFF] = [0.5, 4];
/** An outlet that has sent fewer bangs or floats is not worth a way in. */
const FEWEST_SENT = 32;
/** A way in costs about as much as this many messages. */
const LEAST_GAIN = 3;
const MOST_PROCEDURES_WEIGHED = 32;

export class HotMessages {
  program: MessageProgram | undefined;
  private patience = 1;
  /** The block at which the wait began, and the budget's count of messages then. */
  private since: { readonly block: number; readonly messages: number } | undefined;

  constructor(
    private readonly context: EngineContext,
    private readonly root: LiveCanvas,
    private readonly signals: () => SignalModule,
  ) {}

  /** To be called between blocks, while no message is under way. */
  update(block: number): void {
    const { context } = this;
    if (this.program?.isValid === false) this.release();
    // What was sent at load will not be sent again.
    this.since ??= { block, messages: context.budget.uncompiledMessages };
    if (context.isGraphStale || !this.isDue(block)) return;
    this.release();
    this.compile(context.options.compileMessagesAfter === 0);
    this.patience = this.patience === 1 ? SECOND_COST : this.patience * BACK_OFF;
    this.since = undefined;
  }

  /** Whether the rest of the render will earn the cost back. If its length is not known, the past must do. */
  private isDue(block: number): boolean {
    const { budget, boxCount, options } = this.context;
    const { compileMessagesAfter, expectedSeconds = 0, rate } = options;
    if (compileMessagesAfter === 0) return !this.program;
    const cost = this.patience * (compileMessagesAfter ?? MESSAGES_TO_COMPILE + MESSAGES_PER_BOX * boxCount);
    const sent = budget.uncompiledMessages - this.since!.messages;
    const blocksLeft = (expectedSeconds * rate) / BLOCK_SIZE - block;
    if (blocksLeft <= 0) return sent >= cost;
    return sent >= cost * SHARE_TO_FORECAST && (sent / (block - this.since!.block)) * blocksLeft >= cost;
  }

  private release(): void {
    this.program?.release();
    this.program = undefined;
  }

  private compile(takesAll: boolean): void {
    const { context } = this;
    const tracer = new MessageTracer(context.arena, context.scheduler);
    for (const clock of context.scheduler.waiting()) tracer.numberOf(clock);
    const candidates: Entry[] = [];
    const consider = (fanOut: FanOut) => {
      const fewest = takesAll && fanOut.isConnected ? 0 : FEWEST_SENT;
      if (fanOut.bangs >= fewest) candidates.push({ fanOut, procedure: tracer.deliveryOf(fanOut, 'bang', []) });
      if (fanOut.floats >= fewest) candidates.push({ fanOut, procedure: tracer.deliveryOf(fanOut, 'float', [0]) });
    };
    for (const box of this.root.descendants()) {
      box.outlets.forEach(consider);
      context.scheduler.usedClocksOf(box)?.forEach((clock) => tracer.numberOf(clock));
    }
    context.channels.forEach(consider);
    tracer.finish();

    const entries = candidates.filter(
      ({ procedure }) => procedure.callers === 0 && (takesAll || gainOf(procedure, tracer) >= LEAST_GAIN),
    );
    if (entries.length === 0 && tracer.clocks.size === 0) return;
    const layout = layoutOf(tracer);
    const base = context.arena.allocate(layout.size);
    if (base !== undefined) this.program = new MessageProgram(context, tracer, entries, this.signals(), layout, base);
  }
}

function gainOf(first: Procedure, { gains }: MessageTracer): number {
  const reached = new Set([first]);
  let gain = 0;
  for (const procedure of reached) {
    gain += gains.get(procedure) ?? 0;
    if (reached.size < MOST_PROCEDURES_WEIGHED) for (const callee of procedure.callees) reached.add(callee);
  }
  return gain;
}
