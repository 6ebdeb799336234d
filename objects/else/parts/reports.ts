/** Messages about what a kernel has done. */
import { cell, int, type Mask, type Outlet, type SignalBox, state } from '../../../runtime/authoring/index.ts';

const ENGINE_BLOCK = 64;
/** In samples: enough to put a clock clear of the edge between two blocks. */
const PAST_THE_EDGE = 0.125;

/**
 * Gives a function for `prepare`, after which `look` is called between blocks. A clock in every block keeps the engine
 * from running many at once, so nothing is done for an outlet without a cord.
 */
export function watching(box: SignalBox, outlet: Outlet, look: () => void): () => void {
  const clock = box.clock(() => {
    wait();
    look();
  });
  function wait(): void {
    const now = box.sampleAfter(0);
    const edge = (Math.floor((now + PAST_THE_EDGE) / ENGINE_BLOCK) + 1) * ENGINE_BLOCK;
    clock.delay(((edge + PAST_THE_EDGE - now) * 1000) / box.rate);
  }
  return () => {
    if (outlet.isConnected && box.channelIndex === 0 && clock.due === undefined) wait();
  };
}

const HAPPENED = cell('happened', 'i32', { observed: true });
const ACTIVE = cell('active', 'i32', { observed: true });

/** In a kernel: notes an event for `bangOnEvent` or `statusOutlet`. */
export function noteEvent(condition: Mask): void {
  const happened = state(HAPPENED);
  happened.set(int.select(condition, 1, happened.value));
}

/** In a kernel: says whether it is running, for `statusOutlet`. */
export function noteActivity(isActive: Mask): void {
  noteEvent(isActive);
  state(ACTIVE).set(int.select(isActive, 1, 0));
}

/** For `prepare`: bangs after each block in which the kernel noted an event. */
export function bangOnEvent(box: SignalBox, outlet: Outlet): () => void {
  const happened = box.cell(HAPPENED);
  return watching(box, outlet, () => {
    if (happened.get() === 0) return;
    happened.set(0);
    outlet.bang();
  });
}

export interface Status {
  /** Sends the 1 at once, so that it can switch on the canvas that holds the kernel. */
  start(): void;
  readonly prepare: () => void;
}

/** Sends 1 when the kernel starts to run, and 0 when it has finished. */
export function statusOutlet(box: SignalBox, outlet: Outlet): Status {
  const [happened, active] = [box.cell(HAPPENED), box.cell(ACTIVE)];
  let isRunning = false;
  function report(next: boolean): void {
    if (next === isRunning || box.channelIndex > 0) return;
    isRunning = next;
    outlet.float(next ? 1 : 0);
  }
  return {
    start() {
      active.set(1);
      report(true);
    },
    prepare: watching(box, outlet, () => {
      if (happened.get() !== 0) report(true);
      happened.set(0);
      if (active.get() === 0) report(false);
    }),
  };
}
