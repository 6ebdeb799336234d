/** Gathers what a patch sends to its MIDI ports into a Standard MIDI File, with a track for each port. */
import { MidiStream } from './stream.ts';

/** At the default tempo of 120 beats a minute, a tick is then half a millisecond. */
const [TICKS_PER_BEAT, TICKS_PER_MILLISECOND] = [1000, 2];
const LONGEST_DELTA = 2 ** 28 - 1;
const [NOTE_OFF, NOTE_ON, SYSTEM_EXCLUSIVE] = [0x80, 0x90, 0xf0];
/** In a file, this status starts bytes that are sent as they are. */
const ESCAPE = 0xf7;
const TEMPO = [0xff, 0x51, 3, 0x07, 0xa1, 0x20];
const [EMPTY_TEXT, END_OF_TRACK] = [0x01, 0x2f].map((type) => [0xff, type, 0]);

const bigEndian = (value: number, count: number) =>
  Array.from({ length: count }, (_, i) => (value >>> (8 * (count - 1 - i))) & 255);

/** Seven bits a byte, with the top bit set in all but the last. */
function variableLength(value: number): number[] {
  const bytes = [value & 127];
  while ((value >>>= 7) > 0) bytes.unshift(128 | (value & 127));
  return bytes;
}

const chunk = (name: string, body: readonly number[]) =>
  [...name].map((letter) => letter.charCodeAt(0)).concat(bigEndian(body.length, 4), body);

class Track {
  readonly bytes: number[] = [];
  messages = 0;
  readonly stream = new MidiStream();
  private tick = 0;
  /** Channel times 128, plus pitch. */
  private readonly heldNotes = new Set<number>();

  take(tick: number, byte: number): void {
    this.stream.take(byte, (message) => this.finish(tick, message));
  }

  /** Releases the notes that still sound, so that a player is not left holding them. */
  end(tick: number): void {
    for (const note of this.heldNotes) this.write(tick, [NOTE_ON + (note >> 7), note & 127, 0]);
    this.write(tick, END_OF_TRACK);
  }

  write(tick: number, event: readonly number[]): void {
    let delta = Math.max(0, tick - this.tick);
    this.tick += delta;
    for (; delta > LONGEST_DELTA; delta -= LONGEST_DELTA)
      this.bytes.push(...variableLength(LONGEST_DELTA), ...EMPTY_TEXT);
    for (const byte of variableLength(delta).concat(event)) this.bytes.push(byte);
  }

  private finish(tick: number, message: readonly number[]): void {
    const [status, pitch, velocity] = message;
    const [kind, note] = [status & 0xf0, (status & 15) * 128 + pitch];
    if (kind === NOTE_ON && velocity > 0) this.heldNotes.add(note);
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.heldNotes.delete(note);
    this.messages++;
    if (status < SYSTEM_EXCLUSIVE) return this.write(tick, message);
    const [head, body] = status === SYSTEM_EXCLUSIVE ? [status, message.slice(1)] : [ESCAPE, message];
    this.write(tick, [head, ...variableLength(body.length), ...body]);
  }
}

export interface MidiRecording {
  readonly file: Uint8Array;
  readonly messages: number;
  readonly strays: number;
}

export class MidiRecorder {
  private readonly tracks = new Map<number, Track>();

  /** In order of time. A message may come in pieces. */
  take(milliseconds: number, port: number, bytes: readonly number[]): void {
    const track = this.trackOf(Math.min(port, 255));
    for (const byte of bytes) track.take(Math.round(milliseconds * TICKS_PER_MILLISECOND), byte);
  }

  finish(milliseconds: number): MidiRecording {
    if (this.tracks.size === 0) this.trackOf(0);
    const tracks = [...this.tracks].sort(([a], [b]) => a - b).map(([, track]) => track);
    for (const track of tracks) track.end(Math.round(milliseconds * TICKS_PER_MILLISECOND));
    const header = [tracks.length > 1 ? 1 : 0, tracks.length, TICKS_PER_BEAT].flatMap((word) => bigEndian(word, 2));
    const bodies = tracks.map(({ bytes }, index) => (index === 0 ? [0, ...TEMPO].concat(bytes) : bytes));
    return {
      file: Uint8Array.from(chunk('MThd', header).concat(...bodies.map((body) => chunk('MTrk', body)))),
      messages: tracks.reduce((sum, { messages }) => sum + messages, 0),
      strays: tracks.reduce((sum, { stream }) => sum + stream.strays, 0),
    };
  }

  private trackOf(port: number): Track {
    if (!this.tracks.has(port)) {
      this.tracks.set(port, new Track());
      if (port > 0) this.tracks.get(port)!.write(0, [0xff, 0x21, 1, port]);
    }
    return this.tracks.get(port)!;
  }
}
