import type { Family } from '../../../runtime/authoring/index.ts';
import { boxedPatches } from './boxed-patches.ts';
import { allpass, echo } from './delays.ts';
import { crush, saturate } from './distortion.ts';
import { equalisers, svf } from './filters.ts';
import { freqshift } from './freqshift.ts';
import { given, replace } from './routing.ts';
import { input } from './input.ts';
import { gain, pan, xfade } from './mixing.ts';
import { chorus, wow } from './modulation.ts';
import { pitchshift } from './pitchshift.ts';
import { reverb } from './reverb.ts';
import { width } from './width.ts';

export const families: readonly Family[] = [
  { title: 'Mixing and tone', objects: [input, given, replace, gain, pan, xfade, svf, ...equalisers] },
  {
    title: 'Effects',
    objects: [echo, allpass, reverb, width, chorus, wow, saturate, crush, pitchshift, freqshift],
    patches: boxedPatches,
  },
];
