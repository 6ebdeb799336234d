import type { Family } from '../../../runtime/authoring/index.ts';
import { fourier } from './fourier.ts';

export const families: readonly Family[] = [{ title: 'Spectra', objects: fourier }];
