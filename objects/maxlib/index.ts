/** The most used objects of maxlib 1.5. */
import type { Family } from '../../runtime/authoring/index.ts';
import { speedLimit } from '../shared/speed-limit.ts';
import { arithmetic } from './arithmetic.ts';
import { statistics } from './statistics.ts';

export const families: readonly Family[] = [
  { title: 'Numbers and time', objects: [...arithmetic, ...statistics, speedLimit('maxlib')] },
];
