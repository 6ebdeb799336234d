// Imported so that this fails, rather than tests the fallback again, where the native module cannot load.
import 'node-web-audio-api';
import { testOfflineHost } from './offline-suite.ts';

testOfflineHost([]);
