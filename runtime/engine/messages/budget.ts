import { hintToRaise, type Limits } from './limits.ts';

/** Whatever can be blamed for a fault: in practice, a box. */
export interface ErrorSource {
  /** It is no box, so a runaway is laid to the next box instead. */
  readonly hasNoPosition?: boolean;
  warn(message: string, hint?: string): void;
  /** Ends the run. */
  refuse(message: string, hint?: string): never;
}

const STEPS_BETWEEN_POLLS = 1 << 16;

/** Counts the depth and the number of messages, to end a runaway. */
export class MessageBudget {
  depth = 0;
  onPoll: (() => void) | undefined;
  private steps = 0;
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

  /** As `spend`, but it never throws: the next message pays. */
  chargeLater(steps: number): void {
    this.steps += steps;
  }

  /** False if the message must be dropped. Otherwise the caller lowers `depth` when it has been delivered. */
  enter(errorSource: ErrorSource, steps = 1): boolean {
    this.charge(steps, errorSource);
    if (this.depth >= this.limits.depth) return this.overflow(errorSource);
    this.depth++;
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
