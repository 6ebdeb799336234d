import type { Library } from '../runtime/authoring/index.ts';
import { externals } from './libraries.ts';
import { extra, pd } from './pd/index.ts';
import { tildeflow } from './tildeflow/index.ts';

/** Every library, in the order of the reference. */
export const catalogue: readonly Library[] = [tildeflow, pd, extra, ...externals];
