import type { Family } from '../../runtime/authoring/index.ts';

export const families: readonly Family[] = [];
