/** The state of a [counter], in the language of handlers that can be compiled. */
import { type Box, flow, type Outlet, type Value } from '../../../runtime/authoring/index.ts';
import { toInt } from '../../shared/messages.ts';
import { floatsOf } from '../parts.ts';

const { add, and, eq, ge, gt, le, lt, max, min, ne, neg, not, or, select, stored, sub, when } = flow;

export const [UP, DOWN, UP_AND_DOWN] = [0, 1, 2];
const LARGEST = 2 ** 24;

/** One end of the count, and the outlet that tells of reaching it. */
class End {
  readonly usual: flow.Stored;
  /** Where this round turns. A jump outside the range moves it for one round. */
  readonly current: flow.Stored;
  private readonly isRaised = stored();

  constructor(
    start: number,
    private readonly outlet: Outlet,
  ) {
    [this.usual, this.current] = [stored(start), stored(start)];
  }

  set(value: Value): void {
    this.usual.set(value);
    this.current.set(value);
  }

  report(isReached: Value, asBang: Value): void {
    const wasRaised = this.isRaised.get();
    this.isRaised.set(and(isReached, not(asBang)));
    const sendFlag = () => when(or(isReached, wasRaised), () => this.outlet.float(isReached));
    when(and(isReached, asBang), () => this.outlet.bang(), sendFlag);
  }
}

export class Count {
  readonly low: End;
  readonly high: End;
  readonly carriesBangs = stored();
  readonly isAncient = stored();
  private readonly bounces = stored();
  private readonly step = stored(1);
  private readonly rounds = stored();
  private readonly count: flow.Stored;

  constructor(private readonly box: Box) {
    const values = floatsOf(box.args).slice(0, 3).map(toInt);
    const mode = values.length === 3 ? values.shift()! : UP;
    const ends = values.length === 2 ? values.sort((a, b) => a - b) : [0, values[0] ?? LARGEST];
    [this.low, this.high] = ends.map((end, i) => new End(end, box.outlets[i + 1]));
    this.count = stored(mode === DOWN ? ends[1] + 1 : ends[0] - 1);
    this.setMode(mode);
  }

  setMode(mode: Value): void {
    this.bounces.set(eq(mode, UP_AND_DOWN));
    this.step.set(select(eq(mode, UP_AND_DOWN), this.step.get(), select(eq(mode, DOWN), -1, 1)));
  }

  reverse(): void {
    this.step.set(neg(this.step.get()));
  }

  /** With a step, it moves that way once and does not bounce. */
  advance(ownStep?: number): void {
    const [low, high, step] = [this.low.current.get(), this.high.current.get(), ownStep ?? this.step.get()];
    const next = add(this.count.get(), step);
    const hasOverrun = select(gt(step, 0), gt(next, high), lt(next, low));
    const turns = ownStep ? 0 : and(hasOverrun, this.bounces.get());
    const heading = select(turns, neg(step), step);
    const restart = select(gt(heading, 0), add(low, turns), sub(high, turns));
    const count = max(low, min(high, select(hasOverrun, restart, next)));
    if (!ownStep) this.step.set(heading);
    this.send(count, and(gt(heading, 0), ge(count, high)), and(lt(heading, 0), le(count, low)));
  }

  /** Makes a value the next one. */
  prepare(value: Value): void {
    this.count.set(sub(value, this.step.get()));
  }

  /** Sends a value, with the flag of an end that it reaches. */
  arrive(value: Value): void {
    const step = this.step.get();
    this.send(value, this.isAtTop(value), and(lt(step, 0), le(value, this.low.current.get())));
  }

  /** Sends a value. At the top, it counts a round but raises no flag. */
  jump(value: Value): void {
    this.count.set(value);
    const lowerFlag = () => when(gt(this.step.get(), 0), () => this.high.report(0, 0));
    when(this.isAtTop(value), () => this.countRound(), lowerFlag);
    this.box.outlets[0].float(value);
  }

  includes(value: Value): Value {
    return and(ge(value, this.low.current.get()), le(value, this.high.current.get()));
  }

  /** Widens the range for one round, or in the ancient mode sets the minimum. */
  reach(value: Value): void {
    const [low, high] = [this.low.current.get(), this.high.current.get()];
    const widen = () => {
      this.low.current.set(min(value, low));
      this.high.current.set(select(lt(value, low), high, max(value, high)));
    };
    when(ne(this.isAncient.get(), 0), () => this.low.set(value), widen);
  }

  /** Ends what a jump outside the range began. */
  restoreRange(): void {
    for (const end of [this.low, this.high]) end.current.set(end.usual.get());
  }

  private isAtTop(value: Value): Value {
    return and(gt(this.step.get(), 0), ge(value, this.high.current.get()));
  }

  private countRound(): void {
    this.rounds.set(add(this.rounds.get(), 1));
    this.box.outlets[3].float(this.rounds.get());
  }

  private send(count: Value, isAtTop: Value, isAtBottom: Value): void {
    this.count.set(count);
    when(or(isAtTop, isAtBottom), () => this.restoreRange());
    when(isAtTop, () => this.countRound());
    this.high.report(isAtTop, this.carriesBangs.get());
    when(not(isAtTop), () => this.low.report(isAtBottom, this.carriesBangs.get()));
    this.box.outlets[0].float(count);
  }
}
