import { afterAll, expect, test } from 'vitest';
import { judgeLibrary } from './library.ts';
import { Pd } from './pd.ts';

/** Any other name gives other arguments, messages and times. */
const TAKE = process.env.PD_TAKE ?? '1';

const pd = new Pd();
afterAll(() => pd.close());

test.each([
  { library: 'cyclone', cases: 210, percent: 90 },
  { library: 'zexy', cases: 45, percent: 85 },
  { library: 'iemlib', cases: 110, percent: 85 },
  { library: 'ggee', cases: 8, percent: 85 },
  { library: 'maxlib', cases: 8, percent: 85 },
  { library: 'unauthorized', cases: 1, percent: 85 },
  { library: 'osc', cases: 2, percent: 85 },
])(
  "at least $percent % of $library's probes come out as in Debian's build",
  { timeout: 900_000 },
  async ({ library, cases, percent }) => {
    const verdicts = await judgeLibrary(pd, library, TAKE);
    const failures = verdicts.flatMap(({ name, failure }) => (failure ? `${name}: ${failure.slice(0, 200)}` : []));
    const same = verdicts.length - failures.length;
    console.log([`${library}, take ${TAKE}: ${same} of ${verdicts.length} match Pd`, ...failures].join('\n  '));
    expect(verdicts.length).toBeGreaterThanOrEqual(cases);
    expect((100 * same) / verdicts.length).toBeGreaterThanOrEqual(percent);
  },
);
