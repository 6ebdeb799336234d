/** The most used objects of iemlib 1.22. */
import type { Family } from '../../runtime/authoring/index.ts';
import { cascades } from './cascades.ts';
import { counters } from './counters.ts';
import { filters } from './filters.ts';
import { messages } from './messages.ts';
import { meters } from './meters.ts';
import { names } from './names.ts';
import { sweptFilters } from './swept.ts';

export const families: readonly Family[] = [
  { title: 'Messages', objects: [...messages, ...counters, ...names] },
  { title: 'Meters', objects: meters },
  { title: 'Filters', objects: [...filters, ...sweptFilters] },
  { title: 'Steep filters', objects: cascades },
];
