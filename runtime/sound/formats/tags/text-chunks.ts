/** The plain tags of the uncompressed formats: WAV's INFO list, and CAF's information chunk. */
import { decodeText, encodeText } from '../../../../parser/encoding.ts';
import { ascii, big, ByteReader, concat, little, MemoryFile, tagAt } from '../bytes.ts';
import { chunks } from '../chunks.ts';
import { type Field, grouped } from './tags.ts';

/** A name is written with its first id. */
const INFO_NAMES = new Map([
  ['INAM', 'TITLE'],
  ['IART', 'ARTIST'],
  ['IPRD', 'ALBUM'],
  ['ICRD', 'DATE'],
  ['IGNR', 'GENRE'],
  ['ICMT', 'COMMENT'],
  ['ICOP', 'COPYRIGHT'],
  ['ITRK', 'TRACKNUMBER'],
  ['IPRT', 'TRACKNUMBER'],
  ['IKEY', 'KEYWORDS'],
  ['ISBJ', 'SUBJECT'],
  ['IENG', 'ENGINEER'],
  ['ILNG', 'LANGUAGE'],
  ['ITCH', 'ENCODED_BY'],
  ['ISFT', 'ENCODER'],
]);

/** CAF's names are in lower case, and these differ from Vorbis's. */
const CAF_NAMES = new Map([
  ['COMMENT', 'comments'],
  ['TRACKNUMBER', 'track number'],
]);

/** The text before the first zero. */
export const terminatedText = (bytes: Uint8Array): string =>
  decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);

/** From the content of a LIST chunk. */
export function readInfoList(list: Uint8Array): Field[] {
  if (tagAt(list, 0) !== 'INFO') return [];
  const items = list.subarray(4);
  return Array.from(chunks(new ByteReader(new MemoryFile(items)), false), ({ id, start, size }) => [
    INFO_NAMES.get(id) ?? id,
    terminatedText(items.subarray(start, start + size)),
  ]);
}

/** The content of a LIST chunk, or no bytes unless INFO has an id for every field. */
export function infoList(fields: readonly Field[]): Uint8Array {
  const items = [ascii('INFO')];
  for (const [key, { values }] of grouped(fields)) {
    const id = [...INFO_NAMES].find(([, name]) => name === key)?.[0];
    if (id === undefined) return new Uint8Array(0);
    const text = encodeText(`${values.join('; ')}\0`);
    items.push(ascii(id), little(4, text.length), text, new Uint8Array(text.length % 2));
  }
  return concat(fields.length > 0 ? items : []);
}

export function readCafInfo(content: Uint8Array): Field[] {
  const texts = decodeText(content.subarray(4)).split('\0');
  return texts.flatMap((name, index): Field[] => (index % 2 === 0 && name ? [[name, texts[index + 1] ?? '']] : []));
}

export function cafInfo(fields: readonly Field[]): Uint8Array {
  const entries = [...grouped(fields)].map(([key, { values }]) =>
    encodeText(`${CAF_NAMES.get(key) ?? key.toLowerCase()}\0${values.join('; ')}\0`),
  );
  return concat([big(4, entries.length), ...entries]);
}
