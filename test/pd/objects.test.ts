import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { convert } from '../../runtime/tools/convert/index.ts';
import { interleave } from '../../runtime/sound/formats/index.ts';
import { CASES, digestOf } from '../objects/pd/signal/cases/index.ts';
import { memoryEnvironment, render } from '../support/render.ts';
import { difference, isAudible } from './match.ts';
import { Pd, PD_EXTRA } from './pd.ts';

const pd = new Pd();
afterAll(() => pd.close());

async function renderInPd({ patch, seconds }) {
  const file = pd.scratchFile('pd');
  const { text, companions } = convert({ file: 'case.patch', content: patch }, file, {
    catalogue,
    environment: memoryEnvironment(),
  });
  writeFileSync(file, text);
  for (const [path, companion] of companions) {
    mkdirSync(dirname(join(pd.folder, path)), { recursive: true });
    writeFileSync(join(pd.folder, path), companion);
  }
  return pd.render(file, { seconds, paths: [PD_EXTRA] });
}

const renderings = new Map();
const inPd = (each) => renderings.get(each) ?? renderings.set(each, renderInPd(each)).get(each);

test.each(CASES)('$name gives every sample that Pd gives', async (each) => {
  const expected = await inPd(each);
  expect(expected.problem).toBeUndefined();
  expect(isAudible(expected.samples) || expected.prints.length > 0).toBe(true);
  const { channels, prints } = render(each.patch, { seconds: each.seconds, channels: 2 });
  expect(
    difference(expected, { samples: interleave(channels), prints }, { residualDb: -75, slack: 3e-5 }),
  ).toBeUndefined();
});

test('the values that `npm test` uses are those of the installed Pd', async () => {
  const lines = [];
  for (const each of CASES) {
    const { samples, prints } = await inPd(each);
    lines.push(`  ${JSON.stringify(each.name)}: ${JSON.stringify({ digest: digestOf(samples), prints })}`);
  }
  await expect(`{\n${lines.join(',\n')}\n}\n`).toMatchFileSnapshot('../objects/pd/signal/pd-values.json');
});
