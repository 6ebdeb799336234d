/** The entry point of the page. */
import { catalogue } from '../../../objects/index.ts';
import { describe } from '../../tools/reference/reference.ts';
import { referenceOf } from '../../tools/editing/suggestions.ts';
import { Playground } from './page/playground.ts';

/** The texts of patches/*.patch by name, which the build fills in. */
declare const EXAMPLES: Readonly<Record<string, string>>;

void new Playground(referenceOf(describe(catalogue.filter(({ rank }) => rank !== 'external'))), EXAMPLES).start();
