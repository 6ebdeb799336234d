import type { Family } from '../../../runtime/authoring/index.ts';
import { adsr } from './adsr.ts';
import { modal } from './modal.ts';
import { oscillators } from './oscillators.ts';

export const families: readonly Family[] = [{ title: 'Synthesis', objects: [...oscillators, adsr, modal] }];
