import { expect, test } from 'vitest';
import { interleave } from '../../../runtime/sound/formats/index.ts';
import { printDifference } from '../../pd/match.ts';
import { render } from '../../support/render.ts';
import values from './pd-values.json';
import { outcomeOf, scenario } from './scenario.ts';
import { SCENARIOS } from './scenarios.ts';

const spaced = (prints) => [prints.replace(/[|,]/g, ' $& ')];

test.each(SCENARIOS)('%s', (line) => {
  const { text, seconds } = scenario(line);
  const { channels, prints } = render(text, { seconds, channels: 2, compatibility: 0.53 });
  const [actual, expected] = [outcomeOf(interleave(channels), prints), values[line]];
  expect(printDifference(spaced(expected.prints), spaced(actual.prints), 1e-5)).toBeUndefined();
  expect(actual.sums).toHaveLength(expected.sums.length);
  actual.sums.forEach((sum, i) => expect(Math.abs(sum - expected.sums[i])).toBeLessThan(3e-3 * expected.sums[0]));
});
