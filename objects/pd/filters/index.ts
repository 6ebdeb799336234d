import type { Family } from '../../../runtime/authoring/index.ts';
import { rawFilters } from './raw.ts';
import { simpleFilters } from './simple.ts';
import { vcf } from './vcf.ts';

export const families: readonly Family[] = [{ title: 'Filters', objects: [...simpleFilters, vcf, ...rawFilters] }];
