/** Pd's conversions of pitch and level, for their own boxes and for `expr`. */
import { portable } from '../../../runtime/authoring/index.ts';

/** Pd's decibels put 1 at 100, and silence at 0. `scale` is 20 for amplitudes and 10 for powers. */
const toDecibels = (value: number, scale: number): number =>
  value <= 0 ? 0 : Math.max(0, 100 + (scale / Math.LN10) * portable.log(value));

const fromDecibels = (decibels: number, scale: number, highest: number): number =>
  decibels <= 0 ? 0 : portable.exp((Math.LN10 / scale) * (Math.min(decibels, highest) - 100));

/** MIDI note 0 in Hz, and a semitone as a natural logarithm, to Pd's digits. */
const LOWEST_NOTE = 8.17579891564;
const SEMITONE = 0.057762265;

const hertzOf = (note: number) => (note <= -1500 ? 0 : LOWEST_NOTE * portable.exp(SEMITONE * Math.min(note, 1499)));

/** The MIDI notes that have been asked for. */
const KNOWN_NOTES = new Float64Array(128);

export const mtof = (note: number): number =>
  (note & 127) === note ? (KNOWN_NOTES[note & 127] ||= hertzOf(note)) : hertzOf(note);
export const ftom = (hz: number): number => (hz > 0 ? 17.3123405046 * portable.log(0.12231220585 * hz) : -1500);
export const dbtorms = (db: number): number => fromDecibels(db, 20, 485);
export const rmstodb = (rms: number): number => toDecibels(rms, 20);
export const dbtopow = (db: number): number => fromDecibels(db, 10, 870);
export const powtodb = (power: number): number => toDecibels(power, 10);
