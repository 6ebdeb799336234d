/** The arguments of [bonk~]: flags, or the older `HOP INPUTS`. */
import { type Atoms, floatOf } from '../../../../../runtime/authoring/index.ts';
import { formatAtom, parseFlags } from '../../../../shared/messages.ts';
import { within } from '../../../../shared/routines.ts';
import type { BankDesign } from './filter-bank.ts';

/** Each one's default, least and greatest value. */
const FLAGS = {
  '-npts': [256, 64, 1 << 15],
  '-hop': [128, 0, 1 << 30],
  '-nsigs': [1, 1, 8],
  '-nfilters': [11, 1, 200],
  '-halftones': [6, 0.01, 12],
  '-overlap': [1, 1, Infinity],
  '-firstbin': [1, 0.5, Infinity],
  '-minbandwidth': [1.5, 1.5, Infinity],
  '-spew': [0, -Infinity, Infinity],
} as const;

const ARITIES = Object.fromEntries(Object.keys(FLAGS).map((flag) => [flag, 1]));

export const FLAG_SUMMARY = Object.entries(FLAGS)
  .map(([flag, [start]]) => `${flag} ${start}`)
  .join(', ');

export interface Arguments extends BankDesign {
  readonly hop: number;
  readonly inputs: number;
  readonly spews: boolean;
  /** To be given as warnings. */
  readonly faults: readonly string[];
}

export function parseArguments(args: Atoms): Arguments {
  const words = typeof args[0] === 'number' ? ['-hop', args[0], '-nsigs', args[1] || 1, ...args.slice(2)] : args;
  const { flags, unknown, rest } = parseFlags(words, ARITIES);
  const faults = [...unknown, ...rest].map((atom) => `the argument ${formatAtom(atom)} is unknown or lacks its value`);
  function valueOf(flag: keyof typeof FLAGS): number {
    const [start, least, greatest] = FLAGS[flag];
    const given = floatOf(flags.get(flag)?.[0], flags.has(flag) ? NaN : start);
    const value = given >= least ? within(given, [least, greatest]) : start;
    if (value !== given) faults.push(`${flag} cannot be ${formatAtom(flags.get(flag)![0])}; using ${value}`);
    return value;
  }
  const size = Math.trunc(valueOf('-npts'));
  return {
    size,
    hop: Math.trunc(valueOf('-hop')) || size >> 1,
    inputs: Math.trunc(valueOf('-nsigs')),
    filters: Math.trunc(valueOf('-nfilters')),
    halftones: valueOf('-halftones'),
    overlap: valueOf('-overlap'),
    firstBin: valueOf('-firstbin'),
    leastBandwidth: valueOf('-minbandwidth'),
    spews: valueOf('-spew') !== 0,
    faults,
  };
}
