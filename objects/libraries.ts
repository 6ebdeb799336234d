/** The libraries of Pd that we have written again, in their order of look-up. */
import { defineLibrary, type Library } from '../runtime/authoring/index.ts';
import { families as cyclone } from './cyclone/index.ts';
import { families as elseFamilies } from './else/index.ts';

export const externals: readonly Library[] = [
  defineLibrary({ name: 'else', rank: 'external' }, elseFamilies),
  defineLibrary({ name: 'cyclone', rank: 'external' }, cyclone),
];
