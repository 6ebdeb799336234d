import { defineLibrary } from '../../runtime/authoring/index.ts';
import { families as dynamics } from './dynamics/index.ts';
import { families as effects } from './effects/index.ts';
import { families as noise } from './noise/index.ts';
import { families as sampling } from './sampling/index.ts';
import { families as synthesis } from './synthesis/index.ts';

export const tildeflow = defineLibrary(
  { name: 'tildeflow', rank: 'standard' },
  [noise, synthesis, effects, dynamics, sampling].flat(),
);
