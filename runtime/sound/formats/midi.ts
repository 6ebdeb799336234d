/** Standard MIDI files, by the MIDI Association's specification 1.0. */
import { tagAt, viewOf } from './bytes.ts';

/** Plain data, so that it can be handed to another thread. */
export interface MidiSong {
  /** In order of time. */
  readonly events: readonly { readonly milliseconds: number; readonly bytes: readonly number[] }[];
  readonly seconds: number;
}

export const [SYSTEM_EXCLUSIVE, END_OF_EXCLUSIVE] = [0xf0, 0xf7];

/** A fault in a MIDI file, in words for the user. */
export class MidiError extends Error {
  override readonly name = 'MidiError';
}

const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
/** RIFF MIDI and MacBinary files wrap a standard one behind a head no longer than this. */
const LONGEST_WRAPPER = 1024;
const META = 0xff;
const [END_OF_TRACK, TEMPO] = [0x2f, 0x51];

/** With neither bytes nor a tempo, it only marks a time, such as the end of a track. */
interface TrackEvent {
  readonly tick: number;
  /** As a cable would carry them. */
  readonly bytes?: readonly number[];
  /** A meta event's type and data. */
  readonly meta?: readonly number[];
  readonly microsecondsPerBeat?: number;
}

export type MidiTrackEvent = TrackEvent & { readonly track: number };

/** A file as it is written, with times in ticks. */
export interface MidiTracks {
  readonly format: number;
  readonly tracks: number;
  /** The header's word for the length of a tick. */
  readonly division: number;
  /** In order of time. */
  readonly events: readonly MidiTrackEvent[];
}

class Damage extends Error {}

class Cursor {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  peek(): number {
    return this.bytes[this.at];
  }

  take(count: number): number[] {
    if (this.at + count > this.bytes.length) throw new Damage();
    return Array.from(this.bytes.subarray(this.at, (this.at += count)));
  }

  /** Seven bits in each byte, and the top bit set in all but the last. */
  number(): number {
    for (let value = 0; ;) {
      const [byte] = this.take(1);
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
  }
}

/** How many data bytes follow a status byte. */
function dataLength(status: number): number {
  if (status < 0xf0) return status >= 0xc0 && status < 0xe0 ? 1 : 2;
  return status === 0xf2 ? 2 : status === 0xf1 || status === 0xf3 ? 1 : 0;
}

/** An escape holds any bytes: the rest of a system-exclusive message, or messages that a file has no form for. */
function messagesIn(bytes: readonly number[]): number[][] {
  const messages: number[][] = [];
  for (const byte of bytes) {
    const startsOne =
      messages.length === 0 || (byte >= 0x80 && byte !== END_OF_EXCLUSIVE) || messages.at(-1)![0] > END_OF_EXCLUSIVE;
    if (startsOne) messages.push([byte]);
    else messages.at(-1)!.push(byte);
  }
  return messages;
}

/** A track that `isCut` short by the end of the file is still whole if it reaches its closing event. */
function readTrack(bytes: Uint8Array, start: number, isCut: boolean): TrackEvent[] {
  const cursor = new Cursor(bytes);
  const events: TrackEvent[] = [];
  let runningStatus: number | undefined;
  for (let tick = start; !cursor.isAtEnd;) {
    tick += cursor.number();
    const status = cursor.peek() < 0x80 ? runningStatus : cursor.take(1)[0];
    if (status === undefined) throw new Damage();
    if (status < 0xf0) runningStatus = status;
    if (status === META) {
      const [type] = cursor.take(1);
      const data = cursor.take(cursor.number());
      const tempo = type === TEMPO && data.length >= 3 ? (data[0] << 16) | (data[1] << 8) | data[2] : 0;
      events.push({ tick, meta: [type, ...data], microsecondsPerBeat: tempo || undefined });
      if (type === END_OF_TRACK) return events;
    } else if (status === SYSTEM_EXCLUSIVE) events.push({ tick, bytes: [status, ...cursor.take(cursor.number())] });
    else if (status !== END_OF_EXCLUSIVE) events.push({ tick, bytes: [status, ...cursor.take(dataLength(status))] });
    else for (const message of messagesIn(cursor.take(cursor.number()))) events.push({ tick, bytes: message });
  }
  if (isCut) throw new Damage();
  return events;
}

/** All tracks in order of time. Those of format 2 are separate pieces, and follow one another. */
function readTracks(file: Uint8Array): MidiTracks {
  if (file.length < 14) throw new Damage();
  const view = viewOf(file);
  const [format, count, division] = [8, 10, 12].map((at) => view.getUint16(at));
  const tracks: TrackEvent[][] = [];
  for (let at = 0; at + 8 <= file.length; at += 8 + view.getUint32(at + 4)) {
    // The specification has a reader pass over any chunk that it does not know.
    if (tagAt(file, at) !== 'MTrk') continue;
    const end = at + 8 + view.getUint32(at + 4);
    const start = format === 2 ? (tracks.at(-1)?.at(-1)?.tick ?? 0) : 0;
    tracks.push(readTrack(file.subarray(at + 8, end), start, end > file.length));
  }
  if (tracks.length < count) throw new Damage();
  const events = tracks.flatMap((each, track) => each.map((event) => ({ ...event, track })));
  return { format, tracks: tracks.length, division, events: events.sort((a, b) => a.tick - b.tick) };
}

/** In milliseconds. The header counts ticks in each beat, or else in each frame of film. */
function tickLength(division: number, microsecondsPerBeat: number): number {
  if (division < 0x8000) return microsecondsPerBeat / 1000 / division;
  const framesPerSecond = 256 - (division >> 8);
  return 1000 / ((framesPerSecond === 29 ? 30000 / 1001 : framesPerSecond) * (division & 0xff));
}

function songOf(file: Uint8Array): MidiSong {
  const { division, events: written } = readTracks(file);
  let tempo = { tick: 0, milliseconds: 0, length: tickLength(division, DEFAULT_MICROSECONDS_PER_BEAT) };
  if (tempo.length === Infinity) throw new Damage();
  const events = [];
  let milliseconds = 0;
  for (const { tick, bytes, microsecondsPerBeat } of written) {
    milliseconds = tempo.milliseconds + (tick - tempo.tick) * tempo.length;
    if (microsecondsPerBeat) tempo = { tick, milliseconds, length: tickLength(division, microsecondsPerBeat) };
    if (bytes) events.push({ milliseconds, bytes });
  }
  return { events, seconds: milliseconds / 1000 };
}

function readWith<Result>(read: (file: Uint8Array) => Result, bytes: Uint8Array, name: string): Result {
  const start = tagAt(bytes, 0, LONGEST_WRAPPER + 4).indexOf('MThd');
  if (start < 0) throw new MidiError(`${name} is not a MIDI file`);
  try {
    return read(bytes.subarray(start));
  } catch (error) {
    throw error instanceof Damage ? new MidiError(`the MIDI file ${name} is damaged or cut short`) : error;
  }
}

/** `name` is for the error messages. */
export const readMidi = (bytes: Uint8Array, name: string): MidiSong => readWith(songOf, bytes, name);

export const readMidiTracks = (bytes: Uint8Array, name: string): MidiTracks => readWith(readTracks, bytes, name);
