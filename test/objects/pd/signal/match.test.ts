import { expect, test } from 'vitest';
import { difference } from '../../../pd/match.ts';
import { sine } from '../../../support/sounds.ts';

const expected = { samples: sine(48000, 440), prints: ['level: 0.5 loud'] };
const verdictOn = (changes) => difference(expected, { ...expected, ...changes }, { residualDb: -50, slack: 1e-5 });

test('the judge of parity lets rounding pass', () => {
  expect(verdictOn({ samples: sine(48000, 440, 0.5001), prints: ['level: 0.500001 loud'] })).toBeUndefined();
});

test.each([
  [{ samples: sine(48000, 440.01) }, /audio differs/],
  [{ samples: sine(47999, 440) }, /47999 samples/],
  [{ samples: sine(48000, 440).fill(30, 5, 6) }, /level differs/],
  [{ samples: sine(48000, 440).fill(NaN, 5, 6) }, /NaN/],
  [{ prints: ['level: 0.501 loud'] }, /print 1/],
  [{ prints: [...expected.prints, 'more'] }, /print 2/],
])('the judge of parity catches a fault (%#)', (changes, message) => {
  expect(verdictOn(changes)).toMatch(message);
});
