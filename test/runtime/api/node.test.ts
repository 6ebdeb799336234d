import * as library from 'web-audio-api';
import { testNodesOf } from './node-suite.ts';

testNodesOf(library);
