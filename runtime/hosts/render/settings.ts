import { resolve } from 'node:path';
import { keyOf } from '../../sound/formats/tags/tags.ts';
import type { MasterOptions } from '../../sound/mastering/options.ts';
import type { SampleFormat } from '../../sound/formats/types.ts';
import type { PatchSettings } from '../worklet/config.ts';

export { DEFAULT_RATE, type Values } from '../../engine/patch/options.ts';
export type { PatchSettings };

/** What matters only to a file that is written. */
export interface FileOptions {
  /** Of the lossy formats, in kbit/s. */
  readonly bitrate?: number;
  /** These replace the input's tags of the same names. `cover` names a picture, and an empty value removes a tag. */
  readonly tags?: Readonly<Record<string, string>>;
}

export interface RenderSettings extends PatchSettings, MasterOptions, FileOptions {
  /** In seconds. Default: the length of the input or the MIDI file, else 10. */
  readonly duration?: number;
  /** Default: the input's, else 48000. */
  readonly rate?: number;
  /** Default `s24`. */
  readonly format?: SampleFormat;
  /** A sound file for `[adc~]`, or `-` for stdin. */
  readonly input?: string;
  /** A MIDI file for `[notein]` and its kin. */
  readonly midi?: string;
  readonly host?: 'direct' | 'webaudio';
  /** Seconds on the wall clock, after which the render fails. */
  readonly timeout?: number;
}

export const DEFAULT_FORMAT: SampleFormat = 's24';
export const DEFAULT_SECONDS = 10;

/** The tag whose value is the path of a picture. */
export const COVER = 'COVER';

/** The tags with one value for each name, and the cover's path made absolute. Throws a `RangeError` for a bad name. */
export function checkedTags(tags: Readonly<Record<string, string | number>>, loop?: boolean): Record<string, string> {
  const byKey = new Map<string, [string, string]>();
  for (const [name, value] of Object.entries(tags)) {
    const key = keyOf(name);
    if (!/^[\x20-\x3c\x3e-\x7d]+$/.test(name)) throw new RangeError(`a tag's name is plain ASCII, unlike "${name}"`);
    if (typeof value !== 'string' && !Number.isFinite(value))
      throw new RangeError(`the tag ${name} must be a text or a number`);
    if (loop && /^LOOP(START|LENGTH)$/.test(key)) throw new RangeError(`a loop sets the tag ${key} itself`);
    byKey.set(key, [name, key === COVER && value !== '' ? resolve(String(value)) : String(value)]);
  }
  return Object.fromEntries(byKey.values());
}
