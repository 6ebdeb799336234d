import type { Family } from '../../../runtime/authoring/index.ts';
import { notes } from './notes.ts';
import { ports } from './ports.ts';

export const families: readonly Family[] = [{ title: 'MIDI and notes', objects: [...notes, ...ports] }];
