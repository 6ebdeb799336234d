/** What the entries for Node and for browsers both export as it is. */
export { type Diagnostic, formatDiagnostic, PatchError } from '../../parser/diagnostic.ts';
export type { Limits } from '../engine/messages/limits.ts';
export type {
  Control,
  LiveMeter,
  Message,
  Meter,
  MidiMessage,
  Param,
  Patch,
  PatchNode,
  Source,
  StreamOptions,
  TimedMessage,
  Value,
} from './types.ts';
