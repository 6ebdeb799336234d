/** Feeds MIDI to `[notein]` and its kin, which listen to Pd's names for it. */
import type { Receiver } from '../../authoring/messages.ts';
import { END_OF_EXCLUSIVE, type MidiSong, SYSTEM_EXCLUSIVE } from '../../sound/formats/midi.ts';

export type { MidiSong };

/** What is needed of an engine. */
interface Listener {
  channel(name: string): Receiver;
  schedule(milliseconds: number, callback: () => void): void;
}

const PORT = 1;
/** By the top half of the status byte, from 8 on. */
const CHANNEL_RECEIVERS = ['#notein', '#notein', '#polytouchin', '#ctlin', '#pgmin', '#touchin', '#bendin'];

function valuesOf([status, first, second]: readonly number[]): number[] {
  const kind = status >> 4;
  if (kind === 0x8) return [first, 0];
  if (kind === 0xc) return [first + 1];
  if (kind === 0xd) return [first];
  return kind === 0xe ? [(second << 7) | first] : [first, second];
}

/** The lists that a message becomes, each with the name that it is sent to. */
export function listsOf(bytes: readonly number[]): [name: string, list: number[]][] {
  const [status] = bytes;
  const eachByte = (name: string) => bytes.map((byte): [string, number[]] => [name, [byte, PORT]]);
  if (status > END_OF_EXCLUSIVE) return eachByte('#midirealtimein');
  // A later packet of a system-exclusive message begins with data, or with its end.
  if (status < 0x80 || status === SYSTEM_EXCLUSIVE || status === END_OF_EXCLUSIVE) {
    return [...eachByte('#midiin'), ...eachByte('#sysexin')];
  }
  if (status > SYSTEM_EXCLUSIVE) return eachByte('#midiin');
  return [...eachByte('#midiin'), [CHANNEL_RECEIVERS[(status >> 4) - 8], [...valuesOf(bytes), (status & 0xf) + 1]]];
}

/** Plays a song from logical time 0 on. Only its next event waits in the engine. */
export function playMidi(engine: Listener, { events }: MidiSong): void {
  let next = 0;
  function wait(): void {
    if (next < events.length) engine.schedule(events[next].milliseconds, playDue);
  }
  function playDue(): void {
    const now = events[next].milliseconds;
    while (events[next]?.milliseconds === now) {
      for (const [name, list] of listsOf(events[next++].bytes)) engine.channel(name).list(list);
    }
    wait();
  }
  wait();
}
