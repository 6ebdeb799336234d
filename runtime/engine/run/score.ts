import type { Score } from '../patch/options.ts';

/** Plays a score from logical time 0 on. Only its next event waits in the scheduler. */
export function playScore(
  score: Score,
  schedule: (milliseconds: number, callback: () => void) => void,
  deliver: (event: Score[number]) => void,
): void {
  const events = score.toSorted((a, b) => a.time - b.time);
  let next = 0;
  function wait(): void {
    if (next < events.length) schedule(1000 * events[next].time, playDue);
  }
  function playDue(): void {
    const { time } = events[next];
    while (events[next]?.time === time) deliver(events[next++]);
    wait();
  }
  wait();
}
