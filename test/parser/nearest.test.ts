import { expect, test } from 'vitest';
import { nearest } from '../../parser/nearest.ts';

const KNOWN = ['rate', 'tail', 'queue', 'duration', 'lop~', 'sig~', 'osc~', 'f', 'line', 'line~', 'rev1~', 'density'];

test.each([
  ['rtae', 'rate'],
  ['durasion', 'duration'],
  ['DENSTY', 'density'],
  ['osc', 'osc~'],
  ['lpo', 'lop~'],
  ['lien~', 'line~'],
  ['lien', 'line'],
])('%s is a slip for %s', (typed, meant) => expect(nearest(typed, KNOWN)).toBe(meant));

test.each(['bitrate', 'tag', 'quiet', 'saw~', 'reverb~', 'fm', 'intensity', 'gain'])('%s is no slip', (typed) =>
  expect(nearest(typed, KNOWN)).toBeUndefined(),
);
