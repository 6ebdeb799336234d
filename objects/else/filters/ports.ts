/** The ports that most filters and effects have. */
import { dual, type Port, signal } from '../../../runtime/authoring/index.ts';

export const FILTER_INPUT = signal('The signal to filter.');
export const FILTER_OUTLET = { out: signal('The filtered signal.') };
export const hertz = (help: string, fallback = 0): Port => dual({ help, unit: 'Hz', default: fallback });
