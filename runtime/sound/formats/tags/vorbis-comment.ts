/** The tags of Ogg Vorbis, Opus and FLAC files, and FLAC's picture block, which all three use (RFC 9639). */
import { decodeText, encodeText } from '../../../../parser/encoding.ts';
import { ascii, big, concat, little, tagAt, viewOf } from '../bytes.ts';
import { type Field, grouped, type Picture, type Tags } from './tags.ts';

const PICTURE_FIELD = 'METADATA_BLOCK_PICTURE';
/** A picture's width, height, depth and colour count. They may be 0, since the picture itself tells. */
const DIMENSION_BYTES = 16;

/** Reads numbers, and the byte strings that they give the lengths of. Past the end, these are 0 and empty. */
function cursorOf(bytes: Uint8Array, littleEndian: boolean) {
  let at = 0;
  const take = (count: number) => bytes.subarray(at, (at += count));
  const number = () => (at + 4 > bytes.length ? 0 : viewOf(take(4)).getUint32(0, littleEndian));
  return { take, number, string: () => take(number()), hasMore: () => at + 4 <= bytes.length };
}

export function readPicture(block: Uint8Array): Picture {
  const cursor = cursorOf(block, false);
  const [type, mime, description] = [cursor.number(), decodeText(cursor.string()), decodeText(cursor.string())];
  cursor.take(DIMENSION_BYTES);
  return { type, mime, description, data: cursor.string() };
}

export function pictureBlock({ type, mime, description, data }: Picture): Uint8Array {
  const sized = (bytes: Uint8Array) => [big(4, bytes.length), bytes];
  const texts = [mime, description].map(encodeText).flatMap(sized);
  return concat([big(4, type), ...texts, new Uint8Array(DIMENSION_BYTES), ...sized(data)]);
}

function fromBase64(text: string): Uint8Array {
  try {
    return ascii(atob(text));
  } catch {
    return new Uint8Array(0);
  }
}

function toBase64(bytes: Uint8Array): string {
  const STEP = 3 * 1024;
  let text = '';
  for (let at = 0; at < bytes.length; at += STEP) text += btoa(tagAt(bytes, at, STEP));
  return text;
}

export function readVorbisComment(bytes: Uint8Array): Tags {
  const cursor = cursorOf(bytes, true);
  const fields: Field[] = [];
  const pictures: Picture[] = [];
  // The encoder's name comes first.
  cursor.string();
  for (let left = cursor.number(); left > 0 && cursor.hasMore(); left--) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(decodeText(cursor.string())) ?? [];
    if (name?.toUpperCase() === PICTURE_FIELD) pictures.push(readPicture(fromBase64(value)));
    else if (name !== undefined) fields.push([name, value]);
  }
  return { fields, pictures };
}

export function vorbisComment(encoder: string, { fields, pictures }: Tags): Uint8Array {
  // Names are printable ASCII.
  const nameOf = (key: string) => key.replace(/[^\x20-\x3c\x3e-\x7d]/g, '_');
  const entries = [
    ...[...grouped(fields)].flatMap(([key, { values }]) => values.map((value) => `${nameOf(key)}=${value}`)),
    ...pictures.map((picture) => `${PICTURE_FIELD}=${toBase64(pictureBlock(picture))}`),
  ];
  const sized = (text: string) => {
    const bytes = encodeText(text);
    return [little(4, bytes.length), bytes];
  };
  return concat([...sized(encoder), little(4, entries.length), ...entries.flatMap(sized)]);
}
