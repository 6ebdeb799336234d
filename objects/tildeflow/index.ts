import { defineLibrary } from '../../runtime/authoring/index.ts';
import { families as effects } from './effects/index.ts';
import { families as noise } from './noise/index.ts';

export const tildeflow = defineLibrary({ name: 'tildeflow', rank: 'standard' }, [noise, effects].flat());
