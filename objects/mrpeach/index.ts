/** Martin Peach's objects for MIDI files and OSC. Debian ships the latter as the library `osc`. */
import type { Family } from '../../runtime/authoring/index.ts';
import { midifile } from './midifile.ts';
import { packOsc } from './pack-osc.ts';
import { routeOsc } from './route-osc.ts';
import { unpackOsc } from './unpack-osc.ts';

export const families: readonly Family[] = [
  { title: 'MIDI files', objects: [midifile] },
  { title: 'Open Sound Control', objects: [packOsc, unpackOsc, routeOsc] },
];
