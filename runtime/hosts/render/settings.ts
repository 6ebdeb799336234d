import type { Limits } from '../../engine/messages/limits.ts';
import type { MasterOptions } from '../../sound/mastering/options.ts';
import type { SampleFormat } from '../../sound/formats/types.ts';
import type { Access } from '../node/environment.ts';

export type Values = readonly (number | string)[];

/** How a patch is loaded. All settings are plain JSON, so that they can go to another thread or machine. */
export interface PatchSettings extends Access {
  readonly seed?: number;
  /** Values for params and receivers, by name. */
  readonly set?: Readonly<Record<string, Values>>;
  readonly keepGoing?: boolean;
  readonly limits?: Partial<Limits>;
  /** The modules that the catalogue's own objects came from, for another thread to load again. */
  readonly objects?: readonly string[];
}

export interface RenderSettings extends PatchSettings, MasterOptions {
  /** In seconds. Default: the length of the input or the MIDI file, else 10. */
  readonly duration?: number;
  /** Default: the input's, else 48000. */
  readonly rate?: number;
  readonly channels?: number;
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
export const DEFAULT_RATE = 48_000;
export const DEFAULT_SECONDS = 10;
