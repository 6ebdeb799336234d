import { expect, test } from 'vitest';
import { allObjects } from '../support/catalogue.ts';
import { testObjects } from './catalogue-suite.ts';

test('no name is declared twice', () => {
  const names = allObjects.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

testObjects(allObjects.filter(({ isExternal }) => !isExternal));
