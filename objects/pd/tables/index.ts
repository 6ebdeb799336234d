import type { Family } from '../../../runtime/authoring/index.ts';
import { readers } from './readers.ts';
import { writers } from './writers.ts';

export const families: readonly Family[] = [{ title: 'Tables as signals', objects: [...readers, ...writers] }];
