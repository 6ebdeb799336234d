import { expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { referenceOf } from './reference.ts';

test('docs/objects.md is current (npm run docs writes it)', async () => {
  await expect(referenceOf(catalogue)).toMatchFileSnapshot('../../docs/objects.md');
});
