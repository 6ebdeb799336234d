/** ELSE 1.0 RC-15 by Alexandre Torres Porres, written again from its help and its behaviour. */
import type { Family } from '../../runtime/authoring/index.ts';
import { envgen } from './envelopes/envgen.ts';
import { followers } from './envelopes/followers.ts';
import { phaseEnvelopes } from './envelopes/functions.ts';
import { gatedEnvelopes } from './envelopes/gated.ts';
import { countingRamps } from './envelopes/ramps.ts';
import { biquadFilters } from './filters/biquads.ts';
import { movingMeans } from './filters/moving.ts';
import { resonators } from './filters/resonators.ts';
import { simpleFilters } from './filters/simple.ts';
import { chaoticMaps } from './noise/chaos.ts';
import { colours } from './noise/colours.ts';
import { steppedNoises } from './noise/stepped.ts';
import { bandLimitedWaves } from './oscillators/band-limited.ts';
import { gendyn } from './oscillators/gendyn.ts';
import { modulations } from './oscillators/modulation.ts';
import { stacks } from './oscillators/stacks.ts';
import { tableOscillators } from './oscillators/tables.ts';
import { waves } from './oscillators/waves.ts';
import { arrayPanners } from './panning/arrays.ts';
import { fades } from './panning/fades.ts';
import { stereoPanners } from './panning/stereo.ts';
import { switches } from './panning/switches.ts';

export const families: readonly Family[] = [
  { title: 'Oscillators', objects: [...waves, ...bandLimitedWaves, ...tableOscillators, ...modulations, ...stacks] },
  { title: 'Noise and chaos', objects: [...colours, ...steppedNoises, ...chaoticMaps, gendyn] },
  { title: 'Filters', objects: [...biquadFilters, ...simpleFilters, ...movingMeans, ...resonators] },
  { title: 'Envelopes', objects: [...gatedEnvelopes, envgen, ...phaseEnvelopes, ...followers, ...countingRamps] },
  { title: 'Panning and fades', objects: [...stereoPanners, ...arrayPanners, ...fades, ...switches] },
];
