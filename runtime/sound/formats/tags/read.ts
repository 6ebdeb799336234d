/** Finds the tags in a sound file. One that is damaged or cut short gives those that are whole. */
import { ByteReader, tagAt, viewOf } from '../bytes.ts';
import { cafChunks, type Chunk, chunks, wave64Chunks } from '../chunks.ts';
import { OggReader } from '../ogg.ts';
import { id3Length } from '../sniff.ts';
import type { ByteSource } from '../types.ts';
import { ID3_V1_BYTES, readId3, readId3v1 } from './id3-reader.ts';
import { type Field, merged, NO_TAGS, type Tags } from './tags.ts';
import { readCafInfo, readInfoList, terminatedText } from './text-chunks.ts';
import { readPicture, readVorbisComment } from './vorbis-comment.ts';

/** A size beyond this is taken for damage. */
export const MOST_TAG_BYTES = 1 << 26;

const [FLAC_COMMENT, FLAC_PICTURE] = [4, 6];
const BROADCAST_DESCRIPTION_BYTES = 256;

const only = (fields: readonly Field[]): Tags => ({ fields, pictures: [] });
const textField = (name: string) => (content: Uint8Array) => only([[name, terminatedText(content)]]);

/** The chunks that hold tags. Where two have the same field, the later in this list wins. */
const CHUNK_READERS = new Map<string, (content: Uint8Array) => Tags>([
  ['bext', (content) => textField('COMMENT')(content.subarray(0, BROADCAST_DESCRIPTION_BYTES))],
  ['NAME', textField('TITLE')],
  ['AUTH', textField('ARTIST')],
  ['(c) ', textField('COPYRIGHT')],
  ['ANNO', textField('COMMENT')],
  ['info', (content) => only(readCafInfo(content))],
  ['LIST', (content) => only(readInfoList(content))],
  ['id3 ', readId3],
  ['ID3 ', readId3],
]);

const contentOf = (reader: ByteReader, size: number) => reader.take(size > 0 && size <= MOST_TAG_BYTES ? size : 0);

function ofChunks(reader: ByteReader, headerBytes: number, all: Iterable<Chunk>): Tags[] {
  reader.take(headerBytes);
  const found: [id: string, content: Uint8Array][] = [];
  for (const { id, size } of all) if (CHUNK_READERS.has(id)) found.push([id, contentOf(reader, size)]);
  return [...CHUNK_READERS].flatMap(([id, read]) =>
    found.flatMap(([other, content]) => (other === id ? read(content) : [])),
  );
}

function joined(all: readonly Tags[]): Tags {
  return { fields: all.flatMap(({ fields }) => fields), pictures: all.flatMap(({ pictures }) => pictures) };
}

function ofFlacBlock(head: number, content: () => Uint8Array): Tags {
  if ((head & 0x7f) === FLAC_COMMENT) return readVorbisComment(content());
  return (head & 0x7f) === FLAC_PICTURE ? { fields: [], pictures: [readPicture(content())] } : NO_TAGS;
}

function ofFlac(reader: ByteReader): Tags {
  const found: Tags[] = [];
  reader.take(4);
  for (let head = reader.take(4); head.length === 4; head = reader.take(4)) {
    const size = viewOf(head).getUint32(0) & 0xff_ffff;
    const end = reader.position + size;
    found.push(ofFlacBlock(head[0], () => reader.take(size)));
    if (head[0] & 0x80) break;
    reader.seek(end);
  }
  return joined(found);
}

/** Of the first stream of sound. Its tags are in the packets before the first with a position. */
function ofOgg(reader: ByteReader): Tags {
  const pages = new OggReader();
  const found: Tags[] = [];
  let stream: { serial: number; isFlac: boolean } | undefined;
  while (reader.position < MOST_TAG_BYTES && reader.peek(1).length > 0) {
    for (const { serial, packets, first, granule } of pages.take(reader.take(1 << 16))) {
      const codec = first && packets.length > 0 && /^(.vorbis|OpusHead|.FLAC)/.exec(tagAt(packets[0], 0, 8))?.[0];
      if (codec) stream ??= { serial, isFlac: codec.endsWith('FLAC') };
      if (first || serial !== stream?.serial) continue;
      for (const packet of packets) {
        const start = ['\x03vorbis', 'OpusTags'].find((name) => tagAt(packet, 0, name.length) === name);
        if (start) return readVorbisComment(packet.subarray(start.length));
        if (stream.isFlac) found.push(ofFlacBlock(packet[0], () => packet.subarray(4)));
      }
      if (granule > 0) return joined(found);
    }
  }
  return joined(found);
}

function ofContainer(reader: ByteReader): Tags[] {
  const form = tagAt(reader.peek(4), 0);
  if (['RIFF', 'RF64', 'BW64'].includes(form)) return ofChunks(reader, 12, chunks(reader, false));
  if (form === 'FORM' || form === 'RIFX') return ofChunks(reader, 12, chunks(reader, true));
  if (form === 'riff') return ofChunks(reader, 40, wave64Chunks(reader));
  if (form === 'caff') return ofChunks(reader, 8, cafChunks(reader));
  if (form === 'fLaC') return [ofFlac(reader)];
  return form === 'OggS' ? [ofOgg(reader)] : [];
}

export function readTags(file: ByteSource & { readonly size: number }): Tags {
  const reader = new ByteReader(file);
  reader.seek(Math.max(file.size - ID3_V1_BYTES, 0));
  const found = [readId3v1(reader.take(ID3_V1_BYTES))];
  reader.seek(0);
  for (let length = id3Length(reader); length > 0; length = id3Length(reader)) {
    const end = reader.position + length;
    found.push(readId3(contentOf(reader, length)));
    reader.seek(end);
  }
  return [...found, ...ofContainer(reader)]
    .map(({ fields, pictures }) => ({
      fields: fields.filter(([, value]) => value !== ''),
      pictures: pictures.filter(({ data }) => data.length > 0),
    }))
    .reduce<Tags>(merged, NO_TAGS);
}
