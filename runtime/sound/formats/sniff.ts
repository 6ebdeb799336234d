import { type ByteReader, tagAt } from './bytes.ts';
import { type Compression, type PcmContainer, SoundError, UnknownFormat } from './types.ts';

export type FileKind = PcmContainer | Compression;

// Matched against the first bytes, read as Latin-1.
const SIGNATURES: readonly [RegExp, FileKind][] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, 'wav'],
  [/^riff.{20}wave/s, 'wav'],
  [/^FORM.{4}AIF[FC]/s, 'aiff'],
  [/^(\.snd|dns\.)/, 'au'],
  [/^caff/, 'caf'],
  [/^fLaC/, 'flac'],
  [/^OggS.{32}/s, 'ogg'],
  // The sync word of MPEG audio, layers 2 and 3. Layer 1 looks like a UTF-16 byte-order mark.
  [/^\0*\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd]/, 'mp3'],
];

const NOT_SOUNDS: readonly [RegExp, string][] = [
  [/^$/, 'the file is empty'],
  [/^(RIFF|FORM).{0,7}$|^OggS/s, 'the file is truncated in its header'],
  [/^MThd/, 'this is a MIDI file, which holds no sound'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the file itself'],
];

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^.{4}ftyp|^\xff[\xf0\xf1\xf8\xf9]/s, 'MP4 and AAC files cannot be read'],
  [/^.\x45\xdf\xa3/s, 'WebM and Matroska files cannot be read'],
];

/** The whole length of the ID3v2 tag that the reader is at, or 0. */
export function id3Length(reader: ByteReader): number {
  const head = reader.peek(10);
  if (head.length < 10 || tagAt(head, 0, 3) !== 'ID3') return 0;
  const size = head.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
  const footer = head[5] & 0x10 ? 10 : 0;
  return 10 + size + footer;
}

/** Tells a file's kind by its content, and leaves the reader at its start, after any tags. */
export function sniff(reader: ByteReader): FileKind {
  for (let length = id3Length(reader); length > 0; length = id3Length(reader)) reader.seek(reader.position + length);
  const tagged = reader.position > 0;
  const start = tagAt(reader.peek(40), 0, 40);
  const match = <Value>(table: readonly [RegExp, Value][]) => table.find(([signature]) => signature.test(start))?.[1];
  const kind = match(SIGNATURES);
  if (kind) return kind;
  const fault = tagged && start === '' ? 'the file is truncated in its header' : match(NOT_SOUNDS);
  if (fault) throw new SoundError(fault);
  const problem = match(OTHER_FORMATS);
  if (tagged && !problem) return 'mp3';
  throw new UnknownFormat(problem ?? 'this is not a known kind of sound file');
}
