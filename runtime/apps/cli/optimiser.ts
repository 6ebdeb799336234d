/**
 * While a large patch loads and its messages are compiled, V8 would optimise that code on other threads. This takes
 * longer than the work itself and is ready only once the work is over, so it just keeps the cores from the render.
 */
import * as v8 from 'node:v8';

/** A shorter text loads before the optimiser wakes, unless it uses many abstractions. */
const FEWEST_BYTES = 10_000;
/** The engine polls at its first box, and then after about every 650. */
const FEWEST_POLLS = 2;
/** Work that goes on for longer than this does earn it back. */
const PAUSE_MICROSECONDS = 500_000;

export class OptimiserPause {
  private loadingPolls: number | undefined = 0;
  /** The processor time at which it ends, while it lasts. */
  private end: number | undefined;

  constructor(patchBytes: number) {
    if (patchBytes >= FEWEST_BYTES) this.begin();
  }

  /** For the engine. */
  readonly onPoll = (): void => {
    if (this.loadingPolls !== undefined && ++this.loadingPolls === FEWEST_POLLS) this.begin();
    else if (this.end !== undefined && process.cpuUsage().user > this.end) this.finish();
  };

  /** From now on, it no longer begins. */
  noteLoaded(): void {
    this.loadingPolls = undefined;
  }

  /** V8 takes a code cache only with the flags that it was made with, so this must come before the process ends. */
  finish(): void {
    if (this.end !== undefined) v8.setFlagsFromString('--opt');
    this.end = undefined;
  }

  private begin(): void {
    v8.setFlagsFromString('--no-opt');
    this.end = process.cpuUsage().user + PAUSE_MICROSECONDS;
    this.noteLoaded();
  }
}
