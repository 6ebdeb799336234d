/** Decides when messages are compiled, and which. */
import type { Procedure } from '../../../dsp/control/ir.ts';
import type { FanOut } from '../../messages/fan-out.ts';
import { BLOCK_SIZE, type EngineContext } from '../../patch/context.ts';
import type { LiveCanvas } from '../../patch/live-canvas.ts';
import { type Entry, layoutOf, MessageProgram, type SignalModule } from './program.ts';
import { MessageTracer } from './tracer.ts';

/** Compiling takes about as long as the closures take for so many messages. */
const [MESSAGES_TO_COMPILE, MESSAGES_PER_BOX] = [150_000, 50];
/** Those figures suit a patch of which little is busy. Where more is, each procedure must earn this many. */
const MESSAGES_PER_PROCEDURE = 300;
const MOST_PROCEDURES = 100_000;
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
    if (context.isGraphStale) return;
    const { compileMessagesAfter } = context.options;
    if (compileMessagesAfter === 0) return void (this.program ?? this.compile(MOST_PROCEDURES, true));

    const cost = this.patience * (compileMessagesAfter ?? MESSAGES_TO_COMPILE + MESSAGES_PER_BOX * context.boxCount);
    const sent = context.budget.uncompiledMessages - this.since.messages;
    const expected = this.forecast(sent, block - this.since.block, block);
    if (!(sent >= cost * SHARE_TO_FORECAST && expected >= cost)) return;
    this.release();
    const affordable = compileMessagesAfter === undefined ? expected / MESSAGES_PER_PROCEDURE : Infinity;
    const isCompiled = this.compile(Math.min(affordable, MOST_PROCEDURES), false);
    // After a failure, the next try waits for several times what this one expected.
    const spent = isCompiled ? this.patience : (this.patience * expected) / cost;
    this.patience = isCompiled && spent === 1 ? SECOND_COST : spent * BACK_OFF;
    this.since = undefined;
  }

  /** The messages that the rest of the render will send. If its length is not known, as many as so far. */
  private forecast(sent: number, inBlocks: number, block: number): number {
    const { expectedSeconds = 0, rate } = this.context.options;
    const blocksLeft = (expectedSeconds * rate) / BLOCK_SIZE - block;
    return blocksLeft > 0 ? (sent / inBlocks) * blocksLeft : sent;
  }

  private release(): void {
    this.program?.release();
    this.program = undefined;
  }

  private compile(mostProcedures: number, takesAll: boolean): boolean {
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
    const isTraced = tracer.finish(mostProcedures);

    const entries = candidates.filter(
      ({ procedure }) => procedure.callers === 0 && (takesAll || gainOf(procedure, tracer) >= LEAST_GAIN),
    );
    const layout = layoutOf(tracer);
    const isUseful = isTraced && entries.length + tracer.clocks.size > 0;
    const base = isUseful ? context.arena.allocate(layout.size) : undefined;
    if (base === undefined) tracer.validity.isValid = false;
    else this.program = new MessageProgram(context, tracer, entries, this.signals(), layout, base);
    return base !== undefined;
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
