import { giveUp, giveUpIfTracing, tracing } from '../../dsp/control/trace.ts';
import { hintToRaise, type Limits } from './limits.ts';

/** What a warning or an error is attributed to, which is usually a box. */
export interface ErrorSource {
  /** The limit error waits for the next real box, so that it has a position. */
  readonly hasNoPosition?: boolean;
  warn(message: string, hint?: string): void;
  /** Ends the run. */
  refuse(message: string, hint?: string): never;
}

const STEPS_BETWEEN_POLLS = 1 << 16;
/** More steps at once than this are charged by the closures. */
const MOST_COMPILED_STEPS = 64;

/** Counts the depth and the number of messages, to end a runaway. */
export class MessageBudget {
  depth = 0;
  onPoll: (() => void) | undefined;
  steps = 0;
  /** All that the closures have ever delivered. */
  uncompiledMessages = 0;
  private nextCheck = 0;

  constructor(
    private readonly limits: Limits,
    private readonly keepGoing: boolean,
  ) {}

  /** Logical time has moved on, so the count starts again. */
  refill(): void {
    this.steps = 0;
    this.nextCheck = Math.min(STEPS_BETWEEN_POLLS, this.limits.messages);
  }

  charge(steps: number, errorSource: ErrorSource): void {
    if ((this.steps += steps) > this.nextCheck) this.check(errorSource);
  }

  /** As `charge`, for a box, whose handler may be traced. */
  spend(steps: number, errorSource: ErrorSource): void {
    const { recorder } = tracing;
    if (!recorder) return this.charge(steps, errorSource);
    if (!Number.isInteger(steps) || steps > MOST_COMPILED_STEPS) giveUp();
    recorder.step(() => this.charge(steps, errorSource), [], steps);
  }

  /** As `charge`, but it never throws: the next message pays. It goes before an effect that cannot be traced. */
  chargeLater(steps: number): void {
    giveUpIfTracing();
    this.steps += steps;
  }

  /** The same for work that can be traced. */
  count(steps: number): void {
    if (tracing.recorder) tracing.recorder.count(steps);
    else this.steps += steps;
  }

  /** The whole steps until the next poll, or until `margin` before the limit; -1 if that is past. */
  fuel(margin: number): number {
    return Math.max(-1, Math.floor(Math.min(this.nextCheck, this.limits.messages - margin) - this.steps));
  }

  /** The same just after `refill`. */
  fuelWhenFull(margin: number): number {
    return Math.max(-1, Math.floor(Math.min(STEPS_BETWEEN_POLLS, this.limits.messages - margin)));
  }

  /** False if the message must be dropped. Otherwise the caller lowers `depth` when it has been delivered. */
  enter(errorSource: ErrorSource, steps = 1): boolean {
    this.charge(steps, errorSource);
    if (this.depth >= this.limits.depth) return this.overflow(errorSource);
    this.depth++;
    this.uncompiledMessages++;
    return true;
  }

  private overflow(errorSource: ErrorSource): false {
    const message = `stack overflow: a message loop is ${this.limits.depth} deep`;
    const hint = `Break the loop with a cold inlet or a [delay]. ${hintToRaise('depth')}`;
    if (!this.keepGoing) errorSource.refuse(message, hint);
    errorSource.warn(message, hint);
    return false;
  }

  private check(errorSource: ErrorSource): void {
    const { messages } = this.limits;
    if (this.steps > messages && !errorSource.hasNoPosition) {
      const message = `a loop does not end: over ${messages} messages and steps while no time has passed`;
      errorSource.refuse(message, hintToRaise('messages'));
    }
    this.nextCheck = Math.min(this.steps + STEPS_BETWEEN_POLLS, messages);
    this.onPoll?.();
  }
}
