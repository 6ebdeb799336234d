/** Writes the header of a WAV file. */
import { id3Tag } from './tags/id3.ts';
import { infoList } from './tags/text-chunks.ts';
import type { Tags } from './tags/tags.ts';
import { ascii, concat, little } from './bytes.ts';
import { BYTES_PER_SAMPLE } from './layout.ts';
import { usualSpeakers } from './speakers.ts';
import type { EncoderSettings } from './types.ts';

export const INTEGER = 1;
export const FLOAT = 3;
export const EXTENSIBLE = 0xfffe;
const GUID_END = Uint8Array.of(0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71);
const UNKNOWN_SIZE = 0xffff_ffff;
/** With room for the header, apart from its tags. */
const MOST_RIFF_DATA = UNKNOWN_SIZE - 0x2000;

const chunk = (id: string, ...parts: Uint8Array[]): Uint8Array => {
  const content = concat(parts);
  return concat([ascii(id), little(4, content.length), content]);
};

function formatChunk({ format, rate, channels, speakers, extensible }: EncoderSettings): Uint8Array {
  const size = BYTES_PER_SAMPLE[format];
  const tag = format === 'f32' ? FLOAT : INTEGER;
  const common = [
    little(2, channels),
    little(4, rate),
    little(4, rate * channels * size),
    little(2, channels * size),
    little(2, 8 * size),
  ];
  // More programs read the plain header, so it is extended only to name speakers.
  const isPlain = channels <= 2 && speakers === undefined && !extensible;
  if (isPlain) return chunk('fmt ', little(2, tag), ...common, little(tag === FLOAT ? 2 : 0, 0));
  const extension = [
    little(2, 22),
    little(2, 8 * size),
    little(4, speakers ?? usualSpeakers(channels)),
    little(2, tag),
    GUID_END,
  ];
  return chunk('fmt ', little(2, EXTENSIBLE), ...common, ...extension);
}

function loopChunk({ rate, loopStart = 0 }: EncoderSettings, frames: number): Uint8Array {
  const MIDDLE_C = 60;
  const sampler = [0, 0, Math.round(1e9 / rate), MIDDLE_C, 0, 0, 0, 1, 0];
  const last = Math.min(Math.max(frames - 1, 0), UNKNOWN_SIZE);
  const forwardsForEver = [0, 0, Math.min(loopStart, last), last, 0, 0];
  return chunk('smpl', ...[...sampler, ...forwardsForEver].map((value) => little(4, value)));
}

/** Only ID3 holds every field and the cover. FFmpeg ignores its fields if there is an INFO list, so that has all or none. */
function tagChunks(tags: Tags): Uint8Array {
  const contents = Object.entries({ LIST: infoList(tags.fields), 'id3 ': id3Tag(tags) });
  return concat(contents.filter(([, { length }]) => length > 0).map(([id, content]) => chunk(id, content)));
}

/** The header's length depends on the settings alone, so one for the true `frames` can replace the first. */
export function wavHeader(settings: EncoderSettings, frames: number | undefined): Uint8Array {
  const frameBytes = settings.channels * BYTES_PER_SAMPLE[settings.format];
  const dataBytes = (frames ?? 0) * frameBytes;
  const tags = settings.tags ? tagChunks(settings.tags) : new Uint8Array(0);
  const mayBeLong = (settings.frames ?? Infinity) * frameBytes + tags.length > MOST_RIFF_DATA;
  const long = dataBytes + tags.length > MOST_RIFF_DATA;
  const size = (value: number) => little(4, long || frames === undefined ? UNKNOWN_SIZE : value);

  const parts = [formatChunk(settings)];
  if (settings.format === 'f32') parts.push(chunk('fact', size(frames ?? 0)));
  if (settings.loop) parts.push(loopChunk(settings, frames ?? 0));
  const rest = concat([...parts, tags, ascii('data'), size(dataBytes)]);
  const riffBytes = 4 + (mayBeLong ? 36 : 0) + rest.length + dataBytes + (dataBytes % 2);
  const sizes = long
    ? chunk('ds64', little(8, riffBytes), little(8, dataBytes), little(8, frames ?? 0), little(4, 0))
    : chunk('JUNK', new Uint8Array(28));
  return concat([ascii(long ? 'RF64' : 'RIFF'), size(riffBytes), ascii('WAVE'), ...(mayBeLong ? [sizes] : []), rest]);
}
