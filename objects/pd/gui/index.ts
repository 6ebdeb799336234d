import type { Family } from '../../../runtime/authoring/index.ts';
import { atoms } from './atoms.ts';
import { controls } from './controls.ts';
import { panels } from './panels.ts';

export const families: readonly Family[] = [
  { title: 'Controls without a screen', objects: [...controls, ...panels, ...atoms] },
];
