/** Fits a song to a render: cuts it where the tail begins, or repeats it in every turn of a loop. */
import type { MidiSong } from './play.ts';

type Events = MidiSong['events'];

/** A stretch of the song, in milliseconds, and when it is played. */
export interface Passage {
  readonly from: number;
  readonly to: number;
  readonly at: number;
}

const [NOTE_OFF, NOTE_ON, CONTROL] = [0x80, 0x90, 0xb0];
/** Sustain, sostenuto and hold 2. */
const PEDALS = [64, 66, 69];

const isNoteOn = ([status, , velocity]: readonly number[]) => (status & 0xf0) === NOTE_ON && velocity > 0;
const isNoteOff = (bytes: readonly number[]) => [NOTE_OFF, NOTE_ON].includes(bytes[0] & 0xf0) && !isNoteOn(bytes);

/** The keys and pedals that are down. */
class Held {
  /** By channel and key. A key may be struck again before it is released. */
  private readonly keys = new Map<number, number>();
  private readonly pedals = new Set<number>();

  /** Returns false for the release of a key that is not down. */
  follow(bytes: readonly number[]): boolean {
    const [status, number, value] = bytes;
    const id = (status & 0x0f) * 256 + number;
    const strikes = this.keys.get(id) ?? 0;
    if (isNoteOff(bytes) && strikes === 0) return false;
    if (isNoteOn(bytes) || isNoteOff(bytes)) this.keys.set(id, strikes + (isNoteOn(bytes) ? 1 : -1));
    else if ((status & 0xf0) === CONTROL && PEDALS.includes(number)) this.pedals[value > 0 ? 'add' : 'delete'](id);
    return true;
  }

  /** The messages that let go of them all. */
  release(): number[][] {
    const off = (kind: number, id: number) => [kind | (id >> 8), id & 0xff, 0];
    const messages = [
      ...[...this.keys].flatMap(([id, strikes]) => Array.from({ length: strikes }, () => off(NOTE_OFF, id))),
      ...[...this.pedals].map((id) => off(CONTROL, id)),
    ];
    this.keys.clear();
    this.pedals.clear();
    return messages;
  }
}

/** The events of a passage, at the times at which they are played. `margin` allows for times rounded to frames. */
function eventsOf({ events }: MidiSong, { from, to, at }: Passage, margin: number): Events {
  return events
    .filter(({ milliseconds }) => milliseconds >= from - margin && milliseconds < to - margin)
    .map(({ milliseconds, bytes }) => ({ milliseconds: at + Math.max(milliseconds - from, 0), bytes }));
}

/**
 * Plays the passages in turn. Wherever the song does not simply go on, and after the last, all that is held is released.
 * With `keepsLastTick`, a passage that ends where the song does is followed by the events of its last tick.
 */
export function arrange(song: MidiSong, passages: readonly Passage[], rate: number, keepsLastTick: boolean): MidiSong {
  const margin = 501 / rate;
  const held = new Held();
  const events: Events[number][] = [];
  const play = (played: Events) => {
    for (const event of played) if (held.follow(event.bytes)) events.push(event);
  };
  let end = 0;
  passages.forEach((passage, index) => {
    const next = passages[index + 1] as Passage | undefined;
    end = next?.at ?? passage.at + passage.to - passage.from;
    play(eventsOf(song, passage, margin));
    if (next?.from === passage.to) return;
    for (const bytes of held.release()) events.push({ milliseconds: end, bytes });
    if (!keepsLastTick || Math.abs(passage.to - 1000 * song.seconds) > margin) return;
    const lastTick = eventsOf(song, { from: passage.to, to: Infinity, at: end }, margin);
    play(lastTick.map(({ bytes }) => ({ milliseconds: end, bytes })));
  });
  return { events, seconds: end / 1000 };
}
