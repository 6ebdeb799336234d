import type { Family } from '../../../runtime/authoring/index.ts';
import { arithmetic } from './arithmetic.ts';
import { packing } from './packing.ts';
import { pipe } from './pipe.ts';
import { print } from './print.ts';
import { random } from './random.ts';
import { routing } from './routing.ts';
import { storage } from './storage.ts';
import { time } from './time.ts';

export const families: readonly Family[] = [
  { title: 'Messages', objects: [...storage, ...packing, ...routing, print] },
  { title: 'Time', objects: [...time, pipe] },
  { title: 'Arithmetic', objects: [...arithmetic, random] },
];
