/** The public types of the functions that work on files, which only Node has. */
import type { Diagnostic } from '../../parser/diagnostic.ts';
import type { FileOptions } from '../hosts/render/settings.ts';
import type { MasterOptions } from '../sound/mastering/options.ts';
import type { Message, NodeAccess, PatchOptions, Value } from './types.ts';

export interface Listeners {
  readonly onPrint?: (line: string) => void;
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** The flags of `render`. Times are in seconds. */
interface SoundOptions extends Omit<PatchOptions & NodeAccess, 'files' | 'outputFolder'>, MasterOptions, Listeners {
  /** Default: the input's length, else 10. */
  readonly duration?: number;
  /** A sound file for `[adc~]`. */
  readonly input?: string;
  /** A MIDI file for `[notein]` and its kin. */
  readonly midi?: string;
  readonly timeout?: number;
}

export interface RenderOptions extends SoundOptions, FileOptions {
  /** Default: `s24`. */
  readonly format?: 's16' | 's24' | 'f32';
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface Rendered {
  /** After an abort, `rain.wav` is `rain.partial.wav`. */
  readonly file: string;
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  /** The largest magnitude, before any clipping. */
  readonly peak: number;
  readonly aborted: boolean;
}

export interface AnalyzeOptions extends SoundOptions {
  /** A `.png` file in which to draw the spectrum, the spectrogram and the waveform. */
  readonly plot?: string;
}

export type ReadOptions = Pick<
  SoundOptions,
  'objects' | 'paths' | 'allowRead' | 'keepGoing' | 'limits' | 'libraries' | 'compatibility' | 'onWarning'
>;

export interface Converted {
  readonly text: string;
  /** Abstractions that must be saved too, by their paths from the patch's folder. */
  readonly companions: ReadonlyMap<string, string>;
}

export interface BatchOptions extends Omit<RenderOptions, 'objects'> {
  /** Modules that export your own objects. Each worker imports them itself. */
  readonly objects?: readonly (string | URL)[];
  /** The values to try for each param or receiver. */
  readonly sweep?: Readonly<Record<string, readonly (Value | Message)[]>>;
  readonly seeds?: readonly number[];
  /** A CSV or TSV file with a row for each sound. */
  readonly table?: string | URL;
  /** Params or receivers whose value is drawn for each seed. */
  readonly vary?: Readonly<Record<string, readonly [low: number, high: number, step?: number]>>;
  /** A template for the files' names, such as `step_{seed}`. */
  readonly name?: string;
  /** Files, folders or globs of sounds for `[adc~]`. */
  readonly inputs?: readonly string[];
  /** Default: `wav`. */
  readonly ext?: 'wav' | 'aiff' | 'flac' | 'mp3' | 'ogg' | 'opus';
  /** Files rendered at once. Default: one for each core. */
  readonly jobs?: number;
  /** A `redis://` address whose workers render the files instead. */
  readonly queue?: string | URL;
}

export interface BatchResult {
  readonly total: number;
  /** Left by an earlier run. */
  readonly kept: number;
  readonly rendered: number;
  /** The errors of each file that could not be made. */
  readonly failed: ReadonlyMap<string, readonly Diagnostic[]>;
}
