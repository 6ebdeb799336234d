/** The most used objects of zexy 2.4. */
import type { Family } from '../../runtime/authoring/index.ts';
import { limiter } from './limiter.ts';
import { lists } from './lists.ts';
import { meters } from './meters.ts';
import { numbers } from './numbers.ts';
import { routing } from './routing.ts';
import { signals } from './signals.ts';
import { sources } from './sources.ts';
import { symbols } from './symbols.ts';

export const families: readonly Family[] = [
  { title: 'Messages', objects: [...routing, ...lists, ...symbols, ...numbers] },
  { title: 'Signals', objects: [...sources, ...signals, limiter, ...meters] },
];
