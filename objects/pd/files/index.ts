import type { Family } from '../../../runtime/authoring/index.ts';
import { readsf } from './readsf.ts';
import { soundfiler } from './soundfiler.ts';
import { writesf } from './writesf.ts';

export const families: readonly Family[] = [{ title: 'Sound files', objects: [soundfiler, readsf, writesf] }];
