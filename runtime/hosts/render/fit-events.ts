/** Fits timed events to a run, which for a loop is longer than the sound that is kept. */
import type { Score } from '../../engine/patch/options.ts';
import { type Turn, turnsOf } from '../../sound/mastering/loop.ts';
import type { MidiSong } from '../../tools/midi/play.ts';
import type { SentMidi } from './run.ts';

/** In frames. A loop's run is its intro, a warm-up and the loop. Any other is its `frames` and a tail. */
export interface Timing {
  readonly rate: number;
  readonly isLoop: boolean;
  readonly intro: number;
  readonly frames: number;
  readonly total: number;
}

function turnsIn({ intro, frames, rate, total }: Timing): Turn[] {
  const turns = [];
  for (const turn of turnsOf(intro, frames, rate)) {
    if (turn.at >= total) break;
    turns.push(turn);
  }
  return turns;
}

/** The song in every turn of a loop, or else cut where the tail begins. */
export async function fitSong(song: MidiSong, timing: Timing): Promise<MidiSong> {
  const { arrange } = await import('../../tools/midi/arrange.ts');
  const { rate, isLoop, frames } = timing;
  const time = (frame: number) => (1000 * frame) / rate;
  const turns = isLoop ? turnsIn(timing) : [{ from: 0, to: frames, at: 0 }];
  const passages = turns.map(({ from, to, at }) => ({ from: time(from), to: time(to), at: time(at) }));
  return arrange(song, passages, rate, isLoop);
}

/** The score in every turn of a loop. It says so if the render ends before the score does. */
export function fitScore(score: Score, timing: Timing, warn: (message: string) => void): Score {
  const { rate, isLoop, intro, frames, total } = timing;
  const length = (isLoop ? intro + frames : total) / rate;
  const late = score.filter(({ time }) => time >= length);
  if (late.length > 0) {
    const last = late.reduce((latest, { time }) => Math.max(latest, time), 0);
    const which = late.length > 1 ? `${late.length} timed values, the last` : `the value for "${late[0].name}"`;
    warn(`the render ends at ${Number(length.toFixed(3))} s, before ${which} at ${last} s`);
  }
  if (!isLoop) return score;
  return turnsIn(timing).flatMap(({ from, to, at }) =>
    score
      .filter(({ time }) => time >= from / rate && time < to / rate)
      .map((event) => ({ ...event, time: event.time + (at - from) / rate })),
  );
}

/** Passes on the MIDI that is sent outside a loop's warm-up, timed as the sound is. */
export function keptMidi({ rate, isLoop, intro, frames, total }: Timing, onMidi: (sent: SentMidi) => void) {
  // A little early, so that rounding cannot move an event at an edge to the part before it.
  const edge = (frame: number) => (1000 * frame) / rate - 1e-6;
  const warmUp = isLoop ? total - frames - intro : 0;
  return (sent: SentMidi): void => {
    if (sent.milliseconds < edge(intro)) onMidi(sent);
    else if (sent.milliseconds >= edge(intro + warmUp) && sent.milliseconds < edge(total)) {
      onMidi({ ...sent, milliseconds: sent.milliseconds - (1000 * warmUp) / rate });
    }
  };
}
