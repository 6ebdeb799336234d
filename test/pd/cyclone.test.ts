import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { families } from '../../objects/cyclone/index.ts';
import { membersOf } from '../../runtime/authoring/index.ts';
import { outcomeOf, scenario } from '../objects/cyclone/scenario.ts';
import { SCENARIOS } from '../objects/cyclone/scenarios.ts';
import { PD_EXTERNALS, renderInPd } from './library.ts';
import { Pd } from './pd.ts';

const pd = new Pd();
afterAll(() => pd.close());

test("we have every object, abstraction and alias of Debian's cyclone", () => {
  const files = readdirSync(join(PD_EXTERNALS, 'cyclone'));
  const names = files.flatMap((file) => /^(.*)\.pd_linux$|^(.*~)\.pd$/.exec(file)?.slice(1).filter(Boolean) ?? []);
  const ours = membersOf(families);
  expect(names.length).toBeGreaterThan(200);
  expect(names.filter((name) => !ours.has(name))).toEqual([]);
});

test("the values that `npm test` uses are those of Debian's cyclone", { timeout: 120_000 }, async () => {
  const lines = [];
  for (const line of SCENARIOS) {
    const { text, seconds } = scenario(line);
    const { samples, prints, problem } = await renderInPd(pd, 'cyclone', text, seconds);
    const outcome = outcomeOf(samples, prints);
    expect(problem, line).toBeUndefined();
    expect(outcome.sums.length > 0 || /[^|]/.test(outcome.prints), `${line} does something`).toBe(true);
    lines.push(`  ${JSON.stringify(line)}: ${JSON.stringify(outcome)}`);
  }
  await expect(`{\n${lines.join(',\n')}\n}\n`).toMatchFileSnapshot('../objects/cyclone/pd-values.json');
});
