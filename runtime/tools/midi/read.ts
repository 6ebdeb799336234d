/** Standard MIDI files. The library is loaded only when one is read. */
import type { MidiData, MidiEvent } from 'midi-file';
import type { MidiSong } from './play.ts';

/** A fault in a MIDI file, in words for the user. */
export class MidiError extends Error {
  override readonly name = 'MidiError';
}

const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
/** RIFF MIDI and MacBinary files wrap a standard one behind a head no longer than this. */
const LONGEST_WRAPPER = 128;

/** The event as a cable would carry it. Tempos, texts and the like have no such form. */
function bytesOf(event: MidiEvent): number[] | undefined {
  switch (event.type) {
    case 'noteOff':
      return [(event.byte9 ? 0x90 : 0x80) | event.channel, event.noteNumber, event.velocity];
    case 'noteOn':
      return [0x90 | event.channel, event.noteNumber, event.velocity];
    case 'noteAftertouch':
      return [0xa0 | event.channel, event.noteNumber, event.amount];
    case 'controller':
      return [0xb0 | event.channel, event.controllerType, event.value];
    case 'programChange':
      return [0xc0 | event.channel, event.programNumber];
    case 'channelAftertouch':
      return [0xd0 | event.channel, event.amount];
    case 'pitchBend':
      return [0xe0 | event.channel, (event.value + 0x2000) & 0x7f, (event.value + 0x2000) >> 7];
    case 'sysEx':
      return [0xf0, ...Array.from(event.data)];
    default:
      return undefined;
  }
}

/** All tracks in order of time. Those of format 2 are separate pieces, and follow one another. */
function merged({ header, tracks }: MidiData): { tick: number; event: MidiEvent }[] {
  let tick = 0;
  const timed = tracks.flatMap((track) => {
    if (header.format !== 2) tick = 0;
    return track.map((event) => ({ tick: (tick += event.deltaTime), event }));
  });
  return timed.sort((a, b) => a.tick - b.tick);
}

function songOf(data: MidiData): MidiSong {
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = data.header;
  const ticksPerSecond = (framesPerSecond === 29 ? 30000 / 1001 : framesPerSecond) * ticksPerFrame;
  if (!ticksPerBeat && !ticksPerSecond) throw new Error('no time division');
  const tickLength = (microsecondsPerBeat: number) =>
    ticksPerBeat ? microsecondsPerBeat / 1000 / ticksPerBeat : 1000 / ticksPerSecond;
  const events = [];
  let tempo = { tick: 0, milliseconds: 0, length: tickLength(DEFAULT_MICROSECONDS_PER_BEAT) };
  let milliseconds = 0;
  for (const { tick, event } of merged(data)) {
    milliseconds = tempo.milliseconds + (tick - tempo.tick) * tempo.length;
    if (event.type === 'setTempo') tempo = { tick, milliseconds, length: tickLength(event.microsecondsPerBeat) };
    const bytes = bytesOf(event);
    if (bytes) events.push({ milliseconds, bytes });
  }
  return { events, seconds: milliseconds / 1000 };
}

/** `name` is for the error messages. */
export async function readMidi(bytes: Uint8Array, name: string): Promise<MidiSong> {
  const start = String.fromCharCode(...bytes.subarray(0, LONGEST_WRAPPER + 4)).indexOf('MThd');
  if (start < 0) throw new MidiError(`${name} is not a MIDI file`);
  const { parseMidi } = await import('midi-file');
  try {
    const data = parseMidi(bytes.subarray(start));
    const declaredLength = lengthOfChunks(bytes.subarray(start), data.header.numTracks + 1);
    if (start + declaredLength <= bytes.length) return songOf(data);
  } catch {
    // The library throws bare strings about single bytes, which would tell a user nothing.
  }
  throw new MidiError(`the MIDI file ${name} is damaged or cut short`);
}

/** The library reads past the end of a file without a word. */
function lengthOfChunks({ buffer, byteOffset, length }: Uint8Array, count: number): number {
  const view = new DataView(buffer, byteOffset, length);
  let end = 0;
  for (let i = 0; i < count; i++) end += 8 + view.getUint32(end + 4);
  return end;
}
