/** Reads ID3 tags: versions 2.2 to 2.4, and version 1. */
import { decodeText } from '../../../../parser/encoding.ts';
import { concat, tagAt } from '../bytes.ts';
import { ID3_FRAMES } from './id3.ts';
import { type Field, mimeOf, NO_TAGS, type Picture, type Tags } from './tags.ts';

export const ID3_V1_BYTES = 128;

/** The genres that ID3v1 has numbers for. */
const GENRES = `Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,
Reggae,Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk,
Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,AlternRock,Bass,Soul,Punk,Space,Meditative,
Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,Pop-Folk,Eurodance,Dream,
Southern Rock,Comedy,Cult,Gangsta,Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,
Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock`.split(/,\n?/);

const [UTF_16, UTF_16_BE] = [1, 2];

const numberOf = (bytes: Uint8Array, base: number) => bytes.reduce((sum, byte) => sum * base + byte, 0);

/** Takes out the zero that was put after each 0xff, to keep MP3 players from taking it for a frame. */
const resynchronised = (bytes: Uint8Array) => bytes.filter((byte, at) => byte !== 0 || bytes[at - 1] !== 0xff);

/** The text up to the first terminator, and the bytes after it. */
function splitText(bytes: Uint8Array, encoding: number): [text: string, rest: Uint8Array] {
  const unit = encoding === UTF_16 || encoding === UTF_16_BE ? 2 : 1;
  let end = 0;
  while (end < bytes.length && (bytes[end] !== 0 || bytes[end + unit - 1] !== 0)) end += unit;
  const hasMark = ['\xff\xfe', '\xfe\xff'].includes(tagAt(bytes, 0, 2));
  const mark = unit === 1 || hasMark ? [] : encoding === UTF_16 ? [0xff, 0xfe] : [0xfe, 0xff];
  return [decodeText(concat([Uint8Array.from(mark), bytes.subarray(0, end)])), bytes.subarray(end + unit)];
}

function textsOf(bytes: Uint8Array, encoding: number): string[] {
  const texts: string[] = [];
  for (let rest = bytes, text; rest.length > 0; texts.push(text)) [text, rest] = splitText(rest, encoding);
  return texts;
}

/** The content of a frame, or undefined if it is compressed or encrypted. */
function contentOf(bytes: Uint8Array, version: number, flags: number): Uint8Array | undefined {
  if (version === 2) return bytes;
  if (version === 3) return flags & 0xc0 ? undefined : bytes.subarray(flags & 0x20 ? 1 : 0);
  if (flags & 0x0c) return undefined;
  return (flags & 0x02 ? resynchronised(bytes) : bytes).subarray((flags & 0x40 ? 1 : 0) + (flags & 0x01 ? 4 : 0));
}

function* framesOf(tag: Uint8Array): Generator<[id: string, content: Uint8Array]> {
  const [version, , flags] = tag.subarray(3);
  const body = flags & 0x80 && version < 4 ? resynchronised(tag.subarray(10)) : tag.subarray(10);
  const [width, headBytes] = version === 2 ? [3, 6] : [4, 10];
  // Some programs write plain sizes in version 4 too.
  const sizeAt = (at: number) => {
    const bytes = body.subarray(at, at + width);
    return numberOf(bytes, version === 4 && bytes.every((byte) => byte < 128) ? 128 : 256);
  };
  const extendedHeader = flags & 0x40 ? sizeAt(0) + (version === 3 ? 4 : 0) : 0;
  for (let at = extendedHeader; /^[A-Z0-9]{3,4}$/.test(tagAt(body, at, width));) {
    const end = at + headBytes + sizeAt(at + width);
    const content = end <= body.length && contentOf(body.subarray(at + headBytes, end), version, body[at + 9]);
    if (content && content.length > 1) yield [tagAt(body, at, width), content];
    at = end;
  }
}

function pictureOf(id: string, content: Uint8Array): Picture {
  const [mime, rest] = id === 'PIC' ? ['image/', content.subarray(4)] : splitText(content.subarray(1), 0);
  const [description, data] = splitText(rest.subarray(1), content[0]);
  return { type: rest[0], mime: mimeOf(data) ?? mime, description, data };
}

/** `17`, `(17)` and `(17)Rock` are all Rock. */
function genreOf(text: string): string {
  const [, number, words] = /^\((\d+)\)(.*)$/.exec(text) ?? /^(\d+)$/.exec(text) ?? [];
  return words || (GENRES[Number(number)] ?? text);
}

function fieldsOf(id: string, content: Uint8Array): Field[] {
  const name = [...ID3_FRAMES].find(([, ids]) => ids.includes(id))?.[0];
  if (name === 'COMMENT' || name === 'LYRICS') {
    const [description, text = ''] = textsOf(content.subarray(4), content[0]);
    return [[(name === 'COMMENT' && description) || name, text]];
  }
  if (!id.startsWith('T')) return [];
  const texts = textsOf(content.subarray(1), content[0]);
  if (id === 'TXXX' || id === 'TXX') return texts.slice(1).map((text) => [texts[0] || 'COMMENT', text]);
  return texts.map((text) => [name ?? id, name === 'GENRE' ? genreOf(text) : text]);
}

/** Version 2.3 has the day and the month in a frame of their own, as DDMM. */
function withWholeDate(fields: readonly Field[]): Field[] {
  const [, day, month] = /^(\d\d)(\d\d)$/.exec(fields.find(([name]) => name === 'TDAT')?.[1] ?? '') ?? [];
  return fields
    .filter(([name]) => name !== 'TDAT')
    .map(([name, value]) => [name, day && name === 'DATE' && value.length === 4 ? `${value}-${month}-${day}` : value]);
}

export function readId3(tag: Uint8Array): Tags {
  if (tagAt(tag, 0, 3) !== 'ID3') return NO_TAGS;
  const frames = [...framesOf(tag)];
  return {
    fields: withWholeDate(frames.flatMap(([id, content]) => fieldsOf(id, content))),
    pictures: frames.filter(([id]) => id === 'APIC' || id === 'PIC').map(([id, content]) => pictureOf(id, content)),
  };
}

/** From the last bytes of a file. */
export function readId3v1(tag: Uint8Array): Tags {
  if (tag.length !== ID3_V1_BYTES || tagAt(tag, 0, 3) !== 'TAG') return NO_TAGS;
  const text = (from: number, to: number) => splitText(tag.subarray(from, to), 0)[0].trim();
  const fields: Field[] = [
    ['TITLE', text(3, 33)],
    ['ARTIST', text(33, 63)],
    ['ALBUM', text(63, 93)],
    ['DATE', text(93, 97)],
    ['COMMENT', text(97, 127)],
    ['TRACKNUMBER', tag[125] === 0 && tag[126] > 0 ? String(tag[126]) : ''],
    ['GENRE', GENRES[tag[127]] ?? ''],
  ];
  return { fields, pictures: [] };
}
