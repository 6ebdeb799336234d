import type { Family } from '../../../runtime/authoring/index.ts';
import { expr } from './expr.ts';
import { filterExpr } from './filter.ts';
import { vectorExpr } from './vector.ts';

export const families: readonly Family[] = [{ title: 'Expressions', objects: [expr, vectorExpr, filterExpr] }];
