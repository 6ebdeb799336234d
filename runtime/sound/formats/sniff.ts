import { type ByteReader, tagAt } from './bytes.ts';
import { type Compression, type PcmContainer, SoundError } from './types.ts';

export type FileKind = PcmContainer | Compression;

// Matched against the first bytes, read as Latin-1.
const SIGNATURES: readonly [RegExp, FileKind][] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, 'wav'],
  [/^FORM.{4}AIF[FC]/s, 'aiff'],
  [/^(\.snd|dns\.)/, 'au'],
  [/^caff/, 'caf'],
  [/^fLaC/, 'flac'],
  [/^OggS.{25}vorbis/s, 'vorbis'],
  [/^OggS.{24}OpusHead/s, 'opus'],
  // The sync word of MPEG audio, layers 2 and 3. Layer 1 looks like a UTF-16 byte-order mark.
  [/^\0*\xff[\xe2-\xe5\xf2-\xf5\xfa-\xfd]/, 'mp3'],
];

const STRANGERS: readonly [RegExp, string][] = [
  [/^$/, 'the file is empty'],
  [/^(RIFF|FORM).{0,7}$|^OggS.{0,31}$/s, 'the file is truncated in its header'],
  [/^OggS/, 'of Ogg files, only Vorbis and Opus can be read'],
  [/^.{4}ftyp|^\xff[\xf0\xf1\xf8\xf9]/s, 'MP4 and AAC files cannot be read'],
  [/^.\x45\xdf\xa3/s, 'WebM and Matroska files cannot be read'],
  [/^MThd/, 'this is a MIDI file, which holds no sound'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer, not the file itself'],
];

function skipId3Tags(reader: ByteReader): void {
  for (let head = reader.peek(10); head.length === 10 && tagAt(head, 0, 3) === 'ID3'; head = reader.peek(10)) {
    const size = head.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
    const footer = head[5] & 0x10 ? 10 : 0;
    reader.seek(reader.position + 10 + size + footer);
  }
}

/** Tells a file's kind by its content, and leaves the reader at its start, after any tags. */
export function sniff(reader: ByteReader): FileKind {
  skipId3Tags(reader);
  const tagged = reader.position > 0;
  const start = tagAt(reader.peek(40), 0, 40);
  const kind = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (kind) return kind;
  const problem = STRANGERS.find(([signature]) => signature.test(start))?.[1];
  if (tagged && start === '') throw new SoundError('the file is truncated in its header');
  if (tagged && !problem) return 'mp3';
  throw new SoundError(`${problem ?? 'this is not a known kind of sound file'}; use WAV, AIFF, FLAC, MP3 or Ogg`);
}
