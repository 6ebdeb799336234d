import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { interleave } from '../../runtime/sound/formats/index.ts';
import { convert } from '../../runtime/tools/convert/index.ts';
import { memoryEnvironment, render } from '../support/render.ts';
import { CASES, INPUT, SECONDS } from './analyser-cases.ts';
import { installations } from './installations.ts';
import { printDifference } from './match.ts';
import { Pd } from './pd.ts';

/** Beside 1 part in 10,000. A pitch is thus held to 1 cent. Bonk's roots come in steps of up to 1 part in 2,000. */
const slackFor = (name) => (name.startsWith('bonk~') ? 0.1 : 0.001);

describe.each(installations())('Pd 0.$version', (installation) => {
  const pd = new Pd(installation);
  afterAll(() => pd.close());

  const cases = CASES.filter(({ since }) => installation.version >= since);
  test.each(cases)('$name reports what Pd does, when Pd does', async ({ name, patch }) => {
    const file = pd.scratchFile('pd');
    const content = `pd (compatibility 0.${installation.version})\n${patch}`;
    const { text } = convert({ file: 'case.patch', content }, file, {
      catalogue,
      environment: memoryEnvironment(),
    });
    writeFileSync(file, text);
    const input = interleave([INPUT, INPUT]);
    const expected = await pd.render(file, { seconds: SECONDS, paths: [installation.extra], input });
    expect(expected.problem).toBeUndefined();
    expect(expected.prints.length).toBeGreaterThan(10);
    const { prints } = render(content, { seconds: SECONDS, input: [INPUT] });
    expect(printDifference(expected.prints, prints, slackFor(name))).toBeUndefined();
  });
});
