import { WITHOUT_NATIVE } from '../../../support/live.ts';
import { testOfflineHost } from './offline-suite.ts';

testOfflineHost([WITHOUT_NATIVE]);
