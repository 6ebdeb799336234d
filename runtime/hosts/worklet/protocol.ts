/** What a patch's node and its processor tell each other. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Engine } from '../../engine/run/engine.ts';
import type { EngineConfig } from './config.ts';
import type { MidiMessage, PatchEvent } from './events.ts';

export type Values = readonly (number | string)[];

/**
 * A processor's AudioParams are fixed when its class is registered, so there are classes with this many nameless
 * slots, which a node hands out to its params.
 */
export const SLOT_COUNTS = [0, 16, 64, 256] as const;
export const processorName = (slots: number): string => `tildeflow-${slots}`;
export const slotName = (slot: number): string => `slot${slot}`;

/**
 * `set` goes by message, to keep its order among sends, and also moves the param's slot. The two travel separately,
 * so both carry a count, in this AudioParam and in the command, and slots are ignored while the counts differ.
 */
export const SERIAL = 'serial';

export interface ParamSlot {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly slot?: number;
  /** At which its AudioParam starts. */
  readonly value: number | string;
  /** Whether it feeds only signal inlets. */
  readonly canBeSignal: boolean;
  /** Whether it goes on from its value in the version before. */
  readonly isKept: boolean;
}

export const within = <Held extends number | string>(value: Held, { min, max }: { min: number; max: number }): Held =>
  typeof value === 'number' ? (Math.min(max, Math.max(min, value)) as Held) : value;

/** One version of a patch, compiled and ready for the audio thread. */
export interface Version {
  readonly config: EngineConfig;
  readonly program: Engine['program'];
  readonly parsed: Engine['parsed'];
  readonly params: readonly ParamSlot[];
}

export interface PlayerSettings {
  readonly channels: number;
  readonly objects: readonly string[];
  readonly limiter: boolean;
  /** Stays silent until `begin`, so that the first prints find their subscribers. */
  readonly waits: boolean;
  /** Milliseconds by which a quantum may be late. */
  readonly slack: number;
  /** Ends after exactly this many. */
  readonly frames?: number;
  readonly records?: boolean;
}

export interface PlayerOptions extends PlayerSettings {
  readonly version: Version;
}

export type Command =
  | { readonly kind: 'begin' | 'resumed' | 'flush' | 'close' }
  | { readonly kind: 'send'; readonly name: string; readonly message: Values; readonly serial: number }
  /** `time` is on the context's clock. */
  | { readonly kind: 'event'; readonly event: PatchEvent; readonly time: number }
  | { readonly kind: 'writeTable'; readonly name: string; readonly samples: Float32Array }
  | { readonly kind: 'readTable'; readonly name: string }
  | { readonly kind: 'listen' | 'unlisten'; readonly name: string }
  | { readonly kind: 'meters' | 'midiOut'; readonly areWanted: boolean }
  | { readonly kind: 'signalProgram'; readonly program: Engine['program'] }
  | { readonly kind: 'swap'; readonly version: Version; readonly serial: number };

export type Ending = 'quit' | 'error' | 'duration';

export type Report =
  | { readonly kind: 'print'; readonly line: string }
  | { readonly kind: 'post'; readonly line: string }
  | { readonly kind: 'warning'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'sent'; readonly name: string; readonly time: number; readonly values: Values }
  | { readonly kind: 'midi'; readonly message: MidiMessage }
  | MeterReport
  | { readonly kind: 'sound'; readonly samples: Float32Array }
  | { readonly kind: 'ended'; readonly why: Ending }
  /** The processor is closed, or could not be made. */
  | { readonly kind: 'gone' }
  /** Answers `flush`, `swap` and `readTable`, in order. */
  | { readonly kind: 'done'; readonly faults?: readonly Diagnostic[]; readonly samples?: Float32Array<ArrayBuffer> };

export interface MeterReport {
  readonly kind: 'meter';
  readonly peak: Float64Array;
  readonly rms: Float64Array;
  time: number;
  load: number;
  dropouts: number;
}
