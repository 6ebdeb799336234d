/** The ports of an object that maps one signal to another. */
import { cell, type Mask, or, type Real, signal } from '../../../runtime/authoring/index.ts';
import { fedWith } from '../parts/examples.ts';
import { banged, onset } from '../parts/kernels.ts';

export const IN = { in: signal('The signal.') };
export const RESULT = { out: signal('The result.') };

export const TRIGGER = signal('It triggers on leaving 0, or on a bang.');
export const KEPT = cell('kept', 'f32');
export const clocked = (box: string) => fedWith('[else/impulse~ 200]', box);
export const triggered = (x: Real): Mask => or(onset(x), banged());
