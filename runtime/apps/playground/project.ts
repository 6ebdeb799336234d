/** What the page, its worker and the server tell each other. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { SvgElement } from '../../tools/drawing/svg.ts';

/** The page plays and renders at the command line's default rate, so that both give the same samples. */
export const RATE = 48_000;

/** A patch, and all that it loads. */
export interface Project {
  readonly file: string;
  readonly text: string;
  /** Abstractions and sounds, by their paths from the patch's folder. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly keepGoing?: boolean;
}

/** `patch.json`, which is `null` where no patch is served. The bytes of each of `files` are at `files/INDEX`. */
export interface Manifest extends Omit<Project, 'files'> {
  /** The paths by which the patch may ask for each file. */
  readonly files: readonly (readonly string[])[];
}

export interface ParamInfo {
  readonly name: string;
  readonly initial: number | string;
  readonly range?: readonly [min: number, max: number];
  /** The comment at the end of its line. */
  readonly help?: string;
}

export interface Inspection {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent where the patch has an error. */
  readonly loaded?: {
    readonly params: readonly ParamInfo[];
    readonly receivers: readonly string[];
    readonly inputChannels: number;
    readonly drawing: SvgElement;
  };
}

export interface RenderOrder {
  readonly project: Project;
  readonly seconds: number;
  readonly set: Readonly<Record<string, number | string>>;
  /** Looped into `[adc~]`: one array for each channel. */
  readonly input?: readonly Float32Array[];
}

export interface Rendered {
  readonly wav: Uint8Array<ArrayBuffer>;
  readonly clippedDb: number;
}
