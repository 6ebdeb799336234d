import type { Family } from '../../../runtime/authoring/index.ts';
import { convolve } from './convolve.ts';
import { grains } from './grains.ts';
import { sample } from './sample.ts';

export const families: readonly Family[] = [{ title: 'Recorded sound', objects: [sample, grains, convolve] }];
