/**
 * Small patches whose results in Pd are kept in ../pd-values.json. `npm run test:pd` compares every sample with the
 * installed Pd, and `npm run test:pd -- objects --update` records the values anew.
 */
import { analysis } from './analysis.ts';
import { filters } from './filters.ts';
import { library } from './library.ts';
import { memory } from './memory.ts';
import { sources, steering } from './sources.ts';
import { structure } from './structure.ts';

const lasting = (seconds, patches) => Object.entries(patches).map(([name, patch]) => ({ name, patch, seconds }));

export const CASES = [
  ...lasting(0.1, { ...sources, ...filters, ...memory, ...analysis, ...structure }),
  ...lasting(2.5, { ...library, ...steering }),
];

const PROBES = 12;

const rounded = (x) => Number(x.toPrecision(6));

/**
 * A few numbers that stand for a stereo signal: its RMS, then its correlation with each of some fixed random
 * patterns. Every sample counts in each, and an error moves them by about the error's own RMS.
 */
export function digestOf(interleaved) {
  const { length } = interleaved;
  const rms = Math.sqrt(interleaved.reduce((sum, x) => sum + x * x, 0) / length);
  const sums = new Array(PROBES).fill(0);
  let bits = 1;
  for (const x of interleaved) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    for (let k = 0; k < PROBES; k++) sums[k] += (bits >>> k) & 1 ? x : -x;
  }
  return rms === 0 ? [] : [rms, ...sums.map((sum) => sum / Math.sqrt(length))].map(rounded);
}
