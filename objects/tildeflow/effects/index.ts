import type { Family } from '../../../runtime/authoring/index.ts';
import { equalisers, svf } from './filters.ts';
import { input } from './input.ts';
import { gain, pan, xfade } from './mixing.ts';

export const families: readonly Family[] = [
  { title: 'Mixing and tone', objects: [input, gain, pan, xfade, svf, ...equalisers] },
];
