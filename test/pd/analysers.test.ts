import { writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { interleave } from '../../runtime/sound/formats/index.ts';
import { convert } from '../../runtime/tools/convert/index.ts';
import { memoryEnvironment, render } from '../support/render.ts';
import { CASES, INPUT, SECONDS } from './analyser-cases.ts';
import { printDifference } from './match.ts';
import { Pd, PD_EXTRA } from './pd.ts';

/** Beside 1 part in 10,000. A pitch is thus held to 1 cent. Bonk's roots come in steps of up to 1 part in 2,000. */
const slackFor = (name) => (name.startsWith('bonk~') ? 0.1 : 0.001);

const pd = new Pd();
afterAll(() => pd.close());

test.each(CASES)('$name reports what Pd does, when Pd does', async ({ name, patch }) => {
  const file = pd.scratchFile('pd');
  const options = { catalogue, environment: memoryEnvironment() };
  writeFileSync(file, convert({ file: 'case.patch', content: patch }, file, options).text);
  const input = interleave([INPUT, INPUT]);
  const expected = await pd.render(file, { seconds: SECONDS, paths: [PD_EXTRA], input });
  expect(expected.problem).toBeUndefined();
  expect(expected.prints.length).toBeGreaterThan(10);
  const { prints } = render(patch, { seconds: SECONDS, input: [INPUT] });
  expect(printDifference(expected.prints, prints, slackFor(name))).toBeUndefined();
});
