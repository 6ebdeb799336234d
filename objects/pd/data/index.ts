import type { Family } from '../../../runtime/authoring/index.ts';
import { arrays } from './array.ts';
import { fields } from './fields.ts';
import { lists } from './list.ts';
import { pointers } from './pointer.ts';
import { cueLists } from './qlist.ts';
import { scalars } from './scalars.ts';
import { tables } from './table.ts';
import { tablePoints } from './table-points.ts';
import { texts } from './text.ts';
import { textSearch } from './text-search.ts';
import { textSequence } from './text-sequence.ts';

export const families: readonly Family[] = [
  { title: 'Lists', objects: lists },
  { title: 'Arrays', objects: [...tables, ...tablePoints, ...arrays] },
  { title: 'Texts', objects: [...texts, textSearch, textSequence, ...cueLists] },
  { title: 'Data structures', objects: [...scalars, ...pointers, ...fields] },
];
