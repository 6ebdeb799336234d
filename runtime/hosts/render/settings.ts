import type { MasterOptions } from '../../sound/mastering/options.ts';
import type { SampleFormat } from '../../sound/formats/types.ts';
import type { PatchSettings } from '../worklet/config.ts';

export { DEFAULT_RATE, type Values } from '../../engine/patch/options.ts';
export type { PatchSettings };

export interface RenderSettings extends PatchSettings, MasterOptions {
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
