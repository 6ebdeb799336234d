/** Feeds MIDI to `[notein]` and its kin, which listen to Pd's names for it. */
import type { Receiver } from '../../authoring/messages.ts';

/** Plain data, so that it can be handed to another thread. */
export interface MidiSong {
  /** In order of time. */
  readonly events: readonly { readonly milliseconds: number; readonly bytes: readonly number[] }[];
  readonly seconds: number;
}

/** What is needed of an engine. */
interface Listener {
  channel(name: string): Receiver;
  schedule(milliseconds: number, callback: () => void): void;
}

const PORT = 1;
const SYSTEM_EXCLUSIVE = 0xf0;

function channelMessage([status, first, second]: readonly number[]): [name: string, ...values: number[]] {
  switch (status >> 4) {
    case 0x8:
      return ['#notein', first, 0];
    case 0x9:
      return ['#notein', first, second];
    case 0xa:
      return ['#polytouchin', first, second];
    case 0xb:
      return ['#ctlin', first, second];
    case 0xc:
      return ['#pgmin', first + 1];
    case 0xd:
      return ['#touchin', first];
    default:
      return ['#bendin', (second << 7) | first];
  }
}

function deliver(engine: Listener, bytes: readonly number[]): void {
  for (const byte of bytes) engine.channel('#midiin').list([byte, PORT]);
  if (bytes[0] === SYSTEM_EXCLUSIVE) for (const byte of bytes) engine.channel('#sysexin').list([byte, PORT]);
  else {
    const [name, ...values] = channelMessage(bytes);
    engine.channel(name).list([...values, (bytes[0] & 0xf) + 1]);
  }
}

/** Plays a song from logical time 0 on. Only its next event waits in the engine. */
export function playMidi(engine: Listener, { events }: MidiSong): void {
  let next = 0;
  function wait(): void {
    if (next < events.length) engine.schedule(events[next].milliseconds, playDue);
  }
  function playDue(): void {
    const now = events[next].milliseconds;
    while (events[next]?.milliseconds === now) deliver(engine, events[next++].bytes);
    wait();
  }
  wait();
}
