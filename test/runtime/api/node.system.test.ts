import * as library from 'node-web-audio-api';
import { testNodesOf } from './node-suite.ts';

testNodesOf(library);
