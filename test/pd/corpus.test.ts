import { afterAll, describe, expect, test } from 'vitest';
import { Corpus } from './corpus.ts';
import { installations } from './installations.ts';
import { Pd } from './pd.ts';

/** Any other name gives other clicks, times and values. */
const TAKE = process.env.PD_TAKE ?? '1';

describe.each(installations())('Pd 0.$version', (installation) => {
  const pd = new Pd(installation);
  const corpus = new Corpus(pd);
  afterAll(() => pd.close());

  test.each([
    { folder: '2.control.examples', cases: 20, percent: 100 },
    { folder: '3.audio.examples', cases: 105, percent: 97 },
    { folder: '5.reference', cases: 90, percent: 95 },
  ])('at least $percent % of $folder come out as in Pd', { timeout: 900_000 }, async ({ folder, cases, percent }) => {
    const verdicts = await corpus.judge(folder, TAKE);
    const failures = verdicts.flatMap(({ name, failure }) => (failure ? `${name}: ${failure.slice(0, 200)}` : []));
    const same = verdicts.length - failures.length;
    console.log(
      [`${folder}, take ${TAKE}: ${same} of ${verdicts.length} match Pd 0.${installation.version}`, ...failures].join(
        '\n  ',
      ),
    );
    expect(verdicts.length).toBeGreaterThanOrEqual(cases);
    expect((100 * same) / verdicts.length).toBeGreaterThanOrEqual(percent);
  });
});
