/** Standard MIDI files, as objects read and write them. Faults are warnings. */
import { type Box, encodeText, sound } from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';
import { readBytes, writeBytes } from './files.ts';

/** All tracks in one, with times in milliseconds. */
export function readMidiFile(box: Box, name: string): sound.MidiSong | undefined {
  const bytes = readBytes(box, name);
  if (!bytes) return undefined;
  box.checkAtomCount(bytes.length);
  box.spend(bytes.length);
  return attempt(box, () => sound.readMidi(bytes, name));
}

/** At the default tempo of 120, this makes a tick a millisecond. */
const TICKS_PER_BEAT = 500;
const LONGEST_WAIT = 0x0fffffff;
const END_OF_TRACK = [0, 0xff, 0x2f, 0];

/** Seven bits a byte, the highest first. */
export function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  while ((value >>= 7) > 0) bytes.unshift((value & 0x7f) | 0x80);
  return bytes;
}

export const bigEndian = (value: number, length: number): number[] =>
  Array.from({ length }, (_, i) => (value >>> (8 * (length - 1 - i))) & 0xff);

const chunk = (kind: string, body: readonly number[]) => [...encodeText(kind), ...bigEndian(body.length, 4), ...body];

/** An event as a file holds it. */
export interface TimedBytes {
  readonly tick: number;
  readonly bytes: readonly number[];
}

function trackOf(events: readonly TimedBytes[]): number[] {
  let last = 0;
  const body = events.flatMap(({ tick, bytes }) => {
    const wait = Math.min(Math.max(0, tick - last) || 0, LONGEST_WAIT);
    last += wait;
    return [...variableLength(wait), ...bytes];
  });
  return chunk('MTrk', [...body, ...END_OF_TRACK]);
}

export function writeMidiTracks(box: Box, name: string, tracks: readonly TimedBytes[][], division: number): boolean {
  const header = [Number(tracks.length > 1), tracks.length, division].flatMap((field) => bigEndian(field, 2));
  return writeBytes(box, name, Uint8Array.from([...chunk('MThd', header), ...tracks.flatMap(trackOf)]));
}

/** Writes one track. A file has no place for the system's messages, except exclusive ones. */
export function writeMidiFile(box: Box, name: string, events: sound.MidiSong['events']): boolean {
  const track = events.flatMap(({ milliseconds, bytes: [status, ...data] }) => {
    const bytes = [status, ...(status === 0xf0 ? variableLength(data.length) : []), ...data];
    return status >= 0x80 && status <= 0xf0 ? { tick: Math.round(milliseconds), bytes } : [];
  });
  return writeMidiTracks(box, name, [track], TICKS_PER_BEAT);
}
