import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Family } from '../../authoring/declaration.ts';
import type { Environment } from '../../authoring/environment.ts';
import type { Optimisations } from '../../dsp/compiler/optimisations.ts';
import type { Limits } from '../messages/limits.ts';
import type { ParsedFiles } from './sources.ts';

export interface PatchSource {
  /** Its extension picks the format, and its folder is searched for abstractions and sounds. */
  readonly file: string;
  readonly content: string | Uint8Array;
}

export interface EngineOptions {
  readonly catalogue: readonly Family[];
  /** Without it, the patch has no files. */
  readonly environment?: Environment;
  readonly rate: number;
  /** Default: the highest `[dac~]` channel in use, or 1. */
  readonly channels?: number;
  readonly seed?: number;
  /** Replaces a `param`'s default, or else is sent to a `[receive]` of that name right after load. */
  readonly set?: ReadonlyMap<string, readonly (number | string)[]>;
  /** Faults in the patch's text are warnings, and the boxes at fault stay inert, as in Pd. */
  readonly keepGoing?: boolean;
  readonly limits?: Partial<Limits>;
  readonly optimisations?: Partial<Optimisations>;
  /** Another engine's `parsed`, for the same files, which are then not parsed again. */
  readonly parsed?: ParsedFiles;
  readonly input?: EngineInput;
  readonly onPrint?: (line: string) => void;
  /** Text for Pd's console that is neither a `[print]` line nor a fault, such as that of `[print~]`. */
  readonly onPost?: (line: string) => void;
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** Feeds `[adc~]`. The engine asks for whole blocks, and no earlier than the `render` call that needs them. */
export interface EngineInput {
  readonly channels: number;
  /** Fills `into` with interleaved samples and returns the number of frames. The rest is silence. */
  read(into: Float32Array): number;
}
