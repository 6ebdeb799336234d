/** Levels in decibels. */
import { gt, type Parameter, type Real, select } from '../../../../runtime/authoring/index.ts';
import { decibelsToGain } from '../../../shared/dsp/index.ts';

const OFF = -120;

/** A level in dB whose lowest value is silence. */
export const decibels = (help: string, initial = 0): Parameter => ({
  help: `${help} ${OFF}, or off, is silence.`,
  unit: 'dB',
  default: initial,
  range: [OFF, 60],
  names: { off: OFF },
});

export const decibelsOff = (help: string): Parameter => decibels(help, OFF);

export const gainOf = (level: Real): Real => select(gt(level, OFF), decibelsToGain(level), 0);
