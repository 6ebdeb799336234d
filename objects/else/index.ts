/** ELSE 1.0 RC-15 by Alexandre Torres Porres, written again from its help and its behaviour. */
import type { Family } from '../../runtime/authoring/index.ts';
import { counters } from './control/counters.ts';
import { gates } from './control/gates.ts';
import { controlMath } from './control/math.ts';
import { messageObjects } from './control/messages.ts';
import { mono } from './control/mono.ts';
import { noteObjects } from './control/notes.ts';
import { controlOscillators } from './control/oscillators.ts';
import { randomObjects } from './control/random.ts';
import { metronomes } from './control/tempo.ts';
import { tunings } from './control/tuning.ts';
import { convolution } from './effects/convolution.ts';
import { combFilter, delays } from './effects/delays.ts';
import { dynamics } from './effects/dynamics.ts';
import { echoes } from './effects/echoes.ts';
import { modulationEffects } from './effects/modulation.ts';
import { reverbs } from './effects/reverbs.ts';
import { envgen } from './envelopes/envgen.ts';
import { followers } from './envelopes/followers.ts';
import { phaseEnvelopes } from './envelopes/functions.ts';
import { gatedEnvelopes } from './envelopes/gated.ts';
import { countingRamps } from './envelopes/ramps.ts';
import { biquadFilters } from './filters/biquads.ts';
import { designers } from './filters/designers.ts';
import { movingMeans } from './filters/moving.ts';
import { resonators } from './filters/resonators.ts';
import { simpleFilters } from './filters/simple.ts';
import { displays } from './gui/displays.ts';
import { editors } from './gui/editors.ts';
import { knobs } from './gui/knobs.ts';
import { multiSlider } from './gui/multi-slider.ts';
import { outputs } from './gui/outputs.ts';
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
import { blockObjects } from './signal/blocks.ts';
import { channelObjects } from './signal/channels.ts';
import { conversions } from './signal/conversions.ts';
import { signalMath } from './signal/math.ts';
import { meters } from './signal/meters.ts';
import { thresholds } from './signal/thresholds.ts';
import { signalTriggers } from './signal/triggers.ts';
import { playFile } from './tables/play-file.ts';
import { players } from './tables/players.ts';
import { tableReaders } from './tables/readers.ts';
import { soundLoaders } from './tables/sound-files.ts';
import { tabgen } from './tables/tabgen.ts';

export const families: readonly Family[] = [
  { title: 'Oscillators', objects: [...waves, ...bandLimitedWaves, ...tableOscillators, ...modulations, ...stacks] },
  { title: 'Noise and chaos', objects: [...colours, ...steppedNoises, ...chaoticMaps, gendyn] },
  {
    title: 'Filters',
    objects: [...biquadFilters, ...simpleFilters, ...movingMeans, ...resonators, combFilter, ...designers],
  },
  { title: 'Envelopes', objects: [...gatedEnvelopes, envgen, ...phaseEnvelopes, ...followers, ...countingRamps] },
  { title: 'Panning and fades', objects: [...stereoPanners, ...arrayPanners, ...fades, ...switches] },
  { title: 'Signal arithmetic', objects: [...signalMath, ...blockObjects] },
  { title: 'Signals and messages', objects: [...conversions, ...signalTriggers, ...thresholds, ...meters] },
  { title: 'Channels', objects: channelObjects },
  { title: 'Outputs, controls and displays', objects: [...outputs, ...knobs, ...editors, multiSlider, ...displays] },
  { title: 'Messages', objects: [...controlMath, ...messageObjects, ...gates] },
  { title: 'Time and sequences', objects: [...metronomes, ...counters, ...controlOscillators, ...randomObjects] },
  { title: 'Notes and scales', objects: [...noteObjects, mono, ...tunings] },
  { title: 'Tables and sound files', objects: [tabgen, ...tableReaders, ...soundLoaders, ...players, playFile] },
  { title: 'Effects', objects: [...delays, ...echoes, ...modulationEffects, ...dynamics, ...reverbs, convolution] },
];
