import type { Score } from '../../engine/patch/options.ts';

/** In seconds: the part of a run that is kept. A loop starts late, after some turns to warm up. */
export interface KeptSpan {
  readonly start: number;
  readonly length: number;
}

/** The score in every turn of a loop. It says so if the render ends before the score does. */
export function fitScore(score: Score, { start, length }: KeptSpan, warn: (message: string) => void): Score {
  const late = score.filter(({ time }) => time >= length);
  if (late.length > 0) {
    const last = late.reduce((latest, { time }) => Math.max(latest, time), 0);
    const which = late.length > 1 ? `${late.length} timed values, the last` : `the value for "${late[0].name}"`;
    warn(`the render ends at ${Number(length.toFixed(3))} s, before ${which} at ${last} s`);
  }
  if (start === 0) return score;
  const turns = Array.from({ length: Math.floor(start / length + 1e-9) + 1 }, (_, turn) => start - turn * length);
  const inTime = score.filter(({ time }) => time < length);
  return turns.reverse().flatMap((turn) => inTime.map((event) => ({ ...event, time: Math.max(0, turn + event.time) })));
}
