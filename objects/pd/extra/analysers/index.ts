/**
 * Pd's analysers. The methods are those of Puckette, Apel and Zicarelli, "Real-time audio analysis tools for Pd and
 * MSP" (ICMC 1998), and of Puckette and Brown, "Accuracy of frequency estimates using the phase vocoder" (1998).
 * The constants, thresholds and decision rules are those of Miller Puckette's and Ted Apel's objects in Pd 0.56.
 */
import { bonk } from './bonk/bonk.ts';
import { fiddle } from './fiddle/fiddle.ts';
import { pique } from './pique.ts';
import { sigmund } from './sigmund/sigmund.ts';

export const analysers = [sigmund, fiddle, bonk, pique];
