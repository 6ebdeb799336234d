/** Tags, apart from any format. Each format's own names for the well-known fields are mapped to Vorbis's. */
import { tagAt } from '../bytes.ts';
import type { EncoderSettings } from '../types.ts';

export type Field = readonly [name: string, value: string];

export interface Picture {
  /** What it shows, by ID3's numbers. */
  readonly type: number;
  readonly mime: string;
  readonly description: string;
  readonly data: Uint8Array;
}

export interface Tags {
  /** A name may come more than once. Its case does not matter. */
  readonly fields: readonly Field[];
  readonly pictures: readonly Picture[];
}

export const NO_TAGS: Tags = { fields: [], pictures: [] };
export const FRONT_COVER = 3;
/** FLAC's field for WAV's channel mask. */
export const SPEAKERS_FIELD = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';

const ALIASES = new Map([
  ['YEAR', 'DATE'],
  ['TRACK', 'TRACKNUMBER'],
  ['TRACK NUMBER', 'TRACKNUMBER'],
  ['DISC', 'DISCNUMBER'],
  ['ALBUM ARTIST', 'ALBUMARTIST'],
  ['ALBUM_ARTIST', 'ALBUMARTIST'],
  ['COMMENTS', 'COMMENT'],
  ['DESCRIPTION', 'COMMENT'],
]);

/** Fields that describe how the input was encoded, or its level, length or loop, none of which a render keeps. */
const STALE =
  /^(ENCODER|ENCODER_OPTIONS|ENCODING APPLICATION|(REPLAYGAIN|R128|MP3GAIN)_.*|ITUN(NORM|SMPB|PGAP)|LOOP_?(START|LENGTH|END)|DURATION|WAVEFORMATEXTENSIBLE_CHANNEL_MASK|MAJOR_BRAND|MINOR_VERSION|COMPATIBLE_BRANDS|HANDLER_NAME|VENDOR_ID|BPS|NUMBER_OF_(FRAMES|BYTES)|_STATISTICS_.*)$/;

/** The same for all spellings of one field. */
export const keyOf = (name: string): string => ALIASES.get(name.toUpperCase()) ?? name.toUpperCase();

export const isEmpty = ({ fields, pictures }: Tags = NO_TAGS): boolean => fields.length + pictures.length === 0;

export const valueOf = ({ fields }: Tags, key: string): string | undefined =>
  fields.find(([name]) => keyOf(name) === key)?.[1];

/** The fields by their keys, each with the first spelling of its name and all of its values. */
export function grouped(fields: readonly Field[]): Map<string, { name: string; values: string[] }> {
  const groups = new Map<string, { name: string; values: string[] }>();
  for (const [name, value] of fields) {
    const group = groups.get(keyOf(name)) ?? { name, values: [] };
    if (!group.values.includes(value)) group.values.push(value);
    groups.set(keyOf(name), group);
  }
  return groups;
}

/** `over` replaces the fields of the same names, and an empty value removes one. Its pictures replace all others. */
export function merged(under: Tags, over: Tags): Tags {
  const replaced = new Set(over.fields.map(([name]) => keyOf(name)));
  const kept = under.fields.filter(([name]) => !replaced.has(keyOf(name)));
  return {
    fields: [...kept, ...over.fields].filter(([, value]) => value !== ''),
    pictures: over.pictures.length > 0 ? over.pictures : under.pictures,
  };
}

/** The tags of an input that are still true of what is made from it. */
export const lasting = (tags: Tags): Tags => ({
  ...tags,
  fields: tags.fields.filter(([name]) => !STALE.test(keyOf(name))),
});

/** The tags of a file `frames` long, with its loop in the fields that game engines read. */
export function withLoopFields({ tags = NO_TAGS, loop, loopStart = 0 }: EncoderSettings, frames?: number): Tags {
  if (!loop || frames === undefined || frames <= loopStart) return tags;
  const fields: Field[] = [
    ['LOOPSTART', String(loopStart)],
    ['LOOPLENGTH', String(frames - loopStart)],
  ];
  return merged(tags, { fields, pictures: [] });
}

/** The media type of a JPEG or PNG picture. */
export function mimeOf(data: Uint8Array): string | undefined {
  if (tagAt(data, 0, 3) === '\xff\xd8\xff') return 'image/jpeg';
  return tagAt(data, 0) === '\x89PNG' ? 'image/png' : undefined;
}
