/**
 * While a patch loads, V8 would optimise the loader on other threads. That takes longer than the load itself, and is
 * ready only once the load is over, so it just keeps the cores from the render. Only a huge patch earns it back.
 */
import * as v8 from 'node:v8';

/** Between these sizes a load is neither too short to wake the optimiser, nor long enough to gain from it. */
const [FEWEST_BYTES, MOST_BYTES] = [10_000, 1_000_000];
/** The same in polls, of which the engine makes one for about 650 boxes. */
const [FIRST_POLL, LAST_POLL] = [2, 24];

/** `load` must pass `onPoll` to the engine. */
export function withoutOptimiser<Loaded>(bytes: number, load: (onPoll: () => void) => Loaded): Loaded {
  let isPaused = false;
  let polls = bytes > MOST_BYTES ? Infinity : 0;
  function pause(wanted: boolean): void {
    if (wanted !== isPaused) v8.setFlagsFromString(wanted ? '--no-opt' : '--opt');
    isPaused = wanted;
  }
  pause(bytes >= FEWEST_BYTES && bytes <= MOST_BYTES);
  try {
    return load(() => {
      if (++polls >= FIRST_POLL) pause(polls < LAST_POLL);
    });
  } finally {
    polls = Infinity;
    pause(false);
  }
}
