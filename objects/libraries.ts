/** The libraries of Pd that we have written again, in their order of look-up. */
import type { Library } from '../runtime/authoring/index.ts';

export const externals: readonly Library[] = [];
