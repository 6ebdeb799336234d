/** The arguments of [sigmund~], and the settings that its flags and messages share. */
import { type Atom, type Atoms, floatOf } from '../../../../../runtime/authoring/index.ts';
import { clamp } from '../../../../shared/messages.ts';
import { HARMONICS } from '../harmonics.ts';

export const OUTPUTS = {
  pitch: 'The pitch as a MIDI note, or -1500 if there is none.',
  env: 'The level in decibels, with 100 as an RMS of 1.',
  notes: 'The pitch of each note, as it begins.',
  peaks: 'For each sinusoid from the strongest: index, Hz, amplitude, cosine part and sine part.',
  tracks: 'For each track: index, Hz, amplitude, and 1 if it is new, 0 if it goes on or -1 if it is empty.',
  quality: 'The share of the peaks that the pitch explains, from 0 to 1.',
  evenness: 'The share of the harmonics that is in even ones, from 0 to 1.',
  spectrum: 'The lowest pitch that can be found, then the score of each candidate, 48 to an octave.',
};

export type Output = keyof typeof OUTPUTS;

export const SIZES = [128, 1 << 20] as const;

/** The settings that are one number within a range. */
export const NUMBERS = {
  npeak: { start: 20, range: [1, 1 << 16], help: 'The most sinusoids to look for.' },
  maxfreq: { start: 1e6, range: [0, Infinity], help: 'The highest frequency to look at, in Hz.' },
  vibrato: { start: 1, range: [0, Infinity], help: 'The semitones that a note may stray from its centre.' },
  stabletime: { start: 50, range: [0, Infinity], help: 'The milliseconds that a pitch must hold to be a note.' },
  minpower: { start: 50, range: [0, Infinity], help: 'The least level of a note, in decibels.' },
  growth: { start: 7, range: [0, Infinity], help: 'The rise in decibels that repeats a note.' },
  amppowerlaw: { start: 0.5, range: [0.01, 10], help: "The power of a peak's amplitude that is its vote." },
  quality: { start: 0.4, range: [0, 1], help: 'The least quality of a pitch.' },
} as const;

export type NumberName = keyof typeof NUMBERS;

export const NUMBER_NAMES = Object.keys(NUMBERS) as NumberName[];

const FLAG_ARITIES = new Map([
  ['-t', 0],
  ['-s', 0],
  ['-nharmonics', 2],
  ...['npts', 'hop', ...NUMBER_NAMES].map((name) => [`-${name}`, 1] as const),
]);

export interface Arguments {
  readonly outputs: readonly Output[];
  /** In order, without their dashes. */
  readonly flags: readonly (readonly [name: string, values: Atoms])[];
  readonly unknown: Atoms;
}

/** Flags and the names of outlets may come in any order. */
export function parseArguments(args: Atoms): Arguments {
  const outputs: Output[] = [];
  const flags: [string, Atoms][] = [];
  const unknown: Atom[] = [];
  for (let next = 0; next < args.length;) {
    const atom = args[next++];
    const word = atom === 'note' ? 'notes' : typeof atom === 'string' ? atom : '';
    const end = next + (FLAG_ARITIES.get(word) ?? Infinity);
    if (Object.hasOwn(OUTPUTS, word)) outputs.push(word as Output);
    else if (end > args.length) unknown.push(atom);
    else {
      flags.push([word.slice(1), args.slice(next, end)]);
      next = end;
    }
  }
  return { outputs: outputs.length > 0 ? outputs : ['pitch', 'env'], flags, unknown };
}

/** Harmonic h weighs n / (n + h − 1). A bias takes that percentage off the even ones, or if negative off the odd. */
export function harmonicWeights(rolloff: number, bias: number): number[] {
  const share = clamp(bias / 100, -1, 1);
  return Array.from({ length: HARMONICS }, (_, i) => {
    if (!(rolloff > 0)) return i === 0 ? 1 : 0;
    return (rolloff / (rolloff + i)) * Math.min(1, i % 2 === 1 ? 1 - share : 1 + share);
  });
}

export const listedWeights = (atoms: Atoms): number[] => Array.from({ length: HARMONICS }, (_, i) => floatOf(atoms[i]));
