import { expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { indexOf, pageOf, referenceOf } from './reference.ts';

test('the reference is current (npm run docs writes it)', async () => {
  await expect(indexOf(catalogue)).toMatchFileSnapshot('../../docs/objects.md');
  for (const library of catalogue)
    await expect(referenceOf(library)).toMatchFileSnapshot(`../../docs/${pageOf(library)}`);
});
