import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Library } from '../../authoring/declaration.ts';
import type { Environment } from '../../authoring/environment.ts';
import type { Optimisations } from '../../dsp/compiler/optimisations.ts';
import type { Limits } from '../messages/limits.ts';
import type { ParsedFiles } from './sources.ts';

export interface PatchSource {
  /** Its extension picks the format, and its folder is searched for abstractions and sounds. */
  readonly file: string;
  readonly content: string | Uint8Array;
  /** It comes with tildeflow, so no file of the user's replaces an object in it. */
  readonly isShipped?: boolean;
}

export type Values = readonly (number | string)[];

/** Values for params, receivers and controls, each at a time in seconds. */
export type Score = readonly { readonly time: number; readonly name: string; readonly values: Values }[];

/** What the user decides about an engine. It is plain JSON, and goes unchanged from a flag or an option to here. */
export interface EngineSettings {
  /** Default: `DEFAULT_RATE`. */
  readonly rate?: number;
  /** Default: the highest `[dac~]` channel in use, or 1. */
  readonly channels?: number;
  /** How many channels `[input~]` gives. Default: those of the input, or 2. */
  readonly inputChannels?: number;
  readonly seed?: number;
  /** Replaces a `param`'s default, or else goes to a `[receive]` or a control of that name right after load. */
  readonly set?: Readonly<Record<string, Values>>;
  readonly score?: Score;
  /** Faults in the patch's text are warnings, and the boxes at fault stay inert, as in Pd. */
  readonly keepGoing?: boolean;
  readonly limits?: Partial<Limits>;
  /** Libraries whose objects come before others of the same name. */
  readonly libraries?: readonly string[];
  /** The newest Pd to behave like, such as 0.53. */
  readonly compatibility?: number;
  /** Pd's cosine table, order of sums and rounding, at whatever speed. */
  readonly exact?: boolean;
}

export const DEFAULT_RATE = 48_000;

/** Picks the engine's settings out of flags, options or wider settings. */
export function engineSettingsOf(given: EngineSettings): EngineSettings {
  const { rate, channels, inputChannels, seed, set, score, keepGoing, limits, libraries, compatibility, exact } = given;
  return {
    rate,
    channels,
    inputChannels,
    seed,
    set,
    score,
    keepGoing,
    limits,
    libraries,
    compatibility,
    exact,
  } satisfies Record<keyof EngineSettings, unknown>;
}

export interface EngineOptions extends EngineSettings {
  readonly catalogue: readonly Library[];
  /** Without it, the patch has no files. */
  readonly environment?: Environment;
  readonly rate: number;
  /**
   * How many messages the closures deliver before the busy ones are compiled. By default it grows with the patch.
   * With 0, all are compiled at once; with Infinity, none.
   */
  readonly compileMessagesAfter?: number;
  /** How long the render will be, if that is known. It only helps to decide what is worth compiling. */
  readonly expectedSeconds?: number;
  readonly optimisations?: Partial<Optimisations>;
  /** Another engine's `parsed`, for the same files, which are then not parsed again. */
  readonly parsed?: ParsedFiles;
  readonly input?: EngineInput;
  readonly onPrint?: (line: string) => void;
  /** Text for Pd's console that is neither a `[print]` line nor a fault, such as that of `[print~]`. */
  readonly onPost?: (line: string) => void;
  readonly onWarning?: (warning: Diagnostic) => void;
  /** The first value of `Engine.onPoll`, which is then called while the patch loads too. */
  readonly onPoll?: () => void;
}

/** Feeds `[adc~]`. The engine asks for whole blocks, and no earlier than the `render` call that needs them. */
export interface EngineInput {
  readonly channels: number;
  /** Fills `into` with interleaved samples and returns the number of frames. The rest is silence. */
  read(into: Float32Array): number;
}
