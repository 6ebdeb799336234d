import { allObjects } from '../support/catalogue.ts';
import { testObjects } from './catalogue-suite.ts';

testObjects(allObjects.filter(({ isExternal }) => isExternal));
