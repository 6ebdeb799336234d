import type { Family } from '../../../runtime/authoring/index.ts';
import { arithmetic } from './arithmetic.ts';
import { buses } from './buses.ts';
import { delays } from './delays.ts';
import { env } from './env.ts';
import { functions } from './functions.ts';
import { line } from './line.ts';
import { probes } from './probes.ts';
import { sources } from './sources.ts';
import { triggers } from './triggers.ts';
import { vline } from './vline.ts';

export const families: readonly Family[] = [
  { title: 'Oscillators and ramps', objects: [...sources, line, vline] },
  { title: 'Signal arithmetic', objects: [...arithmetic, ...functions] },
  { title: 'Delays and buses', objects: [...delays, ...buses] },
  { title: 'Sampling and measuring signals', objects: [...triggers, env, ...probes] },
];
