import type { Family } from '../../../runtime/authoring/index.ts';
import { compress } from './compress.ts';
import { limit } from './limit.ts';
import { noisegate } from './noisegate.ts';

export const families: readonly Family[] = [{ title: 'Dynamics', objects: [compress, limit, noisegate] }];
