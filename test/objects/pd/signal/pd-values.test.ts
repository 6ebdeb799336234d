import { expect, test } from 'vitest';
import { interleave } from '../../../../runtime/sound/formats/index.ts';
import { printDifference } from '../../../pd/match.ts';
import { render } from '../../../support/render.ts';
import { CASES, digestOf } from './cases/index.ts';
import values from './pd-values.json';

/** Of the signal's RMS: about −66 dB. */
const TOLERANCE = 5e-4;

test.each(CASES)('$name gives what Pd gave', ({ name, patch, seconds }) => {
  const expected = values[name];
  const { channels, prints } = render(patch, { seconds, channels: 2 });
  expect(printDifference(expected.prints, prints, 3e-5)).toBeUndefined();
  const digest = digestOf(interleave(channels));
  expect(digest).toHaveLength(expected.digest.length);
  digest.forEach((x, i) => expect(Math.abs(x - expected.digest[i])).toBeLessThan(TOLERANCE * expected.digest[0]));
});
