/** Writes ID3v2.4 tags, for MP3, WAV and AIFF. */
import { encodeText } from '../../../../parser/encoding.ts';
import { ascii, concat } from '../bytes.ts';
import { grouped, isEmpty, type Tags } from './tags.ts';

/** For each well-known field: its frame, then the frames of older versions that mean the same. */
export const ID3_FRAMES = new Map([
  ['TITLE', ['TIT2', 'TT2']],
  ['SUBTITLE', ['TIT3', 'TT3']],
  ['GROUPING', ['TIT1', 'TT1']],
  ['ARTIST', ['TPE1', 'TP1']],
  ['ALBUMARTIST', ['TPE2', 'TP2']],
  ['CONDUCTOR', ['TPE3', 'TP3']],
  ['REMIXER', ['TPE4', 'TP4']],
  ['ALBUM', ['TALB', 'TAL']],
  ['DATE', ['TDRC', 'TYER', 'TYE']],
  ['ORIGINALDATE', ['TDOR', 'TORY', 'TOR']],
  ['GENRE', ['TCON', 'TCO']],
  ['TRACKNUMBER', ['TRCK', 'TRK']],
  ['DISCNUMBER', ['TPOS', 'TPA']],
  ['COMPOSER', ['TCOM', 'TCM']],
  ['LYRICIST', ['TEXT', 'TXT']],
  ['COPYRIGHT', ['TCOP', 'TCR']],
  ['PUBLISHER', ['TPUB', 'TPB']],
  ['BPM', ['TBPM', 'TBP']],
  ['INITIALKEY', ['TKEY', 'TKE']],
  ['MOOD', ['TMOO']],
  ['LANGUAGE', ['TLAN', 'TLA']],
  ['ISRC', ['TSRC', 'TRC']],
  ['COMPILATION', ['TCMP', 'TCP']],
  ['ALBUMSORT', ['TSOA']],
  ['ARTISTSORT', ['TSOP']],
  ['TITLESORT', ['TSOT']],
  ['ENCODED_BY', ['TENC', 'TEN']],
  ['ENCODER', ['TSSE', 'TSS']],
  ['DURATION', ['TLEN', 'TLE']],
  ['COMMENT', ['COMM', 'COM']],
  ['LYRICS', ['USLT', 'ULT']],
]);

const UTF_8 = '\x03';

/** ID3's sizes have seven bits in each byte, so that they never look like the start of an MP3 frame. */
const sizeBytes = (size: number): Uint8Array => Uint8Array.from([21, 14, 7, 0], (shift) => (size >> shift) & 127);

function frame(id: string, ...parts: Uint8Array[]): Uint8Array {
  const content = concat(parts);
  return concat([ascii(id), sizeBytes(content.length), new Uint8Array(2), content]);
}

function textFrame(key: string, name: string, values: readonly string[]): Uint8Array {
  const id = ID3_FRAMES.get(key)?.[0];
  if (id === undefined) return frame('TXXX', encodeText(`${UTF_8}${name}\0${values.join('\0')}\0`));
  // These two have a language, here "unknown", and a description.
  if (id === 'COMM' || id === 'USLT') return frame(id, encodeText(`${UTF_8}XXX\0${values.join('\n')}\0`));
  return frame(id, encodeText(`${UTF_8}${values.join('\0')}\0`));
}

/** No bytes for no tags. The length is even, as a chunk of WAV or AIFF should be. */
export function id3Tag(tags: Tags): Uint8Array {
  if (isEmpty(tags)) return new Uint8Array(0);
  const frames = concat([
    ...[...grouped(tags.fields)].map(([key, { name, values }]) => textFrame(key, name, values)),
    ...tags.pictures.map(({ type, mime, description, data }) =>
      frame('APIC', ascii(`${UTF_8}${mime}\0`), Uint8Array.of(type), encodeText(`${description}\0`), data),
    ),
  ]);
  // Some readers look for one more frame's header after the last.
  const padding = new Uint8Array(10 + (frames.length % 2));
  return concat([ascii('ID3\x04\0\0'), sizeBytes(frames.length + padding.length), frames, padding]);
}
